package dev.gatehouse.embed.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;

/** Installs the distribution's bundles where they lie. */
final class CoreBundles {
  private CoreBundles() {}

  /**
   * Returns the bundles in the order to start them: libraries first, and each after what it uses.
   */
  static List<Bundle> install(BundleContext context, List<Path> jars) {
    List<Bundle> bundles = new ArrayList<>();
    for (Path jar : jars) {
      try {
        Bundle bundle = context.installBundle("reference:" + jar.toFile().toURI().toASCIIString());
        if (bundle.getSymbolicName() == null) {
          throw StartFailures.because(
              jar
                  + " is not an OSGi bundle. Remove it; a JDBC driver belongs in the home's drivers folder");
        }
        if (bundle.getHeaders("").get(Constants.FRAGMENT_HOST) == null) {
          bundles.add(bundle);
        }
      } catch (BundleException e) {
        throw StartFailures.of(String.valueOf(jar.getFileName()), e);
      }
    }
    // One that does not resolve says why when it is started.
    context.getBundle().adapt(FrameworkWiring.class).resolveBundles(bundles);
    bundles.sort(Comparator.comparing(CoreBundles::isOurs));
    Set<Bundle> unvisited = new HashSet<>(bundles);
    List<Bundle> ordered = new ArrayList<>();
    bundles.forEach(bundle -> visit(bundle, unvisited, ordered));
    return ordered;
  }

  static boolean isOurs(Bundle bundle) {
    return bundle.getSymbolicName().startsWith("dev.gatehouse.");
  }

  private static void visit(Bundle bundle, Set<Bundle> unvisited, List<Bundle> ordered) {
    if (!unvisited.remove(bundle)) {
      return;
    }
    BundleWiring wiring = bundle.adapt(BundleWiring.class);
    if (wiring != null) {
      for (BundleWire wire : wiring.getRequiredWires(null)) {
        visit(wire.getProvider().getBundle(), unvisited, ordered);
      }
    }
    ordered.add(bundle);
  }
}
