package dev.gatehouse.it;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.Commands;
import dev.gatehouse.launcher.cli.Output;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Runs commands against a host without starting a JVM for each. */
public record InProcessCli(HostRule host) {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  /** Runs a line whose words may stand in single quotes, as the operator unless it has --url. */
  public Run.Result run(String line) {
    List<String> words = new ArrayList<>();
    WORD.matcher(line).results().forEach(m -> words.add(m.group(m.group(1) == null ? 2 : 1)));
    if (!words.contains("--url")) {
      words.addAll(List.of("--home", host.home().toString()));
    }
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Commands.execute(
            new Output(new PrintWriter(out), new PrintWriter(err)), words.toArray(String[]::new));
    return new Run.Result(exit, out.toString(), err.toString());
  }

  /** What a line that must succeed prints. */
  public String ok(String line) {
    return run(line).expect(0).out();
  }

  /** The same with {@code --json}. */
  public JsonNode json(String line) {
    return run(line + " --json").expect(0).json();
  }
}
