package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.host.state.SharedState;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The groups and roles that a source does not own but has linked its entries to, at any time. The
 * source manages those links, so that it can withdraw what it gave. Any other link to an entry that
 * is not its own was made by hand, and a sync leaves it alone.
 */
final class SourceManagedIds {
  private static final String SPACE = "source-links";

  private final SharedState state;
  private final String source;
  private final Set<String> stored;
  private final Set<String> added = new HashSet<>();

  SourceManagedIds(SharedState state, String source) {
    this.state = state;
    this.source = source;
    this.stored = lines(state.get(SPACE, source));
  }

  void add(EntryKind kind, String id) {
    if (!contains(kind, id)) {
      added.add(line(kind, id));
    }
  }

  boolean contains(EntryKind kind, String id) {
    String line = line(kind, id);
    return stored.contains(line) || added.contains(line);
  }

  /** Call it before the links are committed: the set only grows, so a failed run does no harm. */
  void save() {
    while (!added.isEmpty()) {
      SharedState.Document old = state.get(SPACE, source);
      Set<String> all = lines(old);
      all.addAll(added);
      if (state.replace(SPACE, source, old == null ? 0 : old.revision(), String.join("\n", all))) {
        stored.addAll(all);
        added.clear();
      }
    }
  }

  private static Set<String> lines(SharedState.@Nullable Document document) {
    return document == null ? new TreeSet<>() : new TreeSet<>(document.text().lines().toList());
  }

  private static String line(EntryKind kind, String id) {
    return kind + " " + URLEncoder.encode(id, StandardCharsets.UTF_8);
  }
}
