package dev.gatehouse.sync.internal.sql;

import dev.gatehouse.api.sync.SyncSink;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The current row of a query's result, by column name. */
final class ResultRow {
  private static final Set<String> VERBATIM = Set.of("password", "extended");

  private final Query query;
  private final ResultSet result;
  private final int[] types;
  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final Map<String, String> values = new HashMap<>();
  private final Map<String, String> keys = new HashMap<>();
  private int number;

  /** Takes the labels of further columns that the result must have. */
  ResultRow(Query query, List<String> mapped, ResultSet result, SyncSink sink)
      throws SQLException, IOException {
    this.query = query;
    this.result = result;
    ResultSetMetaData shape = result.getMetaData();
    types = new int[shape.getColumnCount() + 1];
    List<String> ignored = new ArrayList<>();
    mapped.forEach(label -> keys.put(label, key(label)));
    for (int i = 1; i < types.length; i++) {
      types[i] = shape.getColumnType(i);
      String column = key(shape.getColumnLabel(i));
      if (query.column(column) == null && !keys.containsValue(column)) {
        ignored.add(shape.getColumnLabel(i));
      } else if (positions.put(column, i) != null) {
        throw new IOException(query.key() + " has two columns for " + column);
      }
    }
    for (String column : query.required()) {
      if (!has(column)) {
        throw new IOException(
            query.key() + " has no column " + column + ": name one with AS " + column);
      }
    }
    for (String label : mapped) {
      if (!has(key(label))) {
        throw new IOException(
            query.key() + " has no column " + label + ", which " + AttributeColumns.KEY + " names");
      }
    }
    if (!ignored.isEmpty()) {
      sink.warn(query.key() + " has columns that are ignored: " + String.join(", ", ignored));
    }
  }

  boolean next() throws SQLException {
    if (!result.next()) {
      return false;
    }
    number++;
    // Left to right and once each, which is all that JDBC promises.
    for (Map.Entry<String, Integer> column : positions.entrySet()) {
      String text = cell(column.getValue());
      values.put(column.getKey(), VERBATIM.contains(column.getKey()) ? text : text.strip());
    }
    return true;
  }

  int number() {
    return number;
  }

  boolean has(String column) {
    return positions.containsKey(column);
  }

  /** Null if the query lacks the column, which keeps the stored value; empty for SQL's NULL. */
  @Nullable String text(String column) {
    return values.get(column);
  }

  /** The text of one of the further columns. */
  @Nullable String labelled(String label) {
    return values.get(keys.get(label));
  }

  String required(String column) throws IOException {
    String value = values.get(column);
    if (value == null || value.isEmpty()) {
      throw fault(column + " is empty");
    }
    return value;
  }

  @Nullable List<String> list(String column) {
    String value = values.get(column);
    return value == null
        ? null
        : Stream.of(value.split("[;；]")).map(String::strip).filter(id -> !id.isEmpty()).toList();
  }

  boolean flag(String column, boolean ifAbsent) throws IOException {
    String value = values.get(column);
    if (value == null) {
      return ifAbsent;
    }
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "1", "true", "t", "yes", "y", "是", "启用" -> true;
      case "", "0", "false", "f", "no", "n", "否", "禁用" -> false;
      default ->
          throw fault(
              column + " must be 1 or 0, true or false, or yes or no, not \"" + value + "\"");
    };
  }

  IOException fault(String cause) {
    return new IOException(query.key() + ", row " + number + ": " + cause);
  }

  private String key(String label) {
    return Objects.requireNonNullElse(query.column(label), Query.plain(label));
  }

  private String cell(int position) throws SQLException {
    return switch (types[position]) {
      case Types.NUMERIC, Types.DECIMAL, Types.DOUBLE, Types.FLOAT, Types.REAL -> {
        BigDecimal value = result.getBigDecimal(position);
        yield value == null ? "" : value.stripTrailingZeros().toPlainString();
      }
      case Types.BOOLEAN, Types.BIT -> Boolean.toString(result.getBoolean(position));
      case Types.BINARY, Types.VARBINARY -> {
        // The bytes of a binary id are not text, and decoding them could make two ids one.
        Object value = result.getObject(position);
        yield value instanceof byte[] bytes
            ? HexFormat.of().formatHex(bytes)
            : Objects.toString(value, "");
      }
      default -> Objects.requireNonNullElse(result.getString(position), "");
    };
  }
}
