package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.ResourceRights;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.users.internal.directory.DirectoryDraft;
import dev.gatehouse.users.internal.directory.DirectoryRules;
import dev.gatehouse.users.internal.directory.DraftEntries;
import dev.gatehouse.users.internal.directory.Violation;
import dev.gatehouse.users.login.Passwords;
import dev.gatehouse.users.plan.Ownership;
import dev.gatehouse.users.plan.Plan;
import dev.gatehouse.users.plan.PlanRequest;
import dev.gatehouse.users.plan.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Plans outside the transaction, so that errors and hashing keep no other writer waiting. */
@Component
public final class DirectoryPlanner implements Planner {
  private final Store store;
  private final DirectoryRules rules;
  private final Passwords passwords;
  private final SharedState state;

  private record Planned(Snapshot snapshot, PlanningPass drafting, Plan plan) {}

  @Activate
  public DirectoryPlanner(
      @Reference Store store,
      @Reference ResourceRights rights,
      @Reference Passwords passwords,
      @Reference SharedState state) {
    this.store = store;
    this.rules = new DirectoryRules(rights);
    this.passwords = passwords;
    this.state = state;
  }

  @Override
  public Plan check(PlanRequest request, Progress progress) {
    return new Run(request, progress).pass(store.snapshot(), EntryPasswords.Use.UNSEEN).plan();
  }

  @Override
  public Plan plan(PlanRequest request, Progress progress) {
    return new Run(request, progress).plan();
  }

  @Override
  public Plan apply(PlanRequest request, Predicate<Plan> approve, Progress progress) {
    return new Run(request, progress).apply(approve);
  }

  /** The passes over one request. */
  private final class Run {
    private final PlanRequest request;
    private final Progress progress;
    private final EntryPasswords given = new EntryPasswords(passwords);
    private final boolean hasPasswords;
    private final SyncRules.@Nullable Memory memory;

    /** Let go before the next pass, so that a large request has one draft in memory at a time. */
    private @Nullable Planned latest;

    Run(PlanRequest request, Progress progress) {
      this.request = request;
      this.progress = progress;
      this.hasPasswords = request.entries().stream().anyMatch(EntryPasswords::isGiven);
      Ownership ownership = request.ownership();
      this.memory =
          ownership == null
              ? null
              : new SyncRules.Memory(
                  new SourceManagedIds(state, ownership.source()),
                  new GroupLocations(state, ownership.source()));
    }

    Plan plan() {
      Snapshot snapshot = store.snapshot();
      return prepare(snapshot, false)
          .orElseGet(() -> pass(snapshot, EntryPasswords.Use.COMPARED).plan());
    }

    Plan apply(Predicate<Plan> approve) {
      return prepare(store.snapshot(), true)
          .orElseGet(() -> store.write(transaction -> write(transaction, approve)));
    }

    /** Checks the request and hashes its passwords; returns the plan if it has errors. */
    private Optional<Plan> prepare(Snapshot snapshot, boolean applying) {
      Planned first = pass(snapshot, EntryPasswords.Use.UNSEEN);
      if (!first.plan().errors().isEmpty()) {
        return Optional.of(first.plan());
      }
      given.hash(first.drafting().rows(), snapshot.directory(), applying, progress);
      if (applying && memory != null) {
        memory.named().save();
        memory.locations().save();
      }
      return Optional.empty();
    }

    private Plan write(Transaction transaction, Predicate<Plan> approve) {
      Planned last = pass(transaction.before(), EntryPasswords.Use.STORED);
      Plan plan = last.plan();
      if (!plan.errors().isEmpty() || !approve.test(plan)) {
        return plan;
      }
      DirectoryDraft draft = last.drafting().draft();
      progress.report("writing", 0, 0);
      draft.writeTo(transaction);
      // A sync has its own history; one that changes nothing would only fill the log.
      if (request.ownership() == null || !plan.changes().isEmpty()) {
        transaction.audit(
            request.caller(),
            request.ownership() == null ? "directory.import" : "directory.sync",
            request.label(),
            summary(plan, draft));
      }
      // The last moment at which a cancellation still undoes everything.
      progress.report("writing", 0, 0);
      request.caller().confirm();
      return new Plan(
          true,
          plan.counts(),
          plan.changes(),
          plan.errors(),
          plan.warnings(),
          plan.ownedEnabledUsers(),
          plan.losingAccess(),
          plan.withdrawals());
    }

    /** Snapshots are immutable, so the same object is the same state and needs no second pass. */
    @SuppressWarnings("ReferenceEquality")
    private Planned pass(Snapshot snapshot, EntryPasswords.Use use) {
      if (latest == null || hasPasswords || latest.snapshot() != snapshot) {
        latest = null;
        PlanningPass drafting = new PlanningPass(request, snapshot, memory);
        latest = new Planned(snapshot, drafting, drafting.plan(rules, given, use, progress));
      }
      return latest;
    }
  }

  private static String summary(Plan plan, DirectoryDraft draft) {
    // A plan counts as disabled only those who left a source; a reader of the log means everyone.
    long switchedOff = draft.users().edits().stream().filter(DirectoryPlanner::disables).count();
    List<String> parts = new ArrayList<>();
    plan.counts()
        .forEach(
            (kind, counts) -> {
              if (counts.created() + counts.updated() + counts.disabled() + counts.deleted() > 0) {
                long disabled = kind == EntryKind.USER ? switchedOff : 0;
                parts.add(
                    String.format(
                        Locale.ROOT,
                        "%ss: %d created, %d updated, %d disabled, %d deleted",
                        Violation.noun(kind),
                        counts.created(),
                        counts.updated() + counts.disabled() - disabled,
                        disabled,
                        counts.deleted()));
              }
            });
    return String.join("; ", parts);
  }

  private static boolean disables(DraftEntries.Edit<Account> edit) {
    return edit.before() != null
        && edit.after() != null
        && edit.before().user().enabled()
        && !edit.after().user().enabled();
  }
}
