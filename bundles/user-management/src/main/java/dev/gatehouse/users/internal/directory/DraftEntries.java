package dev.gatehouse.users.internal.directory;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one kind as a {@link DirectoryDraft} would leave them: changes laid over what is
 * stored.
 */
public final class DraftEntries<T> {
  /**
   * One entry's change.
   *
   * @param before null for a creation
   * @param after null for a deletion
   */
  public record Edit<T>(String id, @Nullable T before, @Nullable T after) {}

  private final Function<String, @Nullable T> stored;
  private final Map<String, Edit<T>> edits = new LinkedHashMap<>();

  DraftEntries(Function<String, @Nullable T> stored) {
    this.stored = stored;
  }

  public @Nullable T get(String id) {
    Edit<T> edit = edits.get(id);
    return edit == null ? stored.apply(id) : edit.after();
  }

  /** Sets an entry. One that equals what is stored is no change. */
  public void put(String id, T value) {
    set(id, value);
  }

  public void remove(String id) {
    set(id, null);
  }

  public @Nullable Edit<T> edit(String id) {
    return edits.get(id);
  }

  /** The changes, in the order they were first made. */
  public Collection<Edit<T>> edits() {
    return edits.values();
  }

  boolean creates(String id) {
    Edit<T> edit = edits.get(id);
    return edit != null && edit.before() == null;
  }

  private void set(String id, @Nullable T value) {
    T before = stored.apply(id);
    if (Objects.equals(before, value)) {
      edits.remove(id);
    } else {
      edits.put(id, new Edit<>(id, before, value));
    }
  }
}
