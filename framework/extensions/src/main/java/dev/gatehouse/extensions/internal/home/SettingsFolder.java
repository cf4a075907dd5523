package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.internal.deploy.Deployments;
import dev.gatehouse.extensions.internal.jar.PackNames;
import dev.gatehouse.extensions.internal.state.DeploymentLog;
import dev.gatehouse.extensions.internal.state.SettingsPatch;
import dev.gatehouse.host.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Turns each edit of a file in {@code conf/extensions} into a change of the shared settings. */
final class SettingsFolder {
  private static final String ENDING = ".properties";

  /** An editor writes a file in several steps. */
  private static final Duration SAVING = Duration.ofMillis(150);

  private final Path folder;
  private final Deployments deployments;
  private final SeenHomeFiles memory;
  private final DeploymentLog deploymentLog;
  private final Map<String, Optional<FileStamp>> handled = new HashMap<>();
  private final SettleTimer<String> settleTimer = new SettleTimer<>();
  private final Map<String, Map<String, String>> refused = new HashMap<>();
  private final Map<String, String> problems = new ConcurrentHashMap<>();

  SettingsFolder(
      Path folder, Deployments deployments, SeenHomeFiles memory, DeploymentLog deploymentLog) {
    this.folder = folder;
    this.deployments = deployments;
    this.memory = memory;
    this.deploymentLog = deploymentLog;
  }

  @Nullable String problem(String pack) {
    return problems.get(pack);
  }

  synchronized void scan(boolean atStart) throws IOException {
    Set<String> packs = new TreeSet<>(memory.settings().keySet());
    packs.addAll(problems.keySet());
    Map<String, FileStamp> files = files();
    packs.addAll(files.keySet());
    for (String pack : packs) {
      FileStamp stamp = files.get(pack);
      Duration wait = stamp == null || stamp.size() == 0 ? SettleTimer.REMOVAL : SAVING;
      if (settleTimer.hasLasted(pack, stamp, wait) || atStart) {
        takeUp(pack, stamp);
      }
    }
    settleTimer.keepOnly(packs);
  }

  /** Takes up the pack's file without the usual wait, because its jar has just arrived. */
  synchronized void readNow(String pack) {
    FileStamp stamp;
    try {
      stamp = files().get(pack);
    } catch (IOException reportedByEachScan) {
      return;
    }
    if (stamp != null && stamp.size() != 0) {
      takeUp(pack, stamp);
    }
  }

  /** The edit that the serving version refused, which may be meant for the next one. */
  synchronized SettingsPatch outstanding(String pack) {
    Map<String, String> values = refused.get(pack);
    return values == null ? SettingsPatch.NONE : patchTo(pack, values);
  }

  /** Makes the next scan read the file again. */
  synchronized void lookAgain(String pack) {
    if (refused.containsKey(pack)) {
      handled.remove(pack);
    }
  }

  private void takeUp(String pack, @Nullable FileStamp stamp) {
    if (Optional.ofNullable(stamp).equals(handled.get(pack))) {
      return;
    }
    refused.remove(pack);
    try {
      apply(pack, stamp == null ? Map.of() : TextFiles.readProperties(stamp.file()));
      problems.remove(pack);
    } catch (IOException e) {
      refuse(pack, e instanceof java.nio.file.FileSystemException ? e.toString() : e.getMessage());
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.UNAVAILABLE) {
        throw e;
      }
      refuse(pack, e.getMessage());
    }
    handled.put(pack, Optional.ofNullable(stamp));
  }

  private void apply(String pack, Map<String, String> values) {
    SettingsPatch patch = patchTo(pack, values);
    if (!patch.equals(SettingsPatch.NONE) && !memory.isInherited(pack, values)) {
      refused.put(pack, values);
      deployments.changeSettings(HomeFolders.CALLER, pack, patch, false);
      refused.remove(pack);
    }
    memory.putSettings(pack, values);
  }

  private void refuse(String pack, @Nullable String reason) {
    String problem = "The edit of conf/extensions/" + pack + ENDING + " was not applied. " + reason;
    problems.put(pack, problem);
    deploymentLog.warn(problem);
  }

  private SettingsPatch patchTo(String pack, Map<String, String> values) {
    return SettingsPatch.between(memory.settings().getOrDefault(pack, Map.of()), values);
  }

  /** The files by the name of their pack. */
  private Map<String, FileStamp> files() throws IOException {
    Map<String, FileStamp> files = new TreeMap<>();
    FileStamp.ofAll(folder)
        .forEach(
            (fileName, stamp) -> {
              if (FileStamp.isFinalName(fileName, ENDING)) {
                files.put(fileName.substring(0, fileName.length() - ENDING.length()), stamp);
              }
            });
    files.keySet().removeIf(pack -> !PackNames.isValid(pack));
    return files;
  }
}
