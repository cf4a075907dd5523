package dev.gatehouse.embed.internal;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.felix.framework.BundleWiringImpl;
import org.apache.felix.framework.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.wiring.BundleWiring;

/**
 * Gives each pack a {@link PackClassLoader} as it resolves, before Felix would make a loader of its
 * own. Felix has no hook for this, so the field is set directly; if a later Felix lacks it, the
 * host does not start.
 */
final class PackClassLoaders implements BundleActivator, SynchronousBundleListener {
  /** How the extensions bundle begins the location of every pack. */
  private static final String PACK_LOCATION = "pack:";

  private final Logger log;
  private final Field loaderField;
  private final Map<Bundle, PackClassLoader> loaders = new ConcurrentHashMap<>();
  private final Set<String> jdkPackages =
      ModuleLayer.boot().modules().stream()
          .filter(module -> module.getName().matches("(java|jdk)\\..*"))
          .flatMap(module -> module.getPackages().stream())
          .collect(Collectors.toSet());

  PackClassLoaders(Logger log) {
    this.log = log;
    try {
      loaderField = BundleWiringImpl.class.getDeclaredField("m_classLoader");
      loaderField.setAccessible(true);
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException("Gatehouse needs the Felix that it is shipped with", e);
    }
  }

  @Override
  public void start(BundleContext context) {
    context.addBundleListener(this);
  }

  @Override
  public void stop(BundleContext context) {
    loaders.values().forEach(PackClassLoader::closeJars);
    loaders.clear();
  }

  @Override
  public void bundleChanged(BundleEvent event) {
    Bundle bundle = event.getBundle();
    if (event.getType() == BundleEvent.RESOLVED
        && bundle.getLocation().startsWith(PACK_LOCATION)
        && bundle.adapt(BundleWiring.class) instanceof BundleWiringImpl wiring) {
      equip(bundle, wiring);
    } else if (event.getType() == BundleEvent.UNINSTALLED && loaders.containsKey(bundle)) {
      loaders.remove(bundle).closeJars();
    }
  }

  private void equip(Bundle bundle, BundleWiringImpl wiring) {
    // Felix makes its loader under this lock.
    synchronized (wiring) {
      try {
        if (loaderField.get(wiring) == null) {
          PackClassLoader loader = new PackClassLoader(wiring, jdkPackages, log);
          loaderField.set(wiring, loader);
          loaders.put(bundle, loader);
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("The field was made accessible", e);
      }
    }
  }
}
