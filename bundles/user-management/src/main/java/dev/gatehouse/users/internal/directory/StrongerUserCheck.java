package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.ResourceRights;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.users.EscalationGuard;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Applies the directory's idea of a stronger user to passwords, tokens and tickets. */
@Component
public final class StrongerUserCheck implements EscalationGuard {
  private final ResourceRights rights;

  @Activate
  public StrongerUserCheck(@Reference ResourceRights rights) {
    this.rights = rights;
  }

  @Override
  public void requireNotStronger(Snapshot snapshot, Caller caller, String userId) {
    CallerRights holder = CallerRights.of(snapshot, caller, rights);
    DirectoryQueries.found(snapshot.directory().account(userId), EntryKind.USER, userId);
    String beyond = holder == null ? null : holder.lacksOfStored(userId);
    if (beyond != null) {
      throw new GatehouseException(
          ErrorCode.ESCALATION,
          "Cannot act for user "
              + Violation.quoted(userId)
              + ": "
              + EscalationRules.stronger(beyond));
    }
  }
}
