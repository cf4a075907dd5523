package dev.gatehouse.extensions.internal.jar;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Constants;

/** Completes the headers and layout of a jar that the framework could not run as it is. */
public final class ManifestCompleter {
  private static final String FRAMEWORK = "org.osgi.framework";
  private static final List<String> LOGGING =
      List.of("org.slf4j", "org.slf4j.event", "org.slf4j.helpers", "org.slf4j.spi");

  private ManifestCompleter() {}

  /**
   * Writes a copy with whole headers.
   *
   * @param apiPackages imported outright, so that a copy of them inside the jar is never used
   */
  public static void complete(PackJar jar, Collection<String> apiPackages, Path target)
      throws IOException {
    Files.copy(jar.file(), target, StandardCopyOption.REPLACE_EXISTING);
    try (FileSystem zip = FileSystems.newFileSystem(target)) {
      Path path = zip.getPath(JarFile.MANIFEST_NAME);
      Manifest manifest = new Manifest();
      if (Files.exists(path)) {
        manifest.read(new ByteArrayInputStream(Files.readAllBytes(path)));
      }
      Attributes headers = manifest.getMainAttributes();
      headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
      headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
      if (jar.plain()) {
        describePlain(jar, headers);
      }
      ImportHeader imports = new ImportHeader(headers, jar.classes(), jar.embedded());
      if (headers.getValue(Constants.BUNDLE_CLASSPATH) == null) {
        moveClassesToRoot(zip);
        headers.putValue(Constants.BUNDLE_CLASSPATH, classPath(jar));
      }
      List<String> ofHost = new ArrayList<>(apiPackages);
      if (!mayUseFramework(jar, headers)) {
        ofHost.removeIf(ManifestCompleter::isOfFramework);
      }
      if (!configuresOwnLog(jar, zip)) {
        ofHost.addAll(LOGGING);
      }
      headers.putValue(Constants.IMPORT_PACKAGE, imports.with(ofHost));
      dropSignatures(Files.createDirectories(zip.getPath("META-INF")));
      try (OutputStream out = Files.newOutputStream(path)) {
        manifest.write(out);
      }
    }
  }

  /**
   * A pack gets all of these packages or none. A library that finds {@code FrameworkUtil}, as Log4j
   * looks for it, takes the others for granted.
   */
  public static boolean isOfFramework(String packageName) {
    return (packageName + ".").startsWith(FRAMEWORK + ".");
  }

  /**
   * Where bnd has found no use of it, libraries had best not see it, and act as on a class path.
   */
  private static boolean mayUseFramework(PackJar jar, Attributes headers) {
    return jar.plain()
        || !String.valueOf(headers.getValue("Tool")).startsWith("Bnd")
        || String.valueOf(headers.getValue(Constants.IMPORT_PACKAGE)).contains("org.osgi.")
        || Stream.concat(jar.classes().stream(), jar.embedded().stream())
            .anyMatch(ManifestCompleter::isOfFramework);
  }

  private static void describePlain(PackJar jar, Attributes headers) {
    headers.putValue(Constants.BUNDLE_SYMBOLICNAME, jar.name());
    headers.putValue(Constants.BUNDLE_VERSION, PackNames.osgiVersion(jar.version()).toString());
    headers.remove(new Attributes.Name(Constants.IMPORT_PACKAGE));
    headers.remove(new Attributes.Name(Constants.BUNDLE_CLASSPATH));
    headers.putValue(Constants.DYNAMICIMPORT_PACKAGE, "*");
  }

  private static String classPath(PackJar jar) {
    return Stream.concat(Stream.of("."), jar.libraries().stream().map(JarContents::withoutLayout))
        .distinct()
        .collect(Collectors.joining(","));
  }

  /** Listings and component descriptions are looked for at the root, so the files move there. */
  private static void moveClassesToRoot(FileSystem zip) throws IOException {
    for (String folder : JarContents.CLASS_FOLDERS) {
      Path classes = zip.getPath(folder);
      try (Stream<Path> files = Files.isDirectory(classes) ? Files.walk(classes) : Stream.empty()) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Path moved = classes.relativize(file).toAbsolutePath();
          Files.createDirectories(moved.getParent());
          Files.move(file, moved, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  private static boolean configuresOwnLog(PackJar jar, FileSystem zip) {
    return Stream.of("org.slf4j.LoggerFactory", "ch.qos.logback.classic.Logger")
            .allMatch(name -> jar.classes().contains(name) || jar.embedded().contains(name))
        && Files.exists(zip.getPath("logback.xml"));
  }

  /** They have been checked if that is asked for, and no longer fit this copy. */
  private static void dropSignatures(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(one -> JarContents.isSignature(one.toString())).toList()) {
        Files.delete(file);
      }
    }
  }
}
