package dev.gatehouse.store.internal.rows;

import dev.gatehouse.store.internal.db.TextRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The rows of one further table, by the {@link IdNumbers number} of the entry they belong to. */
final class LinksByEntry {
  private final Links none = new Links();
  private final Map<Links, Links> distinct = new HashMap<>();
  private final List<Links> byNumber = new ArrayList<>();

  void add(int number, TextRow row) {
    while (byNumber.size() <= number) {
      byNumber.add(none);
    }
    byNumber.set(number, distinct.computeIfAbsent(new Links(of(number), row), same -> same));
  }

  Links of(int number) {
    return number < byNumber.size() ? byNumber.get(number) : none;
  }
}
