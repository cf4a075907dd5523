package dev.gatehouse.it.compatibility;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import aQute.bnd.service.diff.Type;
import dev.gatehouse.it.Distribution;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.Test;

/** Holds the Java API, SDK and test kit to the release, by bnd's baselining. */
public class JavaBaselineIT {
  @Test
  public void theApiIsKeptAndAChangedPackageHasAHigherVersion() throws Exception {
    assertEquals(List.of(), breaks("gatehouse-api.jar", ""));
  }

  @Test
  public void theSdkIsKept() throws Exception {
    assertEquals(List.of(), breaks("gatehouse-client.jar", "dev.gatehouse.client"));
  }

  @Test
  public void theTestKitIsKept() throws Exception {
    assertEquals(List.of(), breaks("gatehouse-testkit.jar", "dev.gatehouse.testkit"));
  }

  /** A jar that is no bundle does not say what is public, so its package is named. */
  private static List<String> breaks(String name, String publicPackage) throws Exception {
    List<String> breaks = new ArrayList<>();
    try (Jar released = jar(Release.distribution(), name, publicPackage);
        Jar current = jar(Distribution.built(), name, publicPackage);
        Processor reporter = new Processor()) {
      Set<Baseline.Info> packages =
          new Baseline(reporter, new DiffPluginImpl()).baseline(current, released, null);
      assertTrue(
          "Nothing was compared",
          packages.stream().anyMatch(each -> each.packageDiff.getChildren().size() > 1));
      for (Baseline.Info each : packages) {
        collect("", each.packageDiff, breaks);
        if (each.mismatch && publicPackage.isEmpty()) {
          breaks.add(each.packageName + " needs @Version " + each.suggestedVersion);
        }
      }
    }
    return breaks;
  }

  private static void collect(String within, Diff diff, List<String> breaks) {
    if (diff.getType() == Type.VERSION
        || (diff.getDelta() != Delta.MAJOR && diff.getDelta() != Delta.REMOVED)) {
      return;
    }
    String path = within + " " + diff.getName();
    int before = breaks.size();
    if (diff.getDelta() == Delta.MAJOR) {
      diff.getChildren().forEach(child -> collect(path, child, breaks));
    }
    if (breaks.size() == before) {
      List<String> added =
          diff.getChildren().stream()
              .filter(child -> child.getDelta() == Delta.ADDED)
              .map(Diff::getName)
              .toList();
      breaks.add(diff.getDelta() + path + (added.isEmpty() ? "" : " gained " + added));
    }
  }

  private static Jar jar(Distribution distribution, String name, String publicPackage)
      throws Exception {
    Jar jar = new Jar(distribution.root().resolve("sdk").resolve(name).toFile());
    if (!publicPackage.isEmpty()) {
      jar.getManifest()
          .getMainAttributes()
          .putValue("Export-Package", publicPackage + ";version=1");
    }
    return jar;
  }
}
