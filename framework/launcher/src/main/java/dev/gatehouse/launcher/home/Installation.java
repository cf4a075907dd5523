package dev.gatehouse.launcher.home;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The unpacked distribution. */
public record Installation(Path root) {
  /** The distribution whose {@code lib} folder holds this program. */
  public static Installation current() {
    return new Installation(jarOf(Installation.class).resolve("../..").normalize());
  }

  public static String version() {
    return Objects.requireNonNullElse(
        Installation.class.getPackage().getImplementationVersion(), "(not packaged)");
  }

  /** The jar on the class path that a class came from. */
  public static Path jarOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("Cannot tell where " + type + " came from", e);
    }
  }

  /** The jars of the core bundles and their libraries. */
  public List<Path> bundles() throws IOException {
    try (Stream<Path> files = Files.list(root.resolve("bundles"))) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
  }

  public Path template(String name) {
    return root.resolve("templates").resolve(name);
  }
}
