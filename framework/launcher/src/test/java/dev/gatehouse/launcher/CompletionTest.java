package dev.gatehouse.launcher;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.launcher.cli.Output;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Assume;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Presses Tab in the real shells. */
public class CompletionTest {
  private static final Map<String, String> COMPLETED =
      Map.of(
          "gra", "grant",
          "user cr", "user create",
          "group add-", "group add-user",
          "user change li --remove-r", "user change li --remove-role",
          "user change role --add-g", "user change role --add-group",
          "user list --search group --subg", "user list --search group --subgroups",
          "grant add plans WR", "grant add plans WRITE",
          "user list --by n", "user list --by name",
          "user list --token-file compl", "user list --token-file completion.sh",
          "completion z", "completion zsh");

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final String zsh = System.getenv("GATEHOUSE_TEST_ZSH");

  @Test
  public void bashCompletesCommandsOptionsValuesAndFiles() throws Exception {
    assertEquals(COMPLETED, pressTab("bash", "bash"));
  }

  @Test
  public void zshCompletesCommandsOptionsValuesAndFiles() throws Exception {
    assertEquals(COMPLETED, pressTab("zsh", zsh));
  }

  private Map<String, String> pressTab(String shell, String program) throws Exception {
    Assume.assumeTrue("Set GATEHOUSE_TEST_ZSH: zsh provides the terminal", zsh != null);
    StringWriter script = new StringWriter();
    Output out = new Output(new PrintWriter(script), new PrintWriter(new StringWriter()));
    assertEquals(0, Commands.execute(out, "completion", shell));
    Path file = Files.writeString(folder.newFile("completion.sh").toPath(), script.toString());
    Path driver = Path.of(getClass().getResource("press-tab.zsh").toURI());
    List<String> typed = List.copyOf(COMPLETED.keySet());
    List<String> command =
        new ArrayList<>(List.of(zsh, "-f", driver.toString(), program, file.toString()));
    command.addAll(typed);
    Path printed = folder.newFile("printed").toPath();
    Process process =
        new ProcessBuilder(command)
            .directory(folder.getRoot())
            .redirectErrorStream(true)
            .redirectOutput(printed.toFile())
            .start();
    try {
      assertTrue("The shell hangs", process.waitFor(1, TimeUnit.MINUTES));
    } finally {
      process.destroy();
    }
    List<String> lines = Files.readAllLines(printed);
    assertEquals(lines.toString(), typed.size(), lines.size());
    return IntStream.range(0, lines.size())
        .boxed()
        .collect(Collectors.toMap(typed::get, lines::get));
  }
}
