package dev.gatehouse.it.launcher;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/**
 * Types the README's walk-through into a shell, changing only the port, and compares what it
 * prints.
 */
public class ReadmeIT {
  private static final String DONE = "<<done>>";

  @Rule public final TemporaryFolder checkout = new TemporaryFolder();

  private record Step(String command, String printed) {}

  @Test
  public void theWalkThroughWorksAsPrinted() throws IOException {

    String readme = Files.readString(Distribution.checkout().resolve("README.md"));
    // Links, so that the home which the walk-through makes is not the developer's own.
    for (String name :
        List.of("gatehouse", "pom.xml", "framework", "bundles", "plugins-sample", "distribution")) {
      Files.createSymbolicLink(
          checkout.getRoot().toPath().resolve(name), Distribution.checkout().resolve(name));
    }
    Run host = Run.start(shell("exec " + find("(?m)^(\\./gatehouse run.*)$", readme)));
    Run terminal = Run.start(shell("exec sh"));
    try {
      eventually().until(() -> host.out().contains("ready at") || !host.process().isAlive());
      find("ready at (\\S+)", host.out() + host.err());
      find("only this once: (\\S+)", host.out());
      List<Step> steps = steps(readme);
      assertTrue(
          steps.toString(), steps.stream().filter(step -> !step.printed().isEmpty()).count() >= 3);
      for (Step step : steps) {
        if (step.printed().isEmpty()) {
          assertEquals(step.command(), "", type(terminal, step.command()));
        } else {
          // Asked again, as a busy machine may need longer than the README's pauses.
          eventually()
              .untilAsserted(() -> assertEquals(step.printed(), type(terminal, step.command())));
        }
      }
    } finally {
      terminal.process().destroy();
      host.process().destroy();
      host.finish();
    }
  }

  private static List<Step> steps(String readme) {
    return Pattern.compile("(?ms)^\\$ (.*?)$(.*?)(?=^\\$ |^```)")
        .matcher(readme)
        .results()
        .map(match -> new Step(match.group(1), match.group(2).strip()))
        .toList();
  }

  private static String type(Run terminal, String command) throws IOException {
    int start = terminal.out().length();
    OutputStream keys = terminal.process().getOutputStream();
    keys.write((command + "\nprintf '" + DONE + "'\n").getBytes(StandardCharsets.UTF_8));
    keys.flush();
    eventually().until(() -> terminal.out().substring(start).endsWith(DONE));
    return terminal.out().substring(start).replace(DONE, "").strip();
  }

  private ProcessBuilder shell(String script) {
    ProcessBuilder builder =
        Distribution.built()
            .command()
            .command("sh", "-c", script + " 2>&1")
            .directory(checkout.getRoot());
    builder.environment().put("GATEHOUSE_HTTP_PORT", "0");
    return builder;
  }

  private static String find(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertTrue("No " + pattern + " in " + text, matcher.find());
    return matcher.group(1);
  }
}
