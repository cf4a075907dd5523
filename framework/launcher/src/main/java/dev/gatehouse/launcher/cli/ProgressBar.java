package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Locale;

/** A job's progress: a bar redrawn in place on a terminal, and else a line for each phase. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 24;

  private final PrintWriter to;
  private final boolean interactive;
  private String phase = "";
  private int drawn;

  ProgressBar(PrintWriter to, boolean interactive) {
    this.to = to;
    this.interactive = interactive;
  }

  void show(JsonNode job) {
    String now = job.path("phase").asText();
    if (interactive) {
      String text = render(job);
      to.print('\r' + text + " ".repeat(Math.max(0, drawn - TextTable.width(text))));
      drawn = TextTable.width(text);
    } else if (!now.equals(phase)) {
      to.println(render(job));
    }
    phase = now;
    to.flush();
  }

  static String render(JsonNode job) {
    String text = PlainText.of(job.path("phase").asText());
    long total = job.path("total").asLong();
    long done = job.path("done").asLong();
    if (total > 0) {
      int filled = (int) (Math.min(done, total) * WIDTH / total);
      text += " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + done + "/" + total;
    } else if (done > 0) {
      text += " " + done;
    }
    if (job.hasNonNull("secondsLeft")) {
      long left = job.path("secondsLeft").asLong();
      text += String.format(Locale.ROOT, ", %d:%02d left", left / 60, left % 60);
    }
    return text;
  }

  /** Wipes the bar. */
  @Override
  public void close() {
    if (drawn > 0) {
      to.print('\r' + " ".repeat(drawn) + '\r');
      to.flush();
      drawn = 0;
    }
  }
}
