package dev.gatehouse.extensions.internal.jar;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * A whole, readable jar that nobody else writes to.
 *
 * @param plain whether it lacks OSGi headers
 * @param incomplete whether it runs only as a copy that {@link ManifestCompleter} has completed
 * @param classes the names of its own classes
 * @param embedded the names of its libraries' classes
 * @param libraries the paths of the jars on its class path
 */
public record PackJar(
    Path file,
    String fileName,
    String checksum,
    String name,
    String version,
    int priority,
    boolean plain,
    boolean incomplete,
    Set<String> classes,
    Set<String> embedded,
    List<String> libraries) {

  /** The same jar, copied elsewhere. */
  public PackJar at(Path copy) {
    return new PackJar(
        copy,
        fileName,
        checksum,
        name,
        version,
        priority,
        plain,
        incomplete,
        classes,
        embedded,
        libraries);
  }
}
