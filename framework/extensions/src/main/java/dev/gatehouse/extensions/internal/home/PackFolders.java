package dev.gatehouse.extensions.internal.home;

import dev.gatehouse.api.module.PackFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;

/** Gives each pack the folder of its name. A pack's name is always a plain file name. */
public final class PackFolders implements ServiceFactory<PackFolder> {
  private final Path root;

  public PackFolders(Path home) {
    root = home.resolve("pack-data");
  }

  @Override
  public PackFolder getService(Bundle pack, ServiceRegistration<PackFolder> registration) {
    Path folder = root.resolve(pack.getSymbolicName());
    return () -> {
      try {
        return Files.createDirectories(folder);
      } catch (IOException e) {
        throw new UncheckedIOException("The pack's folder " + folder + " cannot be made", e);
      }
    };
  }

  @Override
  public void ungetService(
      Bundle pack, ServiceRegistration<PackFolder> registration, PackFolder folder) {}
}
