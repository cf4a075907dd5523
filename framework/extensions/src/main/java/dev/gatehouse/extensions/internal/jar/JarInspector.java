package dev.gatehouse.extensions.internal.jar;

import dev.gatehouse.extensions.Packs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** Reads a jar from end to end, and refuses one that is damaged, too new or not trusted. */
public final class JarInspector {

  private static final int DEFAULT_PRIORITY = 100;

  private final @Nullable TrustStore trust;

  /** With a null trust store, signatures are not looked at. */
  public JarInspector(@Nullable TrustStore trust) {
    this.trust = trust;
  }

  /**
   * Checks a file that nobody writes to any more.
   *
   * @throws PackFailure naming the pack as well as the file allows
   */
  public PackJar inspect(Path file, String fileName) {
    return inspect(file, fileName, PackNames.ofFile(fileName));
  }

  /** The same, with the name that the pack gets if its manifest has none. */
  public PackJar inspect(Path file, String fileName, String otherwise) {
    String name = Objects.requireNonNullElse(PackNames.declared(file), otherwise);
    try {
      requireWithinLimit(name, fileName, Files.size(file));
      String flaw = outerFlaw(file);
      if (flaw != null) {
        throw new PackFailure(name, fileName + flaw);
      }
      try (JarFile jar = new JarFile(file.toFile(), trust != null)) {
        Manifest manifest = Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new);
        name = nameOf(manifest.getMainAttributes(), fileName, otherwise);
        return read(jar, manifest, file, fileName, name);
      }
    } catch (PackFailure failure) {
      throw failure;
    } catch (NoSuchFileException e) {
      throw new PackFailure(name, "There is no file " + file.toAbsolutePath());
    } catch (SecurityException e) {
      throw new PackFailure(name, fileName + " was changed after signing: " + e.getMessage());
    } catch (IOException | RuntimeException e) {
      throw new PackFailure(name, fileName + " is damaged (" + e.getMessage() + "): copy it again");
    }
  }

  /** Refuses a file by its size alone, before anything is copied. */
  public static void requireWithinLimit(String pack, String fileName, long size) {
    if (size > Packs.MAX_JAR_BYTES) {
      throw new PackFailure(
          pack, fileName + " is larger than the limit of " + (Packs.MAX_JAR_BYTES >> 20) + " MiB");
    }
  }

  private static @Nullable String outerFlaw(Path file) throws IOException {
    long size = Files.size(file);
    if (size == 0) {
      return " is empty: copy it again";
    }

    if (!JarFiles.startsAsZip(file)) {
      return " is not a jar file";
    }
    return JarFiles.isWhole(file) ? null : " is truncated or only half copied: copy it again";
  }

  private static String nameOf(Attributes headers, String fileName, String otherwise) {
    String declared = PackNames.declared(headers);
    if (declared != null && !PackNames.isValid(declared)) {
      throw new PackFailure(
          otherwise,
          "The name in the manifest of "
              + fileName
              + " must be 1 to 200 letters, digits, dots, dashes or underscores");
    }
    return declared != null ? declared : otherwise;
  }

  private PackJar read(JarFile jar, Manifest manifest, Path file, String fileName, String name)
      throws IOException {
    Attributes headers = manifest.getMainAttributes();
    if (headers.getValue(Constants.FRAGMENT_HOST) != null) {
      throw new PackFailure(name, "It is a fragment (Fragment-Host), which cannot be a pack");
    }
    boolean plain = headers.getValue(Constants.BUNDLE_SYMBOLICNAME) == null;
    JarContents contents =
        new JarContents(name, plain, plain ? null : headers.getValue(Constants.BUNDLE_CLASSPATH));
    List<JarEntry> entries = jar.stream().filter(entry -> !entry.isDirectory()).toList();
    for (JarEntry entry : entries) {
      contents.read(jar, entry);
    }
    contents.requireThisJava(jar);
    if (trust != null) {
      trust.requireWhollySigned(name, manifest, entries);
    }
    if (plain && contents.classes().isEmpty()) {
      throw new PackFailure(name, fileName + " has neither classes nor OSGi headers");
    }
    return new PackJar(
        file,
        fileName,
        JarFiles.checksum(file),
        name,
        plain ? PackNames.plainVersion(headers, fileName) : bundleVersion(name, headers),
        priority(name, headers),
        plain,
        plain
            || headers.getValue(Constants.BUNDLE_MANIFESTVERSION) == null
            || contents.needsCompleting()
            || new ImportHeader(headers, contents.classes(), contents.embedded()).needMending(),
        contents.classes(),
        contents.embedded(),
        contents.libraries());
  }

  private static String bundleVersion(String name, Attributes headers) {
    String text = headers.getValue(Constants.BUNDLE_VERSION);
    try {
      return Version.parseVersion(text).toString();
    } catch (IllegalArgumentException e) {
      throw new PackFailure(
          name, "Bundle-Version must look like 1.2.0 or 1.2.0.SNAPSHOT, not \"" + text + "\"");
    }
  }

  private static int priority(String name, Attributes headers) {
    String text = headers.getValue("Gatehouse-Priority");
    try {
      return text == null ? DEFAULT_PRIORITY : Integer.parseInt(text.strip());
    } catch (NumberFormatException e) {
      throw new PackFailure(
          name, "Gatehouse-Priority must be a whole number, not \"" + text + "\"");
    }
  }
}
