package dev.gatehouse.benchmarks.report;

/**
 * Gatehouse beside a peer, and the ratio of their medians that is aimed for.
 *
 * @param higherIsBetter whether the target is a floor rather than a ceiling
 * @param lostCalls how many calls Gatehouse lost; any at all miss the target
 * @param remark follows the name of the work, and may differ from run to run
 */
public record BenchmarkResult(
    String work,
    Series ours,
    Series peer,
    double target,
    boolean higherIsBetter,
    long lostCalls,
    String remark) {

  public static BenchmarkResult atMost(double target, String work, Series ours, Series peer) {
    return new BenchmarkResult(work, ours, peer, target, false, 0, "");
  }

  public static BenchmarkResult atLeast(double target, String work, Series ours, Series peer) {
    return new BenchmarkResult(work, ours, peer, target, true, 0, "");
  }

  double ratio() {
    return ours.median() / peer.median();
  }

  boolean met() {
    return lostCalls == 0 && (higherIsBetter ? ratio() >= target : ratio() <= target);
  }

  String ratioText() {
    return Series.rounded(ratio(), ratio() < 1 ? 2 : 3) + "×";
  }

  String targetText() {
    return (higherIsBetter ? "≥ " : "≤ ") + Series.rounded(target, 2) + "×";
  }
}
