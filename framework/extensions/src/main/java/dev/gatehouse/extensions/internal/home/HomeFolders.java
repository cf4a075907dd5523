package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.extensions.internal.deploy.Deployments;
import dev.gatehouse.extensions.internal.jar.JarInspector;
import dev.gatehouse.extensions.internal.runtime.WaitingChanges;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.DesiredStore;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.Host;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The two watched folders: {@code extensions} for jars, and {@code conf/extensions} for settings.
 */
public final class HomeFolders {
  static final Caller CALLER = Caller.system("folder");

  private final Path jars;
  private final SeenHomeFiles memory;
  private final Deployments deployments;
  private final DeploymentLog deploymentLog;
  private final SettingsFolder settings;
  private final FolderDeployer arrivals;
  private final FolderUndeployer departures;

  public HomeFolders(
      Host host,
      SeenHomeFiles memory,
      JarInspector inspector,
      Deployments deployments,
      WaitingChanges waitingChanges,
      DesiredStore store,
      DeploymentLog deploymentLog)
      throws IOException {
    this.memory = memory;
    this.deployments = deployments;
    this.deploymentLog = deploymentLog;
    jars = folder(host.home().resolve("extensions"));
    settings =
        new SettingsFolder(
            folder(host.home().resolve("conf/extensions")), deployments, memory, deploymentLog);
    arrivals =
        new FolderDeployer(
            host.scratch(), inspector, deployments, waitingChanges, settings, memory);
    departures = new FolderUndeployer(deployments, store, arrivals, memory, deploymentLog);
  }

  private static Path folder(Path path) throws IOException {
    return Files.isDirectory(path) ? path : Files.createDirectories(path);
  }

  /**
   * Catches up with what happened while the host was down. A removed pack is not started again; a
   * replaced one is, so that it still serves if its successor is bad.
   */
  public void start(Runnable startStoredPacks) throws IOException {
    Instant began = Instant.now();
    memory.load();
    Map<String, FileStamp> files = FileStamp.ofAll(jars);
    departures.scan(files, true);
    startStoredPacks.run();
    settings.scan(true);
    arrivals.scan(files, true);
    deployments.retryFailed(CALLER, memory.id(), began);
    memory.forgetOtherHomes();
  }

  /** For a safe start, which leaves whatever has changed in the folders to the next one. */
  public void startUnwatched() {
    memory.load();
  }

  public void scan() throws IOException {
    try {
      arrivals.scan(FileStamp.ofAll(jars), false);
      departures.scan(FileStamp.ofAll(jars), false);
    } finally {
      settings.scan(false);
    }
  }

  /** Takes up a pack's settings file now, because its jar is about to be deployed. */
  public void readSettings(String pack) {
    settings.readNow(pack);
  }

  /** What is wrong with a pack's files. */
  public List<String> problems(String pack) {
    return Stream.of(settings.problem(pack), departures.problem(pack))
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Calls the listener as soon as the system reports a change among the jars, until the result is
   * closed. Where it reports none, as on a network drive, the regular scans still find them.
   */
  public AutoCloseable watch(Runnable listener) {
    try {
      WatchService watcher = jars.getFileSystem().newWatchService();
      try {
        jars.register(
            watcher, StandardWatchEventKinds.ENTRY_CREATE, StandardWatchEventKinds.ENTRY_MODIFY);
      } catch (IOException e) {
        watcher.close();
        throw e;
      }
      DaemonThreads.create("gatehouse-folder-events", () -> relay(watcher, listener)).start();
      return watcher;
    } catch (IOException e) {
      deploymentLog.warn("The system cannot watch " + jars + ", so it is only polled: " + e);
      return () -> {};
    }
  }

  private static void relay(WatchService watcher, Runnable listener) {
    try {
      while (true) {
        WatchKey key = watcher.take();
        key.pollEvents();
        key.reset();
        listener.run();
      }
    } catch (ClosedWatchServiceException | InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }
}
