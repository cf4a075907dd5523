package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.catalog.Grantee;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Numbers the holders of grants, so that a check compares numbers and follows no pointer to a
 * string. One instance serves an image and all that descend from it, and never repeats a number.
 * The two low bits of a key tell its kind.
 */
final class GranteeKeys {
  static final long EVERYONE = 0;

  /** Held by no user. */
  static final long NOBODY = -1;

  private static final int ROLE = 1;
  private static final int GROUP = 2;
  private static final int KIND_MASK = 3;

  private final AtomicLong serial = new AtomicLong();

  long next(Grantee kind) {
    return serial.incrementAndGet() << 2
        | (kind == Grantee.ROLE ? ROLE : kind == Grantee.GROUP ? GROUP : 0);
  }

  /** The key held by the members of a group and of all groups below it. */
  static long subtree(long groupKey) {
    return groupKey | KIND_MASK;
  }

  static boolean isRole(long key) {
    return (key & KIND_MASK) == ROLE;
  }
}
