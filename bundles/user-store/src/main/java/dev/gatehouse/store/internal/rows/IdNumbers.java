package dev.gatehouse.store.internal.rows;

import java.util.Arrays;

/**
 * Numbers ids from 0 in the order in which they are met. It makes no object for an id: a hash map
 * of a million would cost a load more in garbage collection than reading the rows does.
 */
final class IdNumbers {
  /** Each holds an id's hash in the high half and its number plus one in the low half, or is 0. */
  private long[] slots = new long[16];

  private String[] ids = new String[8];
  private int size;
  private int next;

  /** The id's number, which is new if it had none. */
  int add(String id) {
    // Tables that were filled together list their ids in the same order.
    if (next < size && ids[next].equals(id)) {
      return next++;
    }
    if (size == ids.length) {
      grow();
    }
    int at = slot(id);
    if (slots[at] == 0) {
      ids[size++] = id;
      slots[at] = (long) id.hashCode() << Integer.SIZE | size;
    }
    next = (int) slots[at];
    return next - 1;
  }

  /** The id's number; -1 if it has none. */
  int find(String id) {
    return (int) slots[slot(id)] - 1;
  }

  /** The instance that was added first. */
  String id(int number) {
    return ids[number];
  }

  private int slot(String id) {
    int hash = id.hashCode();
    int at = home(hash);
    while (slots[at] != 0
        && ((int) (slots[at] >> Integer.SIZE) != hash || !ids[(int) slots[at] - 1].equals(id))) {
      at = (at + 1) & (slots.length - 1);
    }
    return at;
  }

  private int home(int hash) {
    return (hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(slots.length) + 1);
  }

  private void grow() {
    ids = Arrays.copyOf(ids, size * 2);
    long[] old = slots;
    slots = new long[old.length * 2];
    for (long slot : old) {
      if (slot != 0) {
        int at = home((int) (slot >> Integer.SIZE));
        while (slots[at] != 0) {
          at = (at + 1) & (slots.length - 1);
        }
        slots[at] = slot;
      }
    }
  }
}
