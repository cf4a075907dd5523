package dev.gatehouse.users;

import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Snapshot;
import org.osgi.annotation.versioning.ProviderType;

/** The rule that nobody hands out more than they hold. */
@ProviderType
public interface EscalationGuard {
  /**
   * Throws {@code ESCALATION} if the user holds a role or a resource right that the caller lacks.
   * It guards whatever lets the caller act as that user: a password, a token or a ticket.
   */
  void requireNotStronger(Snapshot snapshot, Caller caller, String userId);
}
