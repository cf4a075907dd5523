package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds a draft's text to what every database stores alike. Only what changes is checked, so a row
 * that SQL wrote stays editable.
 */
public final class FieldRules {
  /** The size of a column, in UTF-16 units, as H2 counts: an emoji is two. */
  public static final int MAX_LENGTH = 255;

  public static final int MAX_EXTENDED_LENGTH = 1_000_000;
  private static final String RESERVED_PREFIX = BuiltInFunction.GATEHOUSE.id() + ".";

  private final Consumer<Violation> report;
  private final @Nullable EntryKind kind;
  private final String id;

  private FieldRules(Consumer<Violation> report, @Nullable EntryKind kind, String id) {
    this.report = report;
    this.kind = kind;
    this.id = id;
  }

  static void check(DirectoryDraft draft, Consumer<Violation> report) {
    check(draft.functions(), null, EntryFields.FUNCTION, report);
    check(draft.roles(), EntryKind.ROLE, EntryFields.ROLE, report);
    check(draft.groups(), EntryKind.GROUP, EntryFields.GROUP, report);
    check(draft.users(), EntryKind.USER, EntryFields.USER, report);
  }

  /** Whether a new entry may have this id. */
  public static boolean isUsableId(String id) {
    List<Violation> found = new ArrayList<>();
    new FieldRules(found::add, EntryKind.USER, id).id();
    return found.isEmpty();
  }

  /** Checks the id by which a source knows an entry; it only has to be storable. */
  public static void checkExternalId(
      EntryKind kind, String id, String externalId, Consumer<Violation> report) {
    new FieldRules(report, kind, id).text("id", externalId, MAX_LENGTH);
  }

  static void checkOrigin(Origin origin, Consumer<Violation> report) {
    FieldRules values = new FieldRules(report, origin.kind(), origin.id());
    values.text("externalId", origin.externalId(), MAX_LENGTH);
    values.text("data", Objects.requireNonNullElse(origin.data(), ""), MAX_EXTENDED_LENGTH);
  }

  /** What is wrong with a name, or null. */
  public static @Nullable String nameProblem(String name) {
    return problem(values -> values.identifier("name", name));
  }

  /** What is wrong with a short text, or null. */
  public static @Nullable String textProblem(String field, @Nullable String text) {
    return text == null ? null : problem(values -> values.text(field, text, MAX_LENGTH));
  }

  private static @Nullable String problem(Consumer<FieldRules> check) {
    List<Violation> found = new ArrayList<>();
    check.accept(new FieldRules(found::add, EntryKind.USER, ""));
    return found.isEmpty() ? null : found.get(0).problem();
  }

  static boolean isSurrogate(int codePoint) {
    return codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
  }

  private static <T> void check(
      DraftEntries<T> layer,
      @Nullable EntryKind kind,
      List<EntryFields.Field<T>> fields,
      Consumer<Violation> report) {
    for (Edit<T> edit : layer.edits()) {
      T before = edit.before();
      T after = edit.after();
      if (after == null) {
        continue;
      }
      FieldRules values = new FieldRules(report, kind, edit.id());
      if (before == null) {
        values.id();
      }
      for (EntryFields.Field<T> field : fields) {
        String text = field.type() == EntryFields.Type.OTHER ? null : field.of(after);
        if (text != null && !text.equals(field.of(before))) {
          switch (field.type()) {
            case NAME -> values.identifier(field.name(), text);
            case LONG_TEXT -> values.text(field.name(), text, MAX_EXTENDED_LENGTH);
            default -> values.text(field.name(), text, MAX_LENGTH);
          }
        }
      }
    }
  }

  private void id() {
    if (id.indexOf(';') >= 0 || id.indexOf('；') >= 0) {
      invalid("id", "id must not hold a semicolon, which separates ids in a workbook");
    } else if (id.equals(".") || id.equals("..")) {
      invalid("id", "id must not be . or .., which no URL can name");
    } else if (kind == null && id.startsWith(RESERVED_PREFIX)) {
      invalid("id", "ids starting with " + RESERVED_PREFIX + " are kept for built-in functions");
    } else {
      identifier("id", id);
    }
  }

  private void identifier(String field, String text) {
    if (text.isBlank()) {
      report.accept(
          new Violation(ErrorCode.INVALID, "MISSING", kind, id, field, field + " is required"));
    } else if (text.strip().length() != text.length()) {
      invalid(field, field + " must not start or end with a space");
    } else if (hasControl(text)) {
      invalid(field, field + " must not hold a line break, a tab or another control character");
    } else {
      text(field, text, MAX_LENGTH);
    }
  }

  private void text(String field, String text, int limit) {
    int length = text.length();
    if (length > limit) {
      report.accept(
          new Violation(
              ErrorCode.TOO_LONG,
              kind,
              id,
              field,
              field + " has " + length + " characters, and may have " + limit));
      return;
    }
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      if (c == 0 || isSurrogate(c)) {
        invalid(field, field + " holds a NUL or half of a surrogate pair, which cannot be stored");
        return;
      }
      i += Character.charCount(c);
    }
  }

  private static boolean hasControl(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private void invalid(String field, String problem) {
    report.accept(new Violation(ErrorCode.INVALID, kind, id, field, problem));
  }
}
