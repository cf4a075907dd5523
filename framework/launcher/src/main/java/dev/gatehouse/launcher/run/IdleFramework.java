package dev.gatehouse.launcher.run;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.embed.internal.HostFramework;
import dev.gatehouse.embed.internal.LaunchOptions;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.launcher.log.HostLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.osgi.framework.BundleContext;
import org.slf4j.LoggerFactory;

/**
 * A throw-away framework with the host's bundles installed and none started: no home, no database.
 */
public final class IdleFramework {
  private IdleFramework() {}

  /** The work gets the system bundle's context and a folder for temporary files. */
  public static <T> T with(BiFunction<BundleContext, Path, T> work) throws IOException {
    Path scratch = Files.createTempDirectory("gatehouse");
    try {
      // There is no log file, and the caller reports in its own words.
      ((Logger) LoggerFactory.getLogger(HostLog.FILE_ONLY)).setLevel(Level.OFF);
      try (HostFramework framework =
          new HostFramework(LaunchOptions.offline(scratch, Installation.current().root()))) {
        return work.apply(framework.install(), scratch);
      }
    } catch (GatehouseException e) {
      throw new CommandFailure(Exit.FAILED, String.valueOf(e.getMessage()));
    } finally {
      Folders.delete(scratch);
    }
  }
}
