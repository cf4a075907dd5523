package dev.gatehouse.extensions.internal.deploy;

import dev.gatehouse.extensions.internal.choice.Binding;
import dev.gatehouse.extensions.internal.choice.Slot;
import dev.gatehouse.extensions.internal.choice.Switchboard;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.runtime.Instance;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.extensions.internal.state.Journal;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Tries again the classes in force whose constructors failed. It takes a fresh copy of the pack,
 * because the JVM never runs a failed static initialiser a second time.
 */
final class Repairs {
  private final Switchboard board;
  private final Setbacks setbacks;
  private final Journal journal;

  Repairs(Switchboard board, Setbacks setbacks, Journal journal) {
    this.board = board;
    this.setbacks = setbacks;
    this.journal = journal;
  }

  void retry(DesiredStore.Revision stored, long generation, Consumer<Set<String>> restart) {
    for (Slot<?> slot : board.table().slots().values()) {
      if (board.table().binding(slot.point().id()) instanceof Binding.Missing missing) {
        Instance holder = missing.holder();
        if (holder != null
            && holder.matches(stored.desired().pack(holder.name()))
            && holder.classes().failedToConstruct(missing.className())) {
          Set<String> names = Set.of(holder.name());
          try {
            setbacks.unlessHopeless(
                Setbacks.goals(stored.desired(), names), generation, () -> restart.accept(names));
            journal.warn(
                "Pack " + holder.name() + " has recovered: " + missing.className() + " answers");
          } catch (PackFailure again) {
            // The constructor's failure is in the log and in the pack's status already.
          }
        }
      }
    }
  }
}
