package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.api.plan.Entry;
import java.util.List;

/**
 * A column that Gatehouse knows.
 *
 * @param field the name of the {@link Entry} component that it fills
 * @param synonyms other headers that mean this column on its sheet
 */
public record Column(
    String field, Type type, Need need, String zh, String en, List<String> synonyms) {
  /** How the cells are read. */
  public enum Type {
    /** An id, a name or a code, which must be exact. */
    KEY,
    TEXT,
    /** Text that may go on in further columns. */
    LONG_TEXT,
    /** Text that fills one of a user's attributes. */
    ATTRIBUTE,
    PASSWORD,
    FLAG,
    /** Ids; it may go on in further columns. */
    LIST
  }

  /** The column's place in the workbook's contract. */
  public enum Need {
    REQUIRED,
    OPTIONAL,
    /** Not in the template: an export needs it to be complete. */
    EXTRA
  }

  public String header(WorkbookLanguage language) {
    return language == WorkbookLanguage.ZH ? zh : en;
  }

  /** Whether a value too long for one cell continues under {@code Header #2} and so on. */
  boolean continues() {
    return type == Type.LONG_TEXT || type == Type.LIST;
  }
}
