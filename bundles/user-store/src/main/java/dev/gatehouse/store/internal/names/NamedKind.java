package dev.gatehouse.store.internal.names;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kinds of thing that the audit log knows by an id and that have a name. They are stored. */
public enum NamedKind {
  USER("user.", "login.", "logout.", "ticket."),
  GROUP("group."),
  ROLE("role."),
  FUNCTION("function."),
  RESOURCE("resource."),
  TOKEN("token."),
  APPLICATION("application.");

  private final String prefixes;

  NamedKind(String... prefixes) {
    this.prefixes = String.join(" ", prefixes);
  }

  /** How the actions start whose target is of this kind. */
  public List<String> actionPrefixes() {
    return List.of(prefixes.split(" "));
  }

  /** The kind of an action's target, if it is one of these. */
  public static @Nullable NamedKind ofAction(String action) {
    String prefix = action.substring(0, action.indexOf('.') + 1);
    for (NamedKind kind : values()) {
      if (kind.actionPrefixes().contains(prefix)) {
        return kind;
      }
    }
    return null;
  }
}
