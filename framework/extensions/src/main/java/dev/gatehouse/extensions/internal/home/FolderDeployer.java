package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.deploy.Deployments;
import dev.gatehouse.extensions.internal.jar.JarFiles;
import dev.gatehouse.extensions.internal.jar.JarInspector;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.runtime.WaitingChanges;
import dev.gatehouse.extensions.internal.state.SettingsPatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Deploys the jars that are new or changed in the watched folder. */
final class FolderDeployer {
  /** A whole jar is taken at once. One that is not gets this long to go on growing. */
  private static final Duration COPYING = Duration.ofSeconds(1);

  private record Arrival(PackJar jar, FileStamp stamp, java.nio.file.attribute.FileTime modified) {}

  private final Path scratch;
  private final JarInspector inspector;
  private final Deployments deployments;
  private final WaitingChanges waitingChanges;
  private final SettingsFolder settings;
  private final SeenHomeFiles memory;
  private final Map<String, FileStamp> handled = new HashMap<>();
  private final Set<String> again = new HashSet<>();
  private final SettleTimer<String> settleTimer = new SettleTimer<>();

  FolderDeployer(
      Path scratch,
      JarInspector inspector,
      Deployments deployments,
      WaitingChanges waitingChanges,
      SettingsFolder settings,
      SeenHomeFiles memory) {

    this.scratch = scratch;
    this.inspector = inspector;
    this.deployments = deployments;
    this.waitingChanges = waitingChanges;
    this.settings = settings;
    this.memory = memory;
  }

  /** Whether the file has been dealt with in this state. */
  boolean isHandled(String fileName, FileStamp stamp) {
    return stamp.equals(handled.get(fileName));
  }

  /** Makes the next scan take the file as new. */
  void lookAgain(String fileName) {
    handled.remove(fileName);
    again.add(fileName);
  }

  /** The pack that a file is meant to be, however damaged it is. */
  String packOf(Path file) {
    String fileName = file.getFileName().toString();
    String declared = PackNames.declared(file);
    String stem = PackNames.ofFile(fileName);
    return declared != null
        ? declared
        : memory.jars().stream()
            .filter(jar -> PackNames.ofFile(jar.fileName()).equals(stem))
            .max(Comparator.comparing(jar -> jar.fileName().equals(fileName)))
            .map(SeenHomeFiles.Jar::pack)
            .orElseGet(() -> deployments.packOfFile(fileName));
  }

  void scan(Map<String, FileStamp> files, boolean atStart) throws IOException {
    handled.keySet().retainAll(files.keySet());
    settleTimer.keepOnly(files.keySet());
    List<Arrival> arrivals = new ArrayList<>();
    List<Path> copies = new ArrayList<>();
    try {
      for (Map.Entry<String, FileStamp> file : files.entrySet()) {
        if (FileStamp.isFinalName(file.getKey(), ".jar")
            && !isHandled(file.getKey(), file.getValue())) {
          Path copy = scratch.resolve("arrival-" + copies.size() + ".jar");
          copies.add(copy);
          Stream.ofNullable(examine(file.getKey(), file.getValue(), copy, atStart))
              .forEach(arrivals::add);
        }
      }
      deployAll(arrivals, files);
    } finally {
      for (Path copy : copies) {
        Files.deleteIfExists(copy);
      }
    }
  }

  private @Nullable Arrival examine(String fileName, FileStamp stamp, Path copy, boolean atStart)
      throws IOException {
    Path file = stamp.file();
    boolean settled = settleTimer.hasLasted(fileName, stamp, COPYING) || atStart;
    String checksum = "";
    try {
      JarInspector.requireWithinLimit(PackNames.ofFile(fileName), fileName, stamp.size());
      if (!settled && !JarFiles.isWhole(file)) {
        return null;
      }
      Files.copy(file, copy, java.nio.file.StandardCopyOption.REPLACE_EXISTING);
      checksum = JarFiles.checksum(copy);
      if (!stamp.equals(FileStamp.of(file)) || isOldNews(fileName, stamp, checksum, atStart)) {
        return null;
      }
      PackJar jar = inspector.inspect(copy, fileName, deployments.packOfFile(fileName));
      return new Arrival(jar, stamp, Files.getLastModifiedTime(file));
    } catch (NoSuchFileException gone) {
      return null;
    } catch (IOException | PackFailure e) {
      if (settled) {
        String reason =
            e instanceof PackFailure f ? f.reason() : fileName + " cannot be read: " + e;
        String pack = packOf(file);
        deployments.refuse(HomeFolders.CALLER, new PackFailure(pack, reason), fileName);
        remember(new SeenHomeFiles.Jar(fileName, checksum, pack), stamp, false);
      }
      return null;
    }
  }

