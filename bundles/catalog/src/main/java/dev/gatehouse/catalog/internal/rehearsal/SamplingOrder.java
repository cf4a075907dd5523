package dev.gatehouse.catalog.internal.rehearsal;

import java.math.BigInteger;

/**
 * Visits every cell of a table once, in an order of which any beginning is spread evenly over both
 * rows and columns. A comparison that is cut short is thus a fair sample, and a repeatable one.
 */
final class SamplingOrder {
  private static final double GOLDEN_SECTION = 0.6180339887498949;

  private final int rows;
  private final int columns;
  private final long rowStride;
  private final long columnStride;

  /** After this many steps both strides are back at their start. */
  private final long round;

  SamplingOrder(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    rowStride = stride(rows);
    columnStride = stride(columns);
    round = (long) rows * columns / Math.max(1, gcd(rows, columns));
  }

  int row(long step) {
    return (int) (step % rows * rowStride % rows);
  }

  /** Each round is shifted by one column, onto cells that no earlier round reached. */
  int column(long step) {
    return (int) ((step + step / round) % columns * columnStride % columns);
  }

  private static long stride(int size) {
    long stride = (long) (size * GOLDEN_SECTION);
    while (size > 0 && gcd(stride, size) != 1) {
      stride++;
    }
    return stride;
  }

  private static long gcd(long first, long second) {
    return BigInteger.valueOf(first).gcd(BigInteger.valueOf(second)).longValue();
  }
}
