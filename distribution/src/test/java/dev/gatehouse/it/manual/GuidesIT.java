package dev.gatehouse.it.manual;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.SlowSuite;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.Map;
import java.util.Set;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Follows the guides, changing only the port. EmbeddingIT runs the one that needs no shell. */
public class GuidesIT {
  @ClassRule public static final HostRule HOST = new HostRule().demo().manual();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @BeforeClass
  public static void start() {
    SlowSuite.assumeWanted();
    HOST.start();
  }

  @Test
  public void aLoginPackIsWrittenAndShipped() throws IOException {
    follow("login-pack.md", HOST.url().getPort());
  }

  @Test
  public void aPolicyIsSwappedSafely() throws IOException {
    follow("swap-a-policy.md", HOST.url().getPort());
  }

  @Test
  public void usersAreBroughtIn() throws IOException {
    follow("bring-users-in.md", HOST.url().getPort());
  }

  @Test
  public void anApplicationIsGuarded() throws IOException {
    follow("guard-an-application.md", HOST.url().getPort());
  }

  @Test
  public void aHostIsRunAndUpgraded() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    follow("run-and-upgrade.md", port);
  }

  private void follow(String guide, int port) throws IOException {
    ProcessBuilder surroundings = HOST.command().directory(folder.getRoot());
    Map<String, String> variables = surroundings.environment();
    variables
        .keySet()
        .removeAll(Set.of("MAVEN_PROJECTBASEDIR", "MAVEN_BASEDIR", "MAVEN_CMD_LINE_ARGS"));
    String tools =
        Distribution.built().root() + "/bin:" + System.getProperty("maven.home") + "/bin:";
    variables.merge("PATH", tools, (path, first) -> first + path);
    variables.merge("JAVA_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    variables.merge(
        "MAVEN_OPTS",
        " -XX:TieredStopAtLevel=1 -Dmaven.repo.local=" + System.getProperty("maven.repository"),
        String::concat);
    variables.put("GATEHOUSE_HOME", HOST.home().toString());
    variables.put("GATEHOUSE_HTTP_PORT", Integer.toString(port));
    variables.put("no_proxy", "127.0.0.1");
    String page = Files.readString(Distribution.checkout().resolve("docs/guides/" + guide));
    try (Terminal terminal = new Terminal(surroundings)) {
      terminal.follow(page.replace("127.0.0.1:38080", "127.0.0.1:" + port));
    }
  }
}
