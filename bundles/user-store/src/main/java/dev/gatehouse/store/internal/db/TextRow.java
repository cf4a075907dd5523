package dev.gatehouse.store.internal.db;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of one row as text, in the order of a query's or a table's columns. */
public final class TextRow {
  private final @Nullable String[] values;

  public TextRow(@Nullable String... values) {
    this.values = values;
  }

  public static String flag(boolean value) {
    return value ? "1" : "0";
  }

  public @Nullable String get(int column) {
    return values[column];
  }

  /** The value, or an empty text for null. */
  public String text(int column) {
    String value = values[column];
    return value == null ? "" : value;
  }

  public long number(int column) {
    return Long.parseLong(text(column));
  }

  /** Only 1 is true: null and anything unreadable must not widen access. */
  public boolean isSet(int column) {
    return text(column).strip().equals("1");
  }

  /** A copy with one value replaced. */
  public TextRow with(int column, @Nullable String value) {
    @Nullable String[] copy = values.clone();
    copy[column] = value;
    return new TextRow(copy);
  }

  /** Orders rows by their values, so that every node picks the same of two. */
  public int compareTo(TextRow other) {
    return Arrays.compare(values, other.values);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TextRow row && Arrays.equals(values, row.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }
}
