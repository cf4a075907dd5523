package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Finds an order in which packs start, when some need others. */
final class StartOrderSearch {
  private StartOrderSearch() {}

  /**
   * Tries each pack alone for as long as that helps, and then those that still wait together,
   * because they may be waiting for each other.
   *
   * @return why each pack that is left over did not start
   */
  static Map<String, PackFailure> settle(Collection<String> names, Consumer<Set<String>> attempt) {
    Map<String, PackFailure> failures = new TreeMap<>();
    Set<String> pending = new TreeSet<>(names);
    boolean progress = true;
    while (progress) {
      progress = false;
      for (String name : List.copyOf(pending)) {
        try {
          attempt.accept(Set.of(name));
          failures.remove(name);
          pending.remove(name);
          progress = true;
        } catch (PackFailure failure) {
          failures.put(name, failure);
          if (!failure.waits()) {
            pending.remove(name);
          }
        }
      }
      if (!progress) {
        Set<String> started = together(pending, attempt);
        failures.keySet().removeAll(started);
        progress = pending.removeAll(started);
      }
    }
    return failures;
  }

  /** Starts two or more packs as one, leaving out each that fails, and returns those started. */
  static Set<String> together(Set<String> pending, Consumer<Set<String>> attempt) {
    Set<String> group = new TreeSet<>(pending);
    while (group.size() > 1) {
      try {
        attempt.accept(new TreeSet<>(group));
        return group;
      } catch (PackFailure failure) {
        if (!group.remove(failure.pack())) {
          break;
        }
      }
    }
    return Set.of();
  }
}
