package dev.gatehouse.extensions.internal.jar;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a jar's entries and its libraries' to their ends, and collects the names of the classes.
 */
final class JarContents {
  static final String API = "dev.gatehouse.api.";

  /** Where Spring Boot's jars and web archives keep their own classes. */
  static final List<String> CLASS_FOLDERS = List.of("BOOT-INF/classes/", "WEB-INF/classes/");

  private static final Pattern LIBRARY = Pattern.compile("((BOOT|WEB)-INF/)?lib/[^/]+\\.jar");
  private static final Pattern SIGNATURE =
      Pattern.compile("(?i)/?META-INF/[^/]+\\.(SF|RSA|DSA|EC)");
  private static final int MAX_ENTRIES = 200_000;
  private static final long MAX_UNPACKED_BYTES = 1L << 30;
  private static final String CLASS = ".class";

  private final String pack;
  private final @Nullable List<String> classPath;
  private final boolean plain;
  private final NewerClasses newer = new NewerClasses();
  private final Map<String, JarEntry> classes = new HashMap<>();
  private final Set<String> embedded = new HashSet<>();
  private final List<String> libraries = new ArrayList<>();
  private final byte[] buffer = new byte[1 << 16];
  private long room = MAX_UNPACKED_BYTES;
  private int entries;
  private boolean needsLayout;

  /**
   * Without a Bundle-ClassPath, the libraries are the jars in the usual folders; in a plain jar
   * they are all the jars inside.
   */
  JarContents(String pack, boolean plain, @Nullable String classPath) {
    this.plain = plain;
    this.pack = pack;
    this.classPath =
        classPath == null
            ? null
            : Stream.of(classPath.split("[,;]"))
                .map(item -> item.replaceAll("^[\\s\"/]+|[\\s\"/]+$", ""))
                .toList();
  }

  Set<String> classes() {
    return Set.copyOf(classes.keySet());
  }

  Set<String> embedded() {
    return Set.copyOf(embedded);
  }

  List<String> libraries() {
    return List.copyOf(libraries);
  }

  /** Whether it holds a copy of the API or slf4j, or files that the framework would not find. */
  boolean needsCompleting() {
    return needsLayout
        || (classPath == null && !libraries.isEmpty())
        || Stream.concat(classes.keySet().stream(), embedded.stream())
            .anyMatch(name -> name.startsWith(API) || name.equals("org.slf4j.LoggerFactory"));
  }

  void requireThisJava(JarFile jar) throws IOException {
    newer.requireUnused(pack, jar, classes);
  }

  static String packageOf(String className) {
    return className.substring(0, Math.max(0, className.lastIndexOf('.')));
  }

  static boolean isSignature(String path) {
    return SIGNATURE.matcher(path).matches();
  }

  /** The path without one of the {@link #CLASS_FOLDERS}. */
  static String withoutLayout(String path) {
    return CLASS_FOLDERS.stream()
        .filter(path::startsWith)
        .findFirst()
        .map(folder -> path.substring(folder.length()))
        .orElse(path);
  }

  void read(JarFile jar, JarEntry entry) throws IOException {
    String path = entry.getName();
    if (entry.getSize() > room) {
      throw tooLarge();
    }
    // Shading leaves libraries' signatures behind, with which the JDK refuses to read the jar.
    needsLayout |= isSignature(path) || (classPath == null && !withoutLayout(path).equals(path));
    try (InputStream in = jar.getInputStream(entry)) {
      if (read(in, onClassPath(path), name -> classes.put(name, entry)) != entry.getCrc()) {
        throw new IOException(path + " does not match its checksum");
      }
    }
    if (isLibrary(path)) {
      libraries.add(path);
      // Any bytes are a name in this encoding, and only the names of classes matter.
      try (ZipInputStream library =
          new ZipInputStream(jar.getInputStream(entry), StandardCharsets.ISO_8859_1)) {
        for (ZipEntry next = library.getNextEntry(); next != null; next = library.getNextEntry()) {
          read(library, next.getName(), embedded::add);
        }
      }
    }
  }

  private boolean isLibrary(String path) {
    if (classPath != null) {
      return classPath.contains(path);
    }
    return plain ? path.endsWith(".jar") : LIBRARY.matcher(withoutLayout(path)).matches();
  }

  /** The path without the folder of the class path that it lies in. */
  private String onClassPath(String path) {
    if (classPath == null) {
      return withoutLayout(path);
    }
    return classPath.stream()
        .filter(folder -> path.startsWith(folder + "/"))
        .findFirst()
        .map(folder -> path.substring(folder.length() + 1))
        .orElse(path);
  }

  /** Returns the checksum. */
  private long read(InputStream in, String path, Consumer<String> names) throws IOException {
    if (++entries > MAX_ENTRIES) {
      throw new PackFailure(pack, "It has more than the limit of " + MAX_ENTRIES + " entries");
    }
    int count = in.readNBytes(buffer, 0, buffer.length);
    ByteBuffer start = ByteBuffer.wrap(buffer);
    int version = count >= 8 && start.getInt() == 0xCAFEBABE ? start.getChar(6) : 0;
    CRC32 crc = new CRC32();
    for (; count > 0; count = in.readNBytes(buffer, 0, buffer.length)) {
      crc.update(buffer, 0, count);
      room -= count;
      if (room < 0) {
        throw tooLarge();
      }
    }
    if (path.endsWith(CLASS)
        && !path.startsWith("META-INF/")
        && !path.endsWith("module-info.class")) {
      String className = path.substring(0, path.length() - CLASS.length()).replace('/', '.');
      newer.note(className, version);
      names.accept(className);
    }
    return crc.getValue();
  }

  private PackFailure tooLarge() {
    return new PackFailure(pack, "It unpacks to more than the limit of 1 GiB");
  }
}
