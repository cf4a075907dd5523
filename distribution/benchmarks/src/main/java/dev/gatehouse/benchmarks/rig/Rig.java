package dev.gatehouse.benchmarks.rig;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The distribution under test, and a work folder that hands out homes and starts processes. */
public final class Rig {
  private final Path distribution;
  private final Path target;
  private final Path work;
  private final Map<Population, Path> filledHomes = new HashMap<>();
  private @Nullable Path blankHome;

  public Rig(Path distribution, Path target) {
    this.distribution = distribution;
    this.target = target;
    work = target.resolve("work");
  }

  public static double millisSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e6;
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public Path distribution() {
    return distribution;
  }

  /** A copy of a folder that the build has unpacked. */
  public Path unpacked(String name) throws IOException {
    return copy(target.resolve(name));
  }

  public Path newFolder() throws IOException {
    return Files.createTempDirectory(Files.createDirectories(work), "");
  }

  /** A new home, as a first start and stop leave it. */
  public Path home() throws Exception {
    if (blankHome == null) {
      blankHome = newFolder();
      start(blankHome).close();
    }
    return copy(blankHome);
  }

  public Path home(Population population) throws Exception {
    Path filled = filledHomes.get(population);
    if (filled == null) {
      filled = home();
      Tables.fill(filled, population);
      start(filled).close();
      filledHomes.put(population, filled);
    }
    return copy(filled);
  }

  /** Starts the distribution with its default flags, and returns once it is ready. */
  public RunningGatehouse start(Path home) throws Exception {
    return new RunningGatehouse(distribution, home, work.resolve("class-archive"));
  }

  /** Starts a class of this module in a JVM of its own, with the JVM's default flags. */
  public ChildProcess java(Class<?> main, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return new ChildProcess(command, Map.of(), newFolder().resolve("output"));
  }

  public void clear() throws IOException {
    if (Files.exists(work)) {
      try (Stream<Path> all = Files.walk(work)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  private Path copy(Path from) throws IOException {
    Path to = newFolder();
    try (Stream<Path> all = Files.walk(from)) {
      for (Path path : all.skip(1).toList()) {
        Files.copy(path, to.resolve(from.relativize(path)));
      }
    }
    return to;
  }
}