  /** Whether the file holds what it held before, and nobody has copied it there again. */
  private boolean isOldNews(String fileName, FileStamp stamp, String checksum, boolean atStart) {
    SeenHomeFiles.Jar inherited = memory.inherited(checksum);
    if (inherited != null) {
      remember(new SeenHomeFiles.Jar(fileName, checksum, inherited.pack()), stamp, false);
      return true;
    }
    FileStamp before = handled.get(fileName);
    boolean old =
        !again.contains(fileName)
            && (atStart || (before != null && before.written().equals(stamp.written())))
            && memory.jars().stream()
                .anyMatch(
                    jar -> jar.fileName().equals(fileName) && jar.checksum().equals(checksum));
    if (old) {
      handled.put(fileName, stamp);
    }
    return old;
  }

  /** Of files for one pack that arrive together, the highest version that starts is taken. */
  private void deployAll(List<Arrival> arrivals, Map<String, FileStamp> files) {
    arrivals.sort(
        Comparator.comparing((Arrival arrival) -> PackNames.osgiVersion(arrival.jar().version()))
            .thenComparing(Arrival::modified)
            .reversed());
    Set<String> taken = new HashSet<>();
    for (Arrival arrival : arrivals) {
      PackJar jar = arrival.jar();
      boolean deployed;
      WaitingChanges.Claim claim =
          waitingChanges.claim(jar.name(), () -> isOvertaken(arrival, files));
      try (claim) {
        deployed = !taken.contains(jar.name()) && deploy(jar);
      }
      if (deployed) {
        taken.add(jar.name());
      }
      remember(
          new SeenHomeFiles.Jar(jar.fileName(), jar.checksum(), jar.name()),
          arrival.stamp(),
          deployed);
    }
  }

  /** Whether its file has gone since the scan, or another whole jar of its pack has come. */
  private boolean isOvertaken(Arrival arrival, Map<String, FileStamp> scanned) {
    Path own = arrival.stamp().file();
    try {
      for (FileStamp now : FileStamp.ofAll(Objects.requireNonNull(own.getParent())).values()) {
        String fileName = now.file().getFileName().toString();
        if (FileStamp.isFinalName(fileName, ".jar")
            && !now.equals(scanned.get(fileName))
            && packOf(now.file()).equals(arrival.jar().name())
            && JarFiles.isWhole(now.file())
            && !JarFiles.checksum(now.file()).equals(arrival.jar().checksum())) {
          return true;
        }
      }
      return Files.notExists(own);
    } catch (IOException stillChanging) {
      return false;
    }
  }

  private boolean deploy(PackJar jar) {
    settings.readNow(jar.name());
    SettingsPatch outstanding = settings.outstanding(jar.name());
    boolean deployed =
        deploy(jar, outstanding)
            || (!outstanding.equals(SettingsPatch.NONE) && deploy(jar, SettingsPatch.NONE));
    settings.lookAgain(jar.name());
    return deployed;
  }

  private boolean deploy(PackJar jar, SettingsPatch patch) {
    try {
      return deployments.deploy(HomeFolders.CALLER, jar, memory.id(), patch, false);
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.UNAVAILABLE) {
        throw e;
      }
      if (!(e instanceof PackFailure)) {
        // Only a rejection has been stored already.
        deployments.refuse(
            HomeFolders.CALLER,
            new PackFailure(jar.name(), "It cannot be stored: " + e.getMessage()),
            jar.fileName());
      }
      return false;
    }
  }

  /**
   * Notes a file as dealt with. If it used to be another pack, that pack has lost its file only
   * once the newcomer has been deployed.
   */
  private void remember(SeenHomeFiles.Jar seen, FileStamp stamp, boolean deployed) {
    memory.editJars(
        jars -> {
          jars.removeIf(
              jar -> jar.fileName().equals(seen.fileName()) && jar.pack().equals(seen.pack()));
          jars.replaceAll(
              jar ->
                  deployed && jar.fileName().equals(seen.fileName())
                      ? new SeenHomeFiles.Jar(
                          FolderUndeployer.OVERWRITTEN + jar.fileName(), jar.checksum(), jar.pack())
                      : jar);
          jars.add(seen);
        });
    handled.put(seen.fileName(), stamp);
    again.remove(seen.fileName());
  }
}
