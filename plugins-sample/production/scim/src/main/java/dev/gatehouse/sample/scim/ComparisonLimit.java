package dev.gatehouse.sample.scim;

/**
 * Counts what one request compares. Long lists and many operations are each within their limits,
 * but their product would keep all other writers waiting.
 */
final class ComparisonLimit {
  private static final int MAX_COMPARISONS = 1_000_000;

  private long count;

  /** Call it before the work, so that what is too much is not begun. */
  void add(long comparisons) {
    count += comparisons;
    if (count > MAX_COMPARISONS) {
      throw new ScimException(
          413, null, "A request may compare " + MAX_COMPARISONS + " values at most; split it");
    }
  }
}
