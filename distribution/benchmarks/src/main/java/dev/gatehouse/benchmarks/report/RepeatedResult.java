package dev.gatehouse.benchmarks.report;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** One comparison as several runs found it. */
public record RepeatedResult(List<BenchmarkResult> runs) {
  public RepeatedResult {
    runs = runs.stream().sorted(Comparator.comparingDouble(BenchmarkResult::ratio)).toList();
  }

  /** The run with the middle ratio; of two, the worse. */
  BenchmarkResult typical() {
    return runs.get((runs.get(0).higherIsBetter() ? runs.size() - 1 : runs.size()) / 2);
  }

  /** Whether every run met the target. */
  boolean met() {
    return runs.stream().allMatch(BenchmarkResult::met);
  }

  /** A contestant's figure with its range: over the runs, or else the middle half of the one. */
  String figure(Function<BenchmarkResult, Series> side) {
    Series typical = side.apply(typical());
    return "%s (%s)"
        .formatted(
            typical.figure(),
            runs.size() == 1 ? typical.spread() : range(run -> side.apply(run).median(), 3));
  }

  String ratio() {
    String typical = typical().ratioText();
    int digits = typical().ratio() < 1 ? 2 : 3;
    return runs.size() == 1
        ? typical
        : typical + " (" + range(BenchmarkResult::ratio, digits) + ")";
  }

  String verdict() {
    long met = runs.stream().filter(BenchmarkResult::met).count();
    return met()
        ? "met"
        : met == 0 ? "**missed**" : "**met in " + met + " of " + runs.size() + "**";
  }

  private String range(ToDoubleFunction<BenchmarkResult> figure, int digits) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    return Series.rounded(sorted[0], digits)
        + "–"
        + Series.rounded(sorted[sorted.length - 1], digits);
  }
}
