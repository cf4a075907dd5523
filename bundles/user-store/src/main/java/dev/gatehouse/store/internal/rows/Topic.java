package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.EntryKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a change is about. The names are stored, by us and by the triggers. */
public enum Topic {
  GROUP,
  ROLE,
  FUNCTION,
  USER,
  GROUP_ORIGIN,
  ROLE_ORIGIN,
  USER_ORIGIN,
  RESOURCE,
  /** One token, by its hash. */
  TOKEN,
  /** The tokens of one user. */
  USER_TOKENS,
  /** The shared documents of one space. */
  SPACE;

  /** What the eight tables hold. */
  public static final List<Topic> DIRECTORY = List.of(GROUP, ROLE, FUNCTION, USER);

  /** What a grant or an origin can name. */
  public static final List<Topic> HOLDERS = List.of(GROUP, ROLE, USER);

  /** The topic of this stored name; null if this program does not know it. */
  public static @Nullable Topic named(String name) {
    try {
      return valueOf(name);
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  public static Topic originOf(EntryKind kind) {
    return switch (kind) {
      case GROUP -> GROUP_ORIGIN;
      case ROLE -> ROLE_ORIGIN;
      case USER -> USER_ORIGIN;
    };
  }

  /** For one of the {@link #HOLDERS}. */
  public EntryKind entryKind() {
    return EntryKind.valueOf(name());
  }

  /** For one of the {@link #HOLDERS}. */
  public Grantee grantee() {
    return Grantee.valueOf(name());
  }
}
