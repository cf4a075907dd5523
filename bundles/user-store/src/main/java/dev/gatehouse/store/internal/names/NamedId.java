package dev.gatehouse.store.internal.names;

import org.jspecify.annotations.Nullable;

/** An id with its kind, since a user and a role may well have the same id. */
public record NamedId(NamedKind kind, String id) {
  /** How the name of a service token's caller starts. */
  public static final String TOKEN_ACTOR = "token:";

  public static @Nullable NamedId ofTarget(String action, String target) {
    NamedKind kind = NamedKind.ofAction(action);
    return kind == null ? null : new NamedId(kind, target);
  }

  /** Any other actor is stored by name. */
  static @Nullable NamedId ofActor(String actor) {
    return actor.startsWith(TOKEN_ACTOR)
        ? new NamedId(NamedKind.TOKEN, actor.substring(TOKEN_ACTOR.length()))
        : null;
  }
}
