package dev.gatehouse.launcher.sync;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Prints what a run or a preview found. */
final class SyncReportText {
  private static final List<String> COUNTS =
      List.of("created", "updated", "disabled", "deleted", "unchanged");

  private SyncReportText() {}

  static void run(JsonNode run, Output out) {
    JsonNode report = run.path("report");
    details(report, out);
    out.line(
        "Run %s of %s: %s. %s.",
        run.path("number"), run.path("jobId"), outcome(report), report.path("message"));
    if (run.path("approvable").asBoolean()) {
      out.line(
          "Nothing was changed. See who with: gatehouse sync history %s %s",
          run.path("jobId"), run.path("number"));
      out.line(
          "Carry it out with: gatehouse sync approve %s %s", run.path("jobId"), run.path("number"));
    }
  }

  static void details(JsonNode report, Output out) {
    List<List<String>> rows = new ArrayList<>();
    for (Map.Entry<String, JsonNode> kind : report.path("counts").properties()) {
      rows.add(
          Stream.concat(
                  Stream.of(kind.getKey().toLowerCase(Locale.ROOT) + "s"),
                  COUNTS.stream().map(count -> kind.getValue().path(count).asText()))
              .toList());
    }
    if (!rows.isEmpty()) {
      out.table(
          Stream.concat(Stream.of(""), COUNTS.stream().map(count -> count.toUpperCase(Locale.ROOT)))
              .toList(),
          rows);
    }
    report.path("warnings").forEach(warning -> out.line("Warning: %s", warning));
    more(report.path("warningCount"), report.path("warnings"), "warnings", out);
    report.path("errors").forEach(error -> out.line("Error: %s", error));
    more(report.path("errorCount"), report.path("errors"), "errors", out);
  }

  static void changes(JsonNode changes, JsonNode report, Output out) {
    for (JsonNode change : changes) {
      out.line(
          "%s %s %s (%s)",
          change.path("action"),
          change.path("kind").asText().toLowerCase(Locale.ROOT),
          change.path("name"),
          change.path("id"));
      for (JsonNode field : change.path("fields")) {
        out.line(
            "    %s: %s -> %s",
            field.path("field"),
            field.path("before").asText("(none)"),
            field.path("after").asText("(none)"));
      }
    }
    more(report.path("changeCount"), changes, "changes", out);
  }

  static String outcome(JsonNode report) {
    return report.path("outcome").asText().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  static Exit exit(JsonNode report) {
    return switch (report.path("outcome").asText()) {
      case "APPLIED", "UNCHANGED" -> Exit.OK;
      case "NEEDS_APPROVAL" -> Exit.NO;
      case "REJECTED" -> Exit.REFUSED;
      case "CANCELLED" -> Exit.CANCELLED;
      default -> Exit.UNAVAILABLE;
    };
  }

  private static void more(JsonNode total, JsonNode shown, String what, Output out) {
    if (total.asInt() > shown.size()) {
      out.line("... and %s more %s", total.asInt() - shown.size(), what);
    }
  }
}
