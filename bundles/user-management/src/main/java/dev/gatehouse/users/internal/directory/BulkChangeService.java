package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.users.bulk.BulkChanges;
import dev.gatehouse.users.bulk.BulkEdit;
import dev.gatehouse.users.bulk.BulkReport;
import dev.gatehouse.users.bulk.UserSelection;
import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Drafts a bulk change for its preview, and again inside the transaction that writes it. */
@Component
public final class BulkChangeService implements BulkChanges {
  private final DirectoryServices services;

  @Activate
  public BulkChangeService(@Reference DirectoryServices services) {
    this.services = services;
  }

  @Override
  public BulkReport preview(Caller caller, UserSelection users, BulkEdit edit) {
    // A preview from a node that lags behind would only be refused as outdated.
    services.store().catchUp();
    BulkDraft bulk = new BulkDraft(services.store().snapshot(), users, edit);
    List<Violation> violations = new ArrayList<>();
    services.rules().check(bulk.draft(), caller, violations::add);
    return bulk.report(false, violations);
  }

  @Override
  public BulkReport apply(Caller caller, UserSelection users, BulkEdit edit, String approval) {
    return services
        .store()
        .write(
            transaction -> {
              BulkDraft bulk = new BulkDraft(transaction.before(), users, edit);
              services
                  .rules()
                  .check(
                      bulk.draft(),
                      caller,
                      violation -> {
                        throw violation.refusal();
                      });
              BulkReport report = bulk.report(true, List.of());
              requireApproved(report, users, approval);
              caller.confirm();
              bulk.draft().writeTo(transaction);
              audit(transaction, caller, report);
              return report;
            });
  }

  private static void requireApproved(BulkReport report, UserSelection users, String approval) {
    if (!approval.equals(report.approval())) {
      throw GatehouseException.forField(
          ErrorCode.PRECONDITION_FAILED,
          "approval",
          "The outcome is no longer the one that was previewed, so nothing was changed; preview it again");
    }
    if (!report.unknown().isEmpty() && !users.skipUnknown()) {
      throw GatehouseException.forField(
          ErrorCode.NOT_FOUND,
          "skipUnknown",
          "There is no user "
              + Violation.quoted(report.unknown().get(0))
              + " (unknown in all: "
              + report.unknown().size()
              + "); mend the list, or set skipUnknown");
    }
  }

  /** The store adds an event for each user whose fields change, as part of the first one here. */
  private static void audit(Transaction transaction, Caller caller, BulkReport report) {
    int selected = report.users().size();
    transaction.audit(
        caller,
        "directory.bulk",
        selected == 1 ? "1 user" : selected + " users",
        report.changed()
            + " changed, "
            + (selected - report.changed())
            + " unchanged, "
            + report.unknown().size()
            + " unknown");
    report.users().stream()
        .filter(BulkReport.UserOutcome::keptDisabled)
        .forEach(
            user ->
                transaction.audit(
                    caller, "user.update", user.id(), DirectoryServices.KEPT_DISABLED));
  }
}
