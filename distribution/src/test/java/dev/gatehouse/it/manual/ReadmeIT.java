package dev.gatehouse.it.manual;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Types the README's walk-through into a shell, and compares what it prints. */
public class ReadmeIT {

  @Rule public final TemporaryFolder checkout = new TemporaryFolder();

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
    try (Terminal terminal = new Terminal(shell("true"))) {
      eventually().until(() -> host.out().contains("ready at") || !host.process().isAlive());
      find("ready at (\\S+)", host.out() + host.err());
      find("only this once: (\\S+)", host.out());
      terminal.follow(find("(?s)(```console.*?)```java", readme));
    } finally {
      host.process().destroy();
      host.finish();
    }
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
