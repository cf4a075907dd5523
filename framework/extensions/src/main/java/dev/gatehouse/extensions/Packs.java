package dev.gatehouse.extensions;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Deploys packs on all nodes. A change is tried on this node, stored, and then followed by the
 * others. Whoever offers these methods must let only administrators change anything.
 */
@ProviderType
public interface Packs {
  /** The largest jar that is accepted. */
  long MAX_JAR_BYTES = 128L << 20;

  /**
   * Whether a jar would resolve and link beside the deployed packs.
   *
   * @param problems empty if it would
   */
  record PackVerification(
      String name,
      @Nullable String version,
      @Nullable String checksum,
      boolean resolves,
      List<String> problems) {}

  /** A thread that keeps a stopped version's classes in memory. */
  record StrayThread(String pack, String version, String thread) {}

  /**
   * A stopped version whose classes are still in memory after a full garbage collection.
   *
   * @param holders what is likely to hold them, in words
   */
  record UncollectedVersion(String pack, String version, Instant stoppedAt, List<String> holders) {}

  /** All packs by name, as this node sees them. It answers while the database is away. */
  List<PackStatus> list();

  PackStatus get(String name);

  /**
   * Installs or updates a pack. It returns once this node serves it, or once it is known to wait
   * for something.
   *
   * @param fileName names a jar whose manifest does not
   * @param force overrides a refusal by the link check or the trial, or for a dropped choice
   * @throws GatehouseException {@code PACK_REJECTED} with the cause; nothing has changed
   */
  PackStatus deploy(Caller caller, Path jar, @Nullable String fileName, boolean force);

  default PackStatus deploy(Caller caller, Path jar, @Nullable String fileName) {
    return deploy(caller, jar, fileName, false);
  }

  /**
   * Starts a pack as a shadow run; see {@link Rehearsals}.
   *
   * @param className the authorizer to try, if the pack leaves a doubt
   */
  PackStatus deployShadow(
      Caller caller, Path jar, @Nullable String fileName, @Nullable String className);

  /** Removes a pack and its history, but not its settings. A conflict if another pack needs it. */
  void undeploy(Caller caller, String name);

  /** Returns to the version that served before the present one, and undoes its promotion. */
  PackStatus rollback(Caller caller, String name);

  /** Resolves a jar without running any of its code. */
  PackVerification verify(Path jar, @Nullable String fileName);

  /**
   * Sets and removes settings, by swapping the pack for a copy that has the new ones.
   *
   * @throws GatehouseException {@code PACK_REJECTED} if it does not start with them
   */
  void changeSettings(
      Caller caller, String name, Map<String, String> set, Set<String> remove, boolean force);

  List<StrayThread> strayThreads();

  /** If any stopped version may be left, this pauses the JVM for a full garbage collection. */
  List<UncollectedVersion> uncollectedVersions();
}
