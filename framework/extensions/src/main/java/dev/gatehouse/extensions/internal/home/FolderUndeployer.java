package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.deploy.Deployments;
import dev.gatehouse.extensions.internal.jar.JarFiles;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredState;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Undeploys the packs whose files have left the watched folder for good. */
final class FolderUndeployer {
  /** Marks the name of a file that now holds another pack. No real file's name starts so. */
  static final String OVERWRITTEN = "/";

  /** The longest that a copy in progress, which may be the successor, puts a removal off. */
  private static final Duration SLOW_COPY = Duration.ofMinutes(1);

  private final Deployments deployments;
  private final DesiredStore store;
  private final FolderDeployer arrivals;
  private final SeenHomeFiles memory;
  private final DeploymentLog deploymentLog;
  private final SettleTimer<SeenHomeFiles.Jar> absences = new SettleTimer<>();
  private final SettleTimer<String> copies = new SettleTimer<>();
  private final Map<SeenHomeFiles.Jar, Long> blockedAt = new HashMap<>();
  private final Map<String, String> problems = new ConcurrentHashMap<>();

  private final Map<SeenHomeFiles.Jar, Map<String, FileStamp>> lastSeenAmong = new HashMap<>();
  private Map<String, FileStamp> lastScan = Map.of();

  FolderUndeployer(
      Deployments deployments,
      DesiredStore store,
      FolderDeployer arrivals,
      SeenHomeFiles memory,
      DeploymentLog deploymentLog) {
    this.deployments = deployments;
    this.store = store;
    this.arrivals = arrivals;
    this.memory = memory;
    this.deploymentLog = deploymentLog;
  }

  @Nullable String problem(String pack) {
    return problems.get(pack);
  }

  void scan(Map<String, FileStamp> files, boolean atStart) {
    Map<String, FileStamp> unhandled = new TreeMap<>(files);
    unhandled.entrySet().removeIf(file -> arrivals.isHandled(file.getKey(), file.getValue()));
    boolean quiet = copies.hasLasted("", unhandled, SettleTimer.REMOVAL);
    List<SeenHomeFiles.Jar> gone =
        memory.jars().stream()
            .filter(jar -> !files.containsKey(jar.fileName()) || wasMistaken(jar))
            .toList();
    lastSeenAmong.keySet().retainAll(gone);
    gone.forEach(jar -> lastSeenAmong.putIfAbsent(jar, lastScan));
    lastScan = files;
    absences.keepOnly(gone);
    blockedAt.keySet().retainAll(gone);
    problems.keySet().retainAll(gone.stream().map(SeenHomeFiles.Jar::pack).toList());
    for (SeenHomeFiles.Jar jar : gone) {
      boolean due =
          atStart
              ? unhandled.entrySet().stream()
                  .filter(file -> FileStamp.isFinalName(file.getKey(), ".jar"))
                  .noneMatch(file -> arrivals.packOf(file.getValue().file()).equals(jar.pack()))
              : absences.hasLasted(
                  jar, null, quiet && !mayBeComing(jar, files) ? SettleTimer.REMOVAL : SLOW_COPY);
      if (due || wasMistaken(jar)) {
        depart(jar, files);
      }
    }
  }

  /** Whether the pack never served, and its file has since turned out to hold another. */
  private boolean wasMistaken(SeenHomeFiles.Jar jar) {
    List<SeenHomeFiles.Jar> all = memory.jars();
    return store.last().desired().pack(jar.pack()).current() == null
        && (jar.fileName().startsWith(OVERWRITTEN)
            || all.stream()
                .skip(all.indexOf(jar) + 1L)
                .anyMatch(later -> later.fileName().equals(jar.fileName())));
  }

  /** Whether a copy has begun since the file went, and has stalled without naming another pack. */
  private boolean mayBeComing(SeenHomeFiles.Jar gone, Map<String, FileStamp> files) {
    Collection<FileStamp> before = lastSeenAmong.getOrDefault(gone, Map.of()).values();
    for (FileStamp stamp : files.values()) {
      try {
        if (!before.contains(stamp) && JarFiles.isUnfinished(stamp.file())) {
          String named = PackNames.declared(stamp.file());
          if (named == null || named.equals(gone.pack())) {
            return true;
          }
        }
      } catch (IOException stillChanging) {
        return true;
      }
    }
    return false;
  }

  private void depart(SeenHomeFiles.Jar gone, Map<String, FileStamp> files) {
    List<SeenHomeFiles.Jar> others =
        memory.jars().stream()
            .filter(jar -> jar.pack().equals(gone.pack()) && files.containsKey(jar.fileName()))
            .toList();
    Long blocked = blockedAt.get(gone);
    if (others.isEmpty() && blocked != null && blocked == store.last().number()) {
      return;
    }
    try {
      deployments.fileRemoved(
          HomeFolders.CALLER,
          gone.pack(),
          gone.fileName().replace(OVERWRITTEN, ""),
          current -> {
            boolean leaves =
                others.isEmpty()
                    && (memory.id().equals(current.folderOf())
                        || current.checksum().equals(gone.checksum()));
            if (leaves) {
              requireChoicesTakenOver(gone, files);
            }
            return leaves;
          });
    } catch (GatehouseException e) {
      if (e.code() != ErrorCode.CONFLICT) {
        throw e;
      }
      String problem = "Its file was removed, but " + e.getMessage();
      problems.put(gone.pack(), problem);
      blockedAt.put(gone, store.last().number());
      deploymentLog.warn("Pack " + gone.pack() + ": " + problem);
      return;
    }
    if (store.read().desired().pack(gone.pack()).isAt(gone.checksum())
        && others.stream().noneMatch(jar -> jar.checksum().equals(gone.checksum()))) {
      others.forEach(jar -> arrivals.lookAgain(jar.fileName()));
    }
    memory.editJars(jars -> jars.remove(gone));
  }

  /**
   * A build that has lost its manifest goes by another name. It is meant as an update all the same,
   * so it must not lift the denials of the pack whose file it replaced.
   */
  private void requireChoicesTakenOver(SeenHomeFiles.Jar gone, Map<String, FileStamp> files) {
    DesiredState desired = store.last().desired();
    for (SeenHomeFiles.Jar next : memory.jars()) {
      if (files.containsKey(next.fileName()) && takesPlaceOf(next, gone)) {
        Map<String, String> dropped =
            desired.pack(gone.pack()).choicesBeyond(desired.pack(next.pack()).holds().keySet());
        if (!dropped.isEmpty()) {
          throw new GatehouseException(
              ErrorCode.CONFLICT,
              "it stays deployed: %s, which took its place, holds the pack %s, and that chooses no %s strategy. Check that jar's manifest, or undeploy %s"
                  .formatted(
                      next.fileName(),
                      next.pack(),
                      String.join(" or ", dropped.keySet()),
                      gone.pack()));
        }
      }
    }
  }

  private static boolean takesPlaceOf(SeenHomeFiles.Jar next, SeenHomeFiles.Jar gone) {
    String stem = PackNames.ofFile(next.fileName());
    return gone.fileName().equals(OVERWRITTEN + next.fileName())
        || (next.pack().equals(stem) && stem.equals(PackNames.ofFile(gone.fileName())));
  }
}
