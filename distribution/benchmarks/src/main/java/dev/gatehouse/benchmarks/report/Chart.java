package dev.gatehouse.benchmarks.report;

import java.util.List;

/** The results as an SVG picture: a pair of bars for each, on a scale of its own. */
public final class Chart {
  private static final int WIDTH = 960;
  private static final int TOP = 44;
  private static final int ROW = 66;
  private static final int BARS_LEFT = 200;
  private static final int BARS_WIDTH = 420;
  private static final String OURS = "#1f6feb";
  private static final String PEER = "#a8b1bb";

  private final StringBuilder svg = new StringBuilder();

  private Chart() {}

  public static String of(List<RepeatedResult> results) {
    Chart chart = new Chart();
    chart.text(16, 24, "", "Medians, each pair on its own scale. The black mark is the target.");
    for (int i = 0; i < results.size(); i++) {
      chart.row(results.get(i), TOP + i * ROW);
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d"
            font-family="sans-serif" font-size="13" fill="#1f2328" role="img">
        <title>Gatehouse and its peers</title>
        <rect width="%1$d" height="%2$d" fill="#fff"/>
        %3$s</svg>
        """
        .formatted(WIDTH, TOP + results.size() * ROW, chart.svg);
  }

  private void row(RepeatedResult runs, int top) {
    BenchmarkResult row = runs.typical();
    double target = row.peer().median() * row.target();
    double scale =
        BARS_WIDTH / Math.max(target, Math.max(row.ours().median(), row.peer().median()));
    String better = row.higherIsBetter() ? " (more is better)" : "";
    text(16, top + 10, " font-weight=\"bold\"", row.work() + row.remark() + better);
    bar("Gatehouse", row.ours(), top + 18, scale, OURS);
    bar(row.peer().name(), row.peer(), top + 36, scale, PEER);
    rectangle(BARS_LEFT + (int) (target * scale), top + 15, 2, 20, "#000");
    String right = " text-anchor=\"end\"";
    String colour = runs.met() ? "#1a7f37" : "#cf222e";
    text(
        WIDTH - 16,
        top + 30,
        right + " font-weight=\"bold\" fill=\"" + colour + "\"",
        runs.ratio() + (runs.met() ? " met" : " missed"));
    text(WIDTH - 16, top + 48, right, "target " + row.targetText());
  }

  private void bar(String label, Series series, int top, double scale, String colour) {
    text(BARS_LEFT - 8, top + 12, " text-anchor=\"end\"", label);
    rectangle(BARS_LEFT, top, Math.max(1, (int) (series.median() * scale)), 14, colour);
    text(BARS_LEFT + BARS_WIDTH + 12, top + 12, "", series.figure());
  }

  private void rectangle(int x, int y, int width, int height, String colour) {
    svg.append(
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n"
            .formatted(x, y, width, height, colour));
  }

  private void text(int x, int y, String attributes, String text) {
    svg.append("<text x=\"%d\" y=\"%d\"%s>%s</text>\n".formatted(x, y, attributes, text));
  }
}
