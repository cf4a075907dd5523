package dev.gatehouse.store.internal.image;

import dev.gatehouse.store.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * A user in an image that has {@link Snapshot#pending pending} changes. What a strategy can read is
 * as it was. A right counts only if the user keeps it.
 */
final class InterimKeys extends EffectiveKeys {
  /** Null if the user is removed. */
  private final @Nullable EffectiveKeys pending;

  InterimKeys(ImageUser entry, Organisation organisation, @Nullable EffectiveKeys pending) {
    super(entry.account.user(), entry.key, organisation);
    this.pending = pending;
  }

  @Override
  public boolean enabled() {
    return super.enabled() && pending != null && pending.enabled();
  }

  @Override
  public boolean active() {
    return super.active() && pending != null && pending.active();
  }

  @Override
  public boolean admin() {
    return super.admin() && pending != null && pending.admin();
  }

  @Override
  public boolean hasFunction(String functionId) {
    return super.hasFunction(functionId) && pending != null && pending.hasFunction(functionId);
  }

  @Override
  public boolean losesFunction(String functionId) {
    return super.hasFunction(functionId) && !hasFunction(functionId);
  }

  @Override
  public boolean changing() {
    return pending == null
        || !user.equals(pending.user)
        || !roleIds().equals(pending.roleIds())
        || !groupIds().equals(pending.groupIds())
        || !enclosingGroupIds().equals(pending.enclosingGroupIds());
  }
}
