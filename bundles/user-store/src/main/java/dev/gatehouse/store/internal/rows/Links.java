package dev.gatehouse.store.internal.rows;

import dev.gatehouse.store.internal.db.TextRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rows that one entry has in a further table, without the entry's id. Entries with the same
 * rows share one instance, and so the list of {@link #targets} that memory goes on to keep.
 */
final class Links {
  private final @Nullable Links earlier;
  private final @Nullable TextRow last;
  private @Nullable List<String> targets;

  /** No rows. */
  Links() {
    earlier = null;
    last = null;
  }

  Links(Links earlier, TextRow row) {
    this.earlier = earlier;
    last = row.with(0, null);
  }

  List<TextRow> rows() {
    List<TextRow> rows = new ArrayList<>();
    for (Links at = this; at != null && at.last != null; at = at.earlier) {
      rows.add(at.last);
    }
    Collections.reverse(rows);
    return rows;
  }

  /** The ids that the rows point to, sorted and without repeats. */
  List<String> targets() {
    if (targets == null) {
      targets = List.copyOf(EntryMapping.targets(rows()));
    }
    return targets;
  }

  /** Two are equal if they add the same row to the same instance. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    return other instanceof Links links
        && earlier == links.earlier
        && Objects.equals(last, links.last);
  }

  @Override
  public int hashCode() {
    return 31 * System.identityHashCode(earlier) + Objects.hashCode(last);
  }
}
