package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a draft breaks a rule.
 *
 * @param reason the code's name or a finer one, such as {@code UNKNOWN_ROLE}
 * @param kind null for a function
 * @param problem says what is wrong without naming the entry
 */
public record Violation(
    ErrorCode code,
    String reason,
    @Nullable EntryKind kind,
    String id,
    String field,
    String problem) {
  private static final int SHOWN_LENGTH = 80;

  public Violation(
      ErrorCode code, @Nullable EntryKind kind, String id, String field, String problem) {
    this(code, code.name(), kind, id, field, problem);
  }

  /** The refusal of a single operation. */
  public GatehouseException refusal() {
    return GatehouseException.forField(
        code, field, "Cannot change " + noun(kind) + " " + quoted(id) + ": " + problem);
  }

  /** The refusal of a creation, whose id may be a made-up one that the caller has never seen. */
  GatehouseException refusalToCreate() {
    return GatehouseException.forField(
        code, field, "Cannot create the " + noun(kind) + ": " + problem);
  }

  GatehouseException refusalToDelete() {
    return new GatehouseException(
        code, "Cannot delete " + noun(kind) + " " + quoted(id) + ": " + problem);
  }

  public static String noun(@Nullable EntryKind kind) {
    return kind == null ? "function" : kind.name().toLowerCase(Locale.ROOT);
  }

  /** A caller's text made fit for a message: short, and on one line. */
  public static String quoted(String text) {
    StringBuilder shown = new StringBuilder("'");
    text.codePoints()
        .limit(SHOWN_LENGTH)
        .map(c -> Character.isISOControl(c) || FieldRules.isSurrogate(c) ? '?' : c)
        .forEach(shown::appendCodePoint);
    return shown.append(shown.length() <= text.length() ? "...'" : "'").toString();
  }
}
