package dev.gatehouse.launcher.excel;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** An import's report, for a terminal. */
final class ReportText {
  private final Output out;

  ReportText(Output out) {
    this.out = out;
  }

  void print(JsonNode report) {
    boolean applied = report.path("applied").asBoolean();
    report.path("newFunctionIds").forEach(id -> out.line("create function %s", id));
    report.path("changes").forEach(this::printChange);
    int unlisted = report.path("changeCount").asInt() - report.path("changes").size();
    if (unlisted > 0) {
      out.line("... and %s more changes%s", unlisted, applied ? "" : "; --plan OUT lists them all");
    }
    printProblems("warning", report);
    List<List<String>> rows = new ArrayList<>();
    for (String kind : List.of("users", "groups", "roles")) {
      JsonNode counts = report.path(kind);
      rows.add(
          List.of(
              kind,
              counts.path("created").asText(),
              counts.path("updated").asText(),
              counts.path("unchanged").asText()));
    }
    out.table(List.of("", "CREATED", "UPDATED", "UNCHANGED"), rows);
    if (report.at("/users/disabled").asInt() > 0) {
      out.line("Users disabled as missing from the file: %s", report.at("/users/disabled"));
    }
    out.line(applied ? "Imported." : "Dry run: nothing was changed.");
    printApproval(report);
  }

  /** Those who would lose access come first among the changes. */
  void printStopped(JsonNode report) {
    report.path("changes").forEach(this::printChange);
    int unlisted = report.path("changeCount").asInt() - report.path("changes").size();
    if (unlisted > 0) {
      out.line("... and %s more changes; --plan OUT lists them all", unlisted);
    }
    printApproval(report);
  }

  private void printApproval(JsonNode report) {
    if (report.hasNonNull("approval")) {
      out.note("To go ahead, import again with --approve %s", report.path("approval"));
    }
  }

  void printColumns(JsonNode preview) {
    for (JsonNode sheet : preview.path("sheets")) {
      out.line(
          "%s, header in row %s: %s",
          sheet.path("sheet").asText("The file"),
          sheet.path("row"),
          sheet.hasNonNull("table")
              ? "read as " + sheet.path("table").asText()
              : "not read without a mapping");
      List<List<String>> rows = new ArrayList<>();
      for (JsonNode column : sheet.path("columns")) {
        List<String> samples = column.path("samples").valueStream().map(JsonNode::asText).toList();
        rows.add(
            List.of(
                column.path("header").asText(),
                column.path("field").asText("(ignored)"),
                String.join(" | ", samples)));
      }
      out.table(List.of("HEADER", "FIELD", "SAMPLES"), rows);
    }
  }

  void printErrors(JsonNode report) {
    printProblems("warning", report);
    printProblems("error", report);
  }

  private void printChange(JsonNode change) {
    boolean created = change.path("action").asText().equals("CREATE");
    out.line(
        "%s %s %s (%s)",
        change.path("action").asText().toLowerCase(Locale.ROOT),
        change.path("kind").asText().toLowerCase(Locale.ROOT),
        change.path("id"),
        change.path("name"));
    for (JsonNode field : change.path("fields")) {
      String after = field.path("after").asText("(empty)");
      if (created) {
        out.line("    %s: %s", field.path("field"), after);
      } else {
        out.line(
            "    %s: %s -> %s", field.path("field"), field.path("before").asText("(empty)"), after);
      }
    }
  }

  private void printProblems(String severity, JsonNode report) {
    JsonNode problems = report.path(severity + "s");
    for (JsonNode problem : problems) {
      List<String> place = new ArrayList<>();
      for (String part : List.of("sheet", "row", "column")) {
        if (problem.hasNonNull(part)) {
          place.add(part + " " + problem.path(part).asText());
        }
      }
      String where = place.isEmpty() ? "" : String.join(", ", place) + ": ";
      out.note("%s: %s%s", severity, where, problem.path("message"));
    }
    int unlisted = report.path(severity + "Count").asInt() - problems.size();
    if (unlisted > 0) {
      out.note("... and %s more %ss", unlisted, severity);
    }
  }
}
