package dev.gatehouse.sample.scim;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operation is aimed at, such as {@code emails[type eq "work"].value}.
 *
 * @param steps the attributes that lead to it; never empty
 * @param filter chooses among the values of the last of those
 * @param below the sub-attribute of each chosen value; empty for the values themselves
 */
record PatchPath(List<Attribute> steps, @Nullable Filter filter, List<Attribute> below) {
  static PatchPath of(List<Attribute> steps) {
    return new PatchPath(steps, null, List.of());
  }

  Attribute first() {
    return steps.get(0);
  }

  PatchPath rest() {
    return new PatchPath(steps.subList(1, steps.size()), filter, below);
  }
}
