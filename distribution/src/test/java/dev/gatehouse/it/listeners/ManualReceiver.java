package dev.gatehouse.it.listeners;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.rules.TemporaryFolder;

/** The receiver that the webhook pack's page prints, run as it is printed there. */
final class ManualReceiver extends TemporaryFolder {
  static final String PACK = "dev.gatehouse.sample.webhook";
  static final String SECRET = "whsec_" + "s".repeat(44);

  private Run run;

  @Override
  protected void before() throws Throwable {
    super.before();
    String manual = Files.readString(Distribution.checkout().resolve("docs/reference/webhook.md"));
    int start = manual.indexOf("import static");
    Path source = newFile("Receiver.java").toPath();
    Files.writeString(source, manual.substring(start, manual.indexOf("```", start)));
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin/java").toString(),
            source.toString(),
            "0");
    java.environment().put("WEBHOOK_SECRET", SECRET);
    run = Run.start(java);
    HostRule.eventually().until(() -> run.out().endsWith("\n") || !run.process().isAlive());
    assertTrue(run.err(), run.process().isAlive());
  }

  @Override
  protected void after() {
    run.process().destroyForcibly();
    super.after();
  }

  /** Gives the pack this receiver's address, and a secret that need not be the right one. */
  void configure(Api api, String secret) {
    String port = run.out().lines().findFirst().orElseThrow().replace("Listening on ", "");
    api.patch(
            "/extensions/" + PACK + "/settings",
            Map.of("set", Map.of("url", "http://127.0.0.1:" + port, "secret", secret)))
        .ok();
  }

  /** Waits until it has taken exactly these events, each as its type, its entry and its actor. */
  void hears(List<String> expected) {
    HostRule.eventually().until(() -> heard().size() >= expected.size());
    assertEquals(expected, heard());
  }

  private List<String> heard() {
    String out = run.out();
    return out.substring(0, out.lastIndexOf('\n'))
        .lines()
        .skip(1)
        .map(Api::parse)
        .map(
            post ->
                Stream.of("/type", "/data/id", "/data/actor")
                    .map(field -> post.at(field).asText())
                    .collect(Collectors.joining(" "))
                    .strip())
        .toList();
  }
}
