package dev.gatehouse.launcher.backup;

import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.home.Installation;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Loads the store from the distribution's bundles as plain jars, so that nothing else starts. */
final class StoreTools {
  private StoreTools() {}

  /** The loader stays open, as the process ends with the command. */
  static DatabaseTools load() throws IOException {
    Installation installation = Installation.current();
    List<URL> jars = new ArrayList<>();
    for (Path jar : installation.bundles()) {
      jars.add(jar.toUri().toURL());
    }
    ClassLoader loader =
        new URLClassLoader(jars.toArray(URL[]::new), StoreTools.class.getClassLoader());
    return ServiceLoader.load(DatabaseTools.class, loader)
        .findFirst()
        .orElseThrow(
            () ->
                new CommandFailure(
                    Exit.FAILED,
                    "The store is missing from "
                        + installation.root()
                        + ". Unpack the distribution again"));
  }
}
