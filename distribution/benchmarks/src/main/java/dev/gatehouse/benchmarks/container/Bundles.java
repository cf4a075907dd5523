package dev.gatehouse.benchmarks.container;

import dev.gatehouse.benchmarks.container.bundles.StrategyPack;
import dev.gatehouse.benchmarks.rig.PackJars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleActivator;

/** Makes a bundle of one activator class. */
final class Bundles {
  private Bundles() {}

  /** Writes the jar beside the watched folder, and moves it in. Returns the time of the move. */
  static long drop(
      Class<? extends BundleActivator> activator, String name, int version, Path folder)
      throws IOException {
    Map<String, String> headers = new HashMap<>();
    headers.put("Bundle-SymbolicName", name);
    headers.put("Bundle-Version", version + ".0.0");
    headers.put("Bundle-Activator", activator.getName());
    String imports = "org.osgi.framework,org.osgi.util.tracker";
    if (activator == StrategyPack.class) {
      imports =
          "org.osgi.framework,dev.gatehouse.api.auth,dev.gatehouse.api.catalog,dev.gatehouse.api.module";
      // The newest pack's choice wins, as the newest service does in Karaf.
      headers.put("Gatehouse-Priority", Integer.toString(100 - version));
    }
    headers.put("Import-Package", imports);
    Path draft = PackJars.write(folder.resolveSibling("draft.jar"), headers, List.of(activator));
    long dropped = System.nanoTime();
    Files.move(draft, folder.resolve(name + ".jar"), StandardCopyOption.ATOMIC_MOVE);
    return dropped;
  }
}
