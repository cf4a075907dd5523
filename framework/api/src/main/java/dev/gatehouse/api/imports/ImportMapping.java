package dev.gatehouse.api.imports;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Attributes;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says that a table lists people, and what its columns mean. A column that it does not name is
 * recognised by its header, or else ignored.
 *
 * @param sheet the sheet of a workbook that holds the list, or null to find it
 * @param columns from a header to {@code id}, {@code name}, {@code alias}, {@code description},
 *     {@code password}, {@code enabled}, {@code groupIds}, {@code roleIds}, {@code extended},
 *     {@code attributes.NAME} or {@code ignore}
 * @param enabledWords further values of the status column that mean enabled
 * @param disabledWords further ones that mean disabled
 */
public record ImportMapping(
    @Nullable String sheet,
    Map<String, String> columns,
    List<String> enabledWords,
    List<String> disabledWords) {
  public static final String IGNORE = "ignore";

  /** Stands before the name of the attribute that a column fills. */
  public static final String ATTRIBUTE = "attributes.";

  private static final List<String> FIELDS =
      List.of(
          "id",
          "name",
          "alias",
          "description",
          "password",
          "enabled",
          "groupIds",
          "roleIds",
          "extended",
          IGNORE);
  private static final int MAX_ITEMS = 500;
  private static final int MAX_LENGTH = 200;

  /** Refuses an unknown field, and more than 500 columns or words or any of over 200 characters. */
  public ImportMapping {
    columns = Collections.unmodifiableMap(new LinkedHashMap<>(columns));
    if (sheet != null) {
      checkTexts("sheet", List.of(sheet));
    }
    checkTexts("columns", columns.keySet().stream().toList());
    checkTexts("enabledWords", enabledWords);
    checkTexts("disabledWords", disabledWords);
    columns.forEach(ImportMapping::checkField);
    enabledWords = List.copyOf(enabledWords);
    disabledWords = List.copyOf(disabledWords);
    for (String word : enabledWords) {
      if (disabledWords.stream().anyMatch(word::equalsIgnoreCase)) {
        throw invalid("disabledWords", "must not hold \"" + word + "\", which is an enabled word");
      }
    }
  }

  /** A mapping of columns alone. */
  public static ImportMapping of(Map<String, String> columns) {
    return new ImportMapping(null, columns, List.of(), List.of());
  }

  private static void checkTexts(String member, List<String> texts) {
    if (texts.size() > MAX_ITEMS) {
      throw invalid(member, "may have at most " + MAX_ITEMS + " items");
    }
    if (texts.stream().anyMatch(t -> t == null || t.isBlank() || t.length() > MAX_LENGTH)) {
      throw invalid(member, "takes texts of 1 to " + MAX_LENGTH + " characters");
    }
  }

  private static void checkField(String header, @Nullable String field) {
    if (field != null && field.startsWith(ATTRIBUTE)) {
      Attributes.NONE.with(field.substring(ATTRIBUTE.length()), "");
    } else if (field == null || !FIELDS.contains(field)) {
      List<String> all = Stream.concat(FIELDS.stream(), Stream.of(ATTRIBUTE + "NAME")).toList();
      throw invalid("columns", "must map \"" + header + "\" to one of " + String.join(", ", all));
    }
  }

  private static GatehouseException invalid(String member, String problem) {
    return GatehouseException.forField(ErrorCode.INVALID, member, member + " " + problem);
  }
}
