package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.jar.JarFiles;
import dev.gatehouse.extensions.internal.jar.JarInspector;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.host.state.SharedState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jars by checksum: in the database for all nodes, and in a folder of this node's own. */
public final class JarStore {
  private static final Logger LOG = LoggerFactory.getLogger(JarStore.class);

  private final SharedState shared;
  private final JarInspector inspector;
  private final Path folder;
  private final AtomicReference<@Nullable PackJar> justChecked = new AtomicReference<>();

  public JarStore(SharedState shared, JarInspector inspector, Path folder) {
    this.shared = shared;
    this.inspector = inspector;
    this.folder = folder;
  }

  /** Makes a checked jar available to {@link #open} on this node. */
  public void keep(PackJar jar) {
    new SecretKeys(shared).remember(jar);
    try {
      Files.copy(jar.file(), local(jar.checksum()), StandardCopyOption.REPLACE_EXISTING);
      justChecked.set(jar.at(local(jar.checksum())));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot copy " + jar.fileName() + " to " + folder, e);
    }
  }

  /** Fetches the jar if need be, and checks it as this node's trust store and Java demand. */
  public PackJar open(Release release) {
    PackJar known = justChecked.getAndSet(null);
    if (known != null
        && known.checksum().equals(release.checksum())
        && known.name().equals(release.name())) {
      return known;
    }
    Path file = local(release.checksum());
    try {
      if (!holds(file, release)) {
        Files.deleteIfExists(file);
        if (!shared.getFile(storedName(release.checksum()), file) || !holds(file, release)) {
          throw new IOException("it is missing from the database, or damaged there");
        }
      }
    } catch (IOException e) {
      throw new PackFailure(
          release.name(), "Its jar cannot be read (" + e.getMessage() + "): deploy it again");
    }
    return inspector.inspect(file, release.fileName(), release.name());
  }

  void share(String checksum) {
    shared.putFile(storedName(checksum), local(checksum));
  }

  void unshare(String checksum) {
    try {
      shared.deleteFile(storedName(checksum));
    } catch (GatehouseException e) {
      LOG.warn("The unused jar {} stays in the database: {}", checksum, e.getMessage());
    }
  }

  /** Deletes this node's copies of all other jars. A running version has a copy of its own. */
  public void keepOnly(Set<String> checksums) {
    justChecked.set(null);
    Set<Path> wanted = checksums.stream().map(this::local).collect(Collectors.toSet());
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        if (file.toString().endsWith(".jar") && !wanted.contains(file)) {
          Files.delete(file);
        }
      }
    } catch (IOException e) {
      LOG.warn("Cannot delete unused jars in {}: {}", folder, e.toString());
    }
  }

  private static boolean holds(Path file, Release release) throws IOException {
    return Files.exists(file) && JarFiles.checksum(file).equals(release.checksum());
  }

  private Path local(String checksum) {
    return folder.resolve(checksum + ".jar");
  }

  private static String storedName(String checksum) {
    return "pack-" + checksum;
  }
}
