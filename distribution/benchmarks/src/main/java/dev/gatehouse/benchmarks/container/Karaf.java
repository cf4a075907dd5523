package dev.gatehouse.benchmarks.container;

import dev.gatehouse.benchmarks.container.bundles.KarafEndpoint;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Rig;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;

/**
 * The stock Karaf distribution with the {@link KarafEndpoint} in it, kept to loopback and offline.
 */
final class Karaf {
  static final String VERSION = "4.4.10";
  static final String NAME = "Karaf " + VERSION;

  private final Path home;
  private final int port = Rig.freePort();

  Karaf(Rig rig) throws IOException {
    home = rig.unpacked("apache-karaf-" + VERSION);
    set("org.apache.karaf.shell.cfg", "sshHost=127.0.0.1", "sshPort=" + Rig.freePort());
    set(
        "org.apache.karaf.management.cfg",
        "rmiRegistryHost=127.0.0.1",
        "rmiServerHost=127.0.0.1",
        "rmiRegistryPort=" + Rig.freePort(),
        "rmiServerPort=" + Rig.freePort());
    set(
        "org.ops4j.pax.url.mvn.cfg",
        "org.ops4j.pax.url.mvn.offline=true",
        "org.ops4j.pax.url.mvn.repositories=",
        "org.ops4j.pax.url.mvn.localRepository=${karaf.data}/repository");
    set("custom.properties", "karaf.shutdown.port=-1", KarafEndpoint.PORT + "=" + port);
    set("system.properties", "java.rmi.server.hostname=127.0.0.1");
    Bundles.drop(KarafEndpoint.class, "endpoint", 1, watchedFolder());
  }

  /** A later line overrides an earlier one. */
  private void set(String file, String... lines) throws IOException {
    Files.writeString(
        home.resolve("etc").resolve(file),
        "\n" + String.join("\n", lines) + "\n",
        StandardOpenOption.APPEND);
  }

  Path watchedFolder() {
    return home.resolve("deploy");
  }

  ChildProcess launch() throws IOException {
    return new ChildProcess(
        List.of(home.resolve("bin/karaf").toString(), "server"),
        Map.of("KARAF_EXEC", "exec"),
        home.resolve("output"));
  }

  boolean isReady() throws IOException {
    try (Socket socket = connect()) {
      return call(socket) >= 0;
    }
  }

  Socket connect() throws IOException {
    Socket socket = new Socket("127.0.0.1", port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(30_000);
    return socket;
  }

  static int call(Socket socket) throws IOException {
    socket.getOutputStream().write(1);
    return socket.getInputStream().read();
  }
}
