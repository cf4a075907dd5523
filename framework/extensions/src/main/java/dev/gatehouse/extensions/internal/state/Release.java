package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.host.Caller;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One jar of a pack, and how it came.
 *
 * @param folderOf the node in whose folder it was found, or null if it was uploaded
 * @param forced whether the operator has overridden its trial, or rolled back to it
 */
public record Release(
    String name,
    String version,
    String checksum,
    String fileName,
    int priority,
    @Nullable String folderOf,
    String by,
    Instant at,
    boolean forced) {

  public static Release of(PackJar jar, Caller caller, @Nullable String folderOf) {
    return new Release(
        jar.name(),
        jar.version(),
        jar.checksum(),
        jar.fileName(),
        jar.priority(),
        folderOf,
        caller.name(),
        Instant.now(),
        false);
  }

  public Release withForced(boolean next) {
    return new Release(name, version, checksum, fileName, priority, folderOf, by, at, next);
  }

  /** The words for the audit log. */
  public String describe() {
    return "version " + version + ", file " + fileName + ", sha256 " + checksum;
  }
}
