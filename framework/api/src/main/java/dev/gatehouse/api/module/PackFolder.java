package dev.gatehouse.api.module;

import java.nio.file.Path;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A service that gives a pack a folder of its own on this node. The folder outlasts updates,
 * restarts and an undeploy. All versions of the pack share it, and two run at once during an update
 * or a shadow run, so none may lock a file for itself. In a test, a lambda stands in for it.
 */
@ConsumerType
@FunctionalInterface
public interface PackFolder {
  /**
   * The folder, which exists once this returns.
   *
   * @throws java.io.UncheckedIOException if it cannot be made
   */
  Path path();
}
