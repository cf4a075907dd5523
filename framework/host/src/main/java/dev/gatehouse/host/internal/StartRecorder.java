package dev.gatehouse.host.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;
import org.slf4j.LoggerFactory;

/**
 * Notes what the host runs with, whether the launcher or an application started it. A command that
 * only borrows the core bundles never gets this far, and so leaves the note as it is.
 */
@Component(immediate = true)
public final class StartRecorder {
  @Activate
  public StartRecorder(
      BundleContext context,
      @Reference Host host,
      @Reference(target = "(osgi.condition.id=" + Host.CORE_STARTED + ")") Condition coreStarted)
      throws IOException {
    List<String> given =
        PackSettings.split(Objects.toString(context.getProperty(Host.GIVEN_KEYS), ""));
    LastStart now = LastStart.ofThisProcess(host.home(), host.settings(), given);
    // Only if it changed, as the disk may be full.
    if (!now.equals(LastStart.read(host.home()))) {
      now.write(host.home());
    }
  }

  /** Refuses a start that would ignore what has just been restored. */
  static void compareWithLast(Path home, Settings settings) throws IOException {
    LastStart last = LastStart.read(home);
    DatabaseName named = DatabaseName.of(settings);
    if (last == null || last.database().equals(named)) {
      return;
    }
    Path embedded = home.resolve("data/gatehouse.mv.db");
    if (last.restored() && Files.exists(embedded)) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          ("A backup was restored to " + embedded + ", but db.url names " + named)
              + ". Run 'gatehouse move-database' to put the backup there, or unset db.url."
              + " To use that database as it is, move the file away");
    }
    if (!last.database().address().equals(named.address())) {
      LoggerFactory.getLogger(StartRecorder.class)
          .warn(
              "This home last used {}, and now uses {}. No data is carried over{}",
              last.database(),
              named,
              last.database().embedded() ? ": 'gatehouse move-database' does that" : "");
    }
  }
}
