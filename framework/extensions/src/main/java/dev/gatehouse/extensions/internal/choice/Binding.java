package dev.gatehouse.extensions.internal.choice;

import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.extensions.internal.runtime.PackVersion;
import org.jspecify.annotations.Nullable;

/** What answers in the name of a choice. */
public sealed interface Binding {
  String className();

  /** The built-in rules. */
  record BuiltIn() implements Binding {
    @Override
    public String className() {
      return StrategyChoices.BUILT_IN;
    }
  }

  /**
   * Nothing does, so every question is denied.
   *
   * @param absent whether no pack has the class, as opposed to one having it in an unusable state
   * @param holder the running version that has it so, if one does
   */
  record Missing(String className, String cause, boolean absent, @Nullable PackVersion holder)
      implements Binding {
    Missing(String className, String cause, boolean absent) {
      this(className, cause, absent, null);
    }
  }

  /** An object of one version of a pack. */
  record Bound(String className, PackVersion instance, Object strategy) implements Binding {}
}
