package dev.gatehouse.it.manual;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Run;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A shell in which a page of the manual is followed from top to bottom. Each {@code console} block
 * is typed, and must print what it shows, where {@code ...} stands for any text. A block that
 * starts with {@code // path} is saved as that file.
 */
final class Terminal implements AutoCloseable {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)\n(.*?)^```");
  private static final Pattern FILE = Pattern.compile("(?s)// (\\S+)\n(.*)");
  private static final Pattern STEP = Pattern.compile("(?ms)^\\$ (.*?)$(.*?)(?=^\\$ |\\z)");
  private static final Pattern END = Pattern.compile("(?s)(.*)<<exit (\\d+)>>");

  /** Questions about work in the background, which a reader would ask again. */
  private static final Pattern REPEATED =
      Pattern.compile("health/ready|strategy report|\\./gatehouse check");

  private final Run shell;

  Terminal(ProcessBuilder surroundings) {
    shell = Run.start(surroundings.command("sh", "-c", "exec sh 2>&1"));
  }

  void follow(String page) throws IOException {
    List<MatchResult> blocks = BLOCK.matcher(page).results().toList();
    assertFalse("The page has nothing to type", blocks.isEmpty());
    for (MatchResult block : blocks) {
      var file = FILE.matcher(block.group(2));
      if (file.matches()) {
        expect("cat >" + file.group(1) + " <<'END_OF_FILE'\n" + file.group(2) + "END_OF_FILE", "");
        continue;
      }
      assertEquals("No test would run this block: " + block.group(2), "console", block.group(1));
      for (MatchResult step : STEP.matcher(block.group(2)).results().toList()) {
        if (REPEATED.matcher(step.group(1)).find()) {
          eventually().untilAsserted(() -> expect(step.group(1), step.group(2).strip()));
        } else {
          expect(step.group(1), step.group(2).strip());
        }
      }
    }
  }

  /** A command must succeed, unless the page shows a denial or a refusal. */
  private void expect(String command, String shown) throws IOException {
    int start = shell.out().length();
    OutputStream keys = shell.process().getOutputStream();
    keys.write((command + "\nprintf '<<exit %s>>' $?\n").getBytes(StandardCharsets.UTF_8));
    keys.flush();
    eventually().until(() -> END.matcher(shell.out().substring(start)).matches());
    MatchResult end = END.matcher(shell.out().substring(start)).results().findFirst().orElseThrow();
    // Maven resets the terminal's colours even when it is quiet.
    String printed = end.group(1).replace("\u001b[0m", "").strip();
    String transcript = "$ " + command + "\n" + printed;
    if (!shown.startsWith("no: ") && !command.endsWith("# refused")) {
      assertEquals(transcript, "0", end.group(2));
    }
    String pattern =
        Stream.of(shown.split("\\.\\.\\.", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*", "(?s)", ""));
    assertTrue(transcript + "\nThe page shows:\n" + shown, printed.matches(pattern));
  }

  @Override
  public void close() {
    shell.process().descendants().forEach(ProcessHandle::destroyForcibly);
    shell.process().destroyForcibly();
  }
}
