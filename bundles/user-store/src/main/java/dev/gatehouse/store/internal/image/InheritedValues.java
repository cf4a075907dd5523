package dev.gatehouse.store.internal.image;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a node of a tree passes down: its own values and all those from above. Short chains are
 * merged into one array for quick reading; long ones are linked, so that memory stays linear.
 *
 * @param epoch the state of the tree that this was derived from
 * @param values sorted
 * @param broken whether the node hangs in or below a fault, and so passes nothing down
 */
record InheritedValues(
    Object epoch, long[] values, @Nullable InheritedValues rest, boolean broken) {
  static final long[] NO_VALUES = {};
  static final int MERGE_LIMIT = 32;

  static InheritedValues start(Object epoch) {
    return new InheritedValues(epoch, NO_VALUES, null, false);
  }

  static InheritedValues fault(Object epoch) {
    return new InheritedValues(epoch, NO_VALUES, null, true);
  }

  /** This chain with more values, which are sorted. */
  InheritedValues plus(long[] more) {
    if (broken || more.length == 0) {
      return this;
    }
    if (values.length == 0) {
      return new InheritedValues(epoch, more, rest, false);
    }
    return values.length + more.length <= MERGE_LIMIT
        ? new InheritedValues(epoch, merge(values, more), rest, false)
        : new InheritedValues(epoch, more, this, false);
  }

  boolean contains(long value) {
    for (InheritedValues link = this; link != null; link = link.rest) {
      if (Arrays.binarySearch(link.values, value) >= 0) {
        return true;
      }
    }
    return false;
  }

  static long[] merge(long[] first, long[] second) {
    long[] all = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, all, first.length, second.length);
    Arrays.sort(all);
    return all;
  }
}
