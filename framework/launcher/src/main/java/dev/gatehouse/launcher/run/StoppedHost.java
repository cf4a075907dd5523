package dev.gatehouse.launcher.run;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.embed.internal.HostFramework;
import dev.gatehouse.embed.internal.LaunchOptions;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.home.DatabaseGuard;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.launcher.log.HostLog;
import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Function;
import org.osgi.framework.BundleContext;

/** Lets a command use a stopped host's services, without starting its packs or opening its port. */
public final class StoppedHost {
  private StoppedHost() {}

  /**
   * Takes the home, starts the core bundles, runs the work and stops them again. Only the types of
   * the JDK and the API can be exchanged with them.
   */
  public static <T> T with(Home home, Function<BundleContext, T> work) throws IOException {
    if (!Files.isDirectory(home.data())) {
      throw new CommandFailure(
          Exit.USAGE, "No host has ever run in " + home.root() + ". Name the home with --home");
    }
    HomeLock lock = HomeLock.acquire(home);
    try (lock;
        HostFramework framework =
            new HostFramework(LaunchOptions.offline(home.root(), Installation.current().root()))) {
      DatabaseGuard.requireHostsDatabase(home);
      Folders.create(home.logs());
      HostLog.openQuietly(home.logs(), home.settings());
      return work.apply(framework.startCore());
    } catch (GatehouseException e) {
      throw new CommandFailure(Exit.FAILED, String.valueOf(e.getMessage()));
    }
  }
}
