package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Console;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a command writes. Results go to standard output and all else to standard error. Values are
 * shown as plain text, whatever characters they hold.
 */
public final class Output {
  private final PrintWriter standard;
  private final PrintWriter error;
  private final boolean interactive;
  private final boolean json;

  public Output(PrintWriter standard, PrintWriter error) {
    this(standard, error, false, false);
  }

  private Output(PrintWriter standard, PrintWriter error, boolean interactive, boolean json) {
    this.standard = standard;
    this.error = error;
    this.interactive = interactive;
    this.json = json;
  }

  /** Writes in the terminal's encoding, or in UTF-8 to a file or pipe. */
  public static Output ofProcess() {
    Console console = System.console();
    Charset charset = console == null ? StandardCharsets.UTF_8 : console.charset();
    return new Output(
        new PrintWriter(System.out, true, charset),
        new PrintWriter(System.err, true, charset),
        console != null,
        false);
  }

  /** Whether {@code --json} was given. */
  public boolean json() {
    return json;
  }

  /** Prints the result as JSON if that was asked for, and else runs the code that prints text. */
  public void result(JsonNode result, Runnable asText) {
    if (json) {
      print(result);
    } else {
      asText.run();
    }
  }

  /**
   * Prints a line of the result; nothing under {@code --json}. Each {@code %s} takes a value or
   * JSON node.
   */
  public void line(String format, @Nullable Object... values) {
    if (!json) {
      standard.println(fill(format, values));
    }
  }

  /** Prints a remark to standard error, also under {@code --json}. */
  public void note(String format, @Nullable Object... values) {
    error.println(fill(format, values));
  }

  /** Prints items under columns written {@code HEADING=member} or {@code HEADING=member/inner}. */
  public void table(Iterable<JsonNode> items, String... columns) {
    List<String[]> parts = Stream.of(columns).map(column -> column.split("=", 2)).toList();
    List<List<String>> rows = new ArrayList<>();
    for (JsonNode item : items) {
      rows.add(parts.stream().map(part -> TextTable.text(item.at("/" + part[1]))).toList());
    }
    table(parts.stream().map(part -> part[0]).toList(), rows);
  }

  /** Prints rows of cells under headings. */
  public void table(List<String> headings, List<List<String>> rows) {
    if (!json) {
      TextTable.lines(Stream.concat(Stream.of(headings), rows.stream()).toList())
          .forEach(standard::println);
    }
  }

  /** Shows a failure, with the {@code errors} of its problem if any, and returns its exit code. */
  public int failure(CommandFailure failure) {
    note("gatehouse: %s", failure.getMessage());
    if (json) {
      print(failure.problem());
    } else {
      JsonNode errors = failure.problem().path("errors");
      List<String> members =
          errors
              .valueStream()
              .flatMap(JsonNode::propertyStream)
              .map(Map.Entry::getKey)
              .distinct()
              .toList();
      if (members.isEmpty()) {
        errors.forEach(text -> note("  %s", text));
      } else {
        new Output(error, error)
            .table(
                errors,
                members.stream()
                    .map(m -> m.toUpperCase(Locale.ROOT) + "=" + m)
                    .toArray(String[]::new));
      }
    }
    return failure.exit().code();
  }

  Output asJson() {
    return new Output(standard, error, interactive, true);
  }

  PrintWriter standard() {
    return standard;
  }

  PrintWriter error() {
    return error;
  }

  boolean interactive() {
    return interactive;
  }

  private void print(JsonNode value) {
    // JSON leaves some characters that steer terminals unescaped; their escapes are valid JSON.
    value.toPrettyString().lines().map(PlainText::of).forEach(standard::println);
  }

  private static String fill(String format, @Nullable Object... values) {
    Object[] plain = new Object[values.length];
    for (int i = 0; i < values.length; i++) {
      plain[i] =
          values[i] instanceof Number number ? number : PlainText.of(TextTable.text(values[i]));
    }
    return String.format(Locale.ROOT, format, plain);
  }
}
