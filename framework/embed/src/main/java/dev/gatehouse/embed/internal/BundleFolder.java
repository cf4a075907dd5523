package dev.gatehouse.embed.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder with the jars of the core bundles and their libraries. */
record BundleFolder(Path root) {
  private static final String RESOURCES = "/META-INF/gatehouse/bundles/";
  private static final String PROPERTY = "gatehouse.distribution";

  /** In the distribution that was named, else on the class path, else beside this jar. */
  static BundleFolder find(LaunchOptions launch) throws IOException {
    String property = System.getProperty(PROPERTY);
    Path named =
        launch.distribution() == null && property != null
            ? Path.of(property)
            : launch.distribution();
    if (named != null) {
      if (!Files.isDirectory(named.resolve("bundles"))) {
        throw StartFailures.because(
            named + " is no unpacked Gatehouse distribution: it has no folder 'bundles'");
      }
      return new BundleFolder(named.toAbsolutePath().resolve("bundles"));
    }
    if (BundleFolder.class.getResource(RESOURCES + "index") != null) {
      return unpack(launch.home().resolve("data/bundles"));
    }
    Path beside = besideThisJar();
    if (beside == null || !Files.isDirectory(beside)) {
      throw StartFailures.because(
          "Gatehouse's bundles cannot be found. Depend on dev.gatehouse:gatehouse-runtime, or name an"
              + " unpacked distribution with distribution(...) or the system property "
              + PROPERTY);
    }
    return new BundleFolder(beside);
  }

  /** Through streams, which also reach into a jar within an application's jar. */
  private static BundleFolder unpack(Path target) throws IOException {
    HomeFolder.delete(target);
    try (InputStream index = resource("index")) {
      for (String name :
          new String(index.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
        Path file = target.resolve(name);
        Files.createDirectories(file.getParent());
        try (InputStream jar = resource(name)) {
          Files.copy(jar, file);
        }
      }
    }
    return new BundleFolder(target);
  }

  private static InputStream resource(String name) {
    InputStream in = BundleFolder.class.getResourceAsStream(RESOURCES + name);
    if (in == null) {
      throw StartFailures.because(
          "The class path lacks " + RESOURCES + name + ". Keep gatehouse-runtime whole");
    }
    return in;
  }

  private static @Nullable Path besideThisJar() {
    CodeSource source = BundleFolder.class.getProtectionDomain().getCodeSource();
    try {
      return source == null
          ? null
          : Path.of(source.getLocation().toURI()).resolve("../../bundles").normalize();
    } catch (URISyntaxException | FileSystemNotFoundException | IllegalArgumentException noFile) {
      return null;
    }
  }

  /** The bundle of the API, which says what the API's packages are. */
  Path api() throws IOException {
    return jars().stream()
        .filter(BundleFolder::isApi)
        .findFirst()
        .orElseThrow(
            () ->
                StartFailures.because(
                    "gatehouse-api is missing from " + root + ". Unpack the distribution again"));
  }

  /** All but the API, whose classes come from the class path. */
  List<Path> core() throws IOException {
    return Stream.concat(
            jars().stream().filter(jar -> !isApi(jar)),
            Stream.of(root.resolve("embed/gatehouse-application.jar")))
        .toList();
  }

  Path demo() {
    return root.resolve("demo/gatehouse-demo.jar");
  }

  private List<Path> jars() throws IOException {
    try (Stream<Path> files = Files.list(root)) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
  }

  private static boolean isApi(Path jar) {
    return String.valueOf(jar.getFileName()).startsWith("gatehouse-api");
  }
}
