package dev.gatehouse.it.launcher;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import aQute.bnd.osgi.Domain;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.launcher.home.Installation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.Test;

/** Holds the built bundles to the direction in which they may depend on each other. */
public class LayersIT {
  /** A bundle may use those of a lower layer only. */
  private static final Map<String, Integer> LAYERS =
      Map.of(
          "api",
          0,
          "host",
          1,
          "extensions",
          2,
          "store",
          2,
          "users",
          3,
          "catalog",
          3,
          "excel",
          4,
          "sync",
          4,
          "web",
          5,
          "console",
          5);

  private static final List<String> RELEASES = List.of("1.0.0", "1.1.0");
  private static final String OURS = "dev.gatehouse.";

  @Test
  public void dependenciesRunOneWay() throws IOException {
    Map<String, Domain> core = core();
    assertEquals(LAYERS.keySet(), core.keySet());
    Map<String, String> exporters = new HashMap<>();
    core.forEach(
        (name, bundle) ->
            bundle.getExportPackage().keySet().forEach(exported -> exporters.put(exported, name)));
    core.forEach(
        (name, bundle) -> {
          for (String imported : bundle.getImportPackage().keySet()) {
            String exporter = exporters.get(imported);
            if (imported.startsWith(OURS) && !name.equals(exporter)) {
              assertTrue(
                  name + " must not use " + imported,
                  exporter != null && LAYERS.get(exporter) < LAYERS.get(name));
            }
          }
        });
  }

  @Test
  public void onlyOurOwnVersionedInterfacesAreExported() throws IOException {
    core()
        .forEach(
            (name, bundle) ->
                bundle
                    .getExportPackage()
                    .forEach(
                        (exported, attributes) -> {
                          assertTrue(
                              name + " exports " + exported,
                              exported.startsWith(OURS) && !exported.contains(".internal"));
                          assertTrue(
                              exported + " has the version " + attributes.getVersion(),
                              RELEASES.contains(attributes.getVersion()));
                        }));
  }

  @Test
  public void onlyTheStoreUsesMyBatisAndOnlyTheWebBundleJetty() throws IOException {
    core()
        .forEach(
            (name, bundle) -> {
              for (String imported : bundle.getImportPackage().keySet()) {
                assertTrue(
                    name + " uses " + imported,
                    name.equals("store") || !imported.startsWith("org.apache.ibatis"));
                assertTrue(
                    name + " uses " + imported,
                    name.equals("web") || !imported.startsWith("org.eclipse.jetty"));
                assertFalse(
                    name + " uses " + imported,
                    name.equals("extensions") && imported.endsWith(".sql"));
              }
            });
  }

  @Test
  public void theApiTheDemoAndTheSamplesNeedOnlyWhatAnyPackSees() throws IOException {
    Path root = Distribution.built().root();
    List<Path> jars = new ArrayList<>(Folders.files(root.resolve("samples")));
    jars.addAll(
        List.of(
            root.resolve("sdk/gatehouse-api.jar"),
            root.resolve("bundles/demo/gatehouse-demo.jar")));
    for (Path jar : jars) {
      Domain.domain(jar.toFile())
          .getImportPackage()
          .forEach(
              (imported, attributes) ->
                  assertTrue(
                      jar.getFileName() + " needs " + imported,
                      imported.matches(
                              "(dev\\.gatehouse\\.api|org\\.osgi|org\\.slf4j|javax?|org\\.ietf|org\\.w3c|org\\.xml)\\b.*")
                          || (!imported.startsWith(OURS)
                              && "optional".equals(attributes.get("resolution:")))));
    }
  }

  private static Map<String, Domain> core() throws IOException {
    Map<String, Domain> core = new HashMap<>();
    for (Path jar : new Installation(Distribution.built().root()).bundles()) {
      Domain bundle = Domain.domain(jar.toFile());
      String name = bundle.getBundleSymbolicName().getKey();
      if (name.startsWith(OURS)) {
        core.put(name.substring(OURS.length()), bundle);
      }
    }
    return core;
  }
}
