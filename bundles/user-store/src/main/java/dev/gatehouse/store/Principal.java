package dev.gatehouse.store;

import dev.gatehouse.api.auth.Subject;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A user with everything derived from groups and roles. Links to missing entries give nothing, and
 * neither does any group in or below a cycle pass on descending roles.
 */
@ProviderType
public interface Principal extends Subject {
  boolean enabled();

  /** Whether the user is enabled and has an effective role. Anyone else is refused everything. */
  boolean active();

  /** Whether {@code ADMINS} is among the effective roles. */
  boolean admin();

  boolean hasRole(String roleId);

  /** Whether the user is a member of the group or, with descend, of one below it. */
  boolean inGroup(String groupId, boolean descend);

  /** Whether an effective role was granted this stored function. */
  boolean hasFunction(String functionId);

  /** Whether the user would have the function but for a {@link Snapshot#pending} change. */
  default boolean losesFunction(String functionId) {
    return false;
  }

  /**
   * Whether a {@link Snapshot#pending} change alters the user, their effective roles or their
   * enclosing groups. Whoever decides from these by rules unknown to us must then not allow.
   */
  default boolean changing() {
    return false;
  }
}
