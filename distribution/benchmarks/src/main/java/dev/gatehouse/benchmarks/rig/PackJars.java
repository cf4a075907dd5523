package dev.gatehouse.benchmarks.rig;

import dev.gatehouse.benchmarks.rig.pack.NeverBlockingStrategy;
import dev.gatehouse.benchmarks.rig.pack.OrdinaryStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Makes bundles of this module's classes. */
public final class PackJars {
  private PackJars() {}

  /** A pack with both strategies, neither of which is chosen yet. */
  public static Path strategies(Path folder) throws IOException {
    return write(
        folder.resolve("strategies.jar"),
        Map.of(
            "Bundle-SymbolicName", "strategies",
            "Import-Package", "dev.gatehouse.api.auth,dev.gatehouse.api.catalog"),
        List.of(OrdinaryStrategy.class, NeverBlockingStrategy.class));
  }

  public static Path write(Path file, Map<String, String> headers, List<Class<?>> classes)
      throws IOException {
    Manifest manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.putValue("Manifest-Version", "1.0");
    main.putValue("Bundle-ManifestVersion", "2");
    main.putValue("Bundle-Version", "1.0.0");
    headers.forEach(main::putValue);
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
      for (Class<?> type : classes) {
        String entry = type.getName().replace('.', '/') + ".class";
        try (InputStream bytes = Objects.requireNonNull(type.getResourceAsStream("/" + entry))) {
          jar.putNextEntry(new JarEntry(entry));
          bytes.transferTo(jar);
        }
      }
    }
    return file;
  }
}
