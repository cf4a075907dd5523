package dev.gatehouse.sync.internal.sql;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.module.PackSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which columns of the users query become which attributes of the user. */
final class AttributeColumns {
  static final String KEY = "attribute-mapping";

  /** For each attribute, its columns; the first that is not empty counts. */
  private final Map<String, List<String>> columns = new LinkedHashMap<>();

  AttributeColumns(Map<String, String> settings) {
    for (String rule : settings.getOrDefault(KEY, "").split("[;；]|\\R")) {
      if (!rule.isBlank()) {
        add(rule.strip());
      }
    }
  }

  /** The columns that the query must have. */
  List<String> labels() {
    return columns.values().stream().flatMap(List::stream).distinct().toList();
  }

  /** The row's attributes, where an empty one is removed; null if none is mapped. */
  @Nullable Attributes of(ResultRow row) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    columns.forEach(
        (attribute, labels) ->
            values.put(
                attribute,
                labels.stream()
                    .map(label -> Objects.requireNonNullElse(row.labelled(label), ""))
                    .filter(text -> !text.isEmpty())
                    .findFirst()
                    .orElse(null)));
    return values.isEmpty() ? null : Attributes.of(values);
  }

  private void add(String rule) {
    String[] sides = rule.split("=>", -1);
    List<String> labels = PackSettings.split(sides[0]);
    List<String> attributes = sides.length == 2 ? PackSettings.split(sides[1]) : List.of();
    if (labels.isEmpty() || attributes.isEmpty()) {
      throw PackSettings.invalid(
          KEY, "takes rules such as mail => email separated by ; and not \"" + rule + "\"");
    }
    if (labels.stream().anyMatch(label -> "password".equals(Query.USERS.column(label)))) {
      throw PackSettings.invalid(KEY, "must not copy a password, as \"" + rule + "\" would");
    }
    for (String attribute : attributes) {
      try {
        Attributes.NONE.with(attribute, "");
      } catch (GatehouseException e) {
        throw PackSettings.invalid(KEY, "is refused: " + e.getMessage());
      }
      if (columns.put(attribute, labels) != null) {
        throw PackSettings.invalid(
            KEY, "fills " + attribute + " twice; write one rule, as in a, b => " + attribute);
      }
    }
  }
}
