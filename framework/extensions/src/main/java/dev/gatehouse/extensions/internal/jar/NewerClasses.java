package dev.gatehouse.extensions.internal.jar;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * A jar's classes that are compiled for a later Java than the host's. Libraries hold such classes
 * and use them only where they can run, so only those that the author's code needs are a fault.
 */
final class NewerClasses {
  private static final int CLASS_VERSION_OFFSET = 44;
  private static final int MAX_CLASS_BYTES = 1 << 24;

  private final int runs = Runtime.version().feature();
  private final Map<String, Integer> versions = new TreeMap<>();

  void note(String className, int classFileVersion) {
    if (classFileVersion - CLASS_VERSION_OFFSET > runs) {
      versions.put(className, classFileVersion);
    }
  }

  /**
   * The author's code is taken to be the classes that use the API, and those of the same packages
   * that they lead to.
   *
   * @param own the jar's own classes by name
   */
  void requireUnused(String pack, JarFile jar, Map<String, JarEntry> own) throws IOException {
    if (versions.isEmpty()) {
      return;
    }
    if (!own.isEmpty() && versions.keySet().containsAll(own.keySet())) {
      throw refusal(pack, new TreeMap<>(own).firstKey());
    }
    Map<String, Set<String>> uses = new TreeMap<>();
    for (Map.Entry<String, JarEntry> file : own.entrySet()) {
      uses.put(file.getKey(), namesIn(jar, file.getValue()));
    }
    Set<String> seen = new HashSet<>();
    for (Map.Entry<String, Set<String>> user : uses.entrySet()) {
      if (user.getValue().stream().anyMatch(name -> name.startsWith(JarContents.API))) {
        follow(pack, user.getKey(), JarContents.packageOf(user.getKey()), uses, seen);
      }
    }
  }

  private void follow(
      String pack, String className, String home, Map<String, Set<String>> uses, Set<String> seen) {
    if (versions.containsKey(className)) {
      throw refusal(pack, className);
    }
    if (JarContents.packageOf(className).equals(home) && seen.add(className)) {
      uses.getOrDefault(className, Set.of()).forEach(used -> follow(pack, used, home, uses, seen));
    }
  }

  private static Set<String> namesIn(JarFile jar, JarEntry entry) throws IOException {
    try (InputStream in = jar.getInputStream(entry)) {
      return new ConstantPool(in.readNBytes(MAX_CLASS_BYTES)).classNames();
    } catch (IllegalArgumentException | IndexOutOfBoundsException unreadable) {
      return Set.of();
    }
  }

  private PackFailure refusal(String pack, String className) {
    int version = versions.getOrDefault(className, 0);
    return new PackFailure(
        pack,
        "%s is compiled for Java %s (class file version %s), but the host runs Java %s: compile it with --release %s, or use an earlier release of its library"
            .formatted(className, version - CLASS_VERSION_OFFSET, version, runs, runs));
  }
}
