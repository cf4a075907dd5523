package dev.gatehouse.embed.internal;

import dev.gatehouse.embed.internal.bridge.HostControl;
import dev.gatehouse.host.Host;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.apache.felix.framework.Felix;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/**
 * What the class path and the bundles must see as the same classes. Bundles see nothing else of the
 * class path, so the application's libraries and Gatehouse's never meet.
 */
final class SharedPackages implements ResolverHook {
  /** Written out, as an application's build may have merged the jars. A test holds it to them. */
  static final List<String> LIBRARIES =
      List.of(
          "org.slf4j;org.slf4j.event;org.slf4j.helpers;org.slf4j.spi;version=2.0.20",
          "org.slf4j;org.slf4j.helpers;version=1.7.36",
          "org.jspecify.annotations;version=1.0.1",
          "org.osgi.service.component;version=1.5.1",
          "org.osgi.service.component.propertytypes;version=1.5.0",
          "org.osgi.service.component.runtime;org.osgi.service.component.runtime.dto;version=1.5.0",
          "org.osgi.service.log;version=1.5.0",
          "org.osgi.service.log.admin;version=1.0.0",
          "org.osgi.util.function;version=1.2.0",
          "org.osgi.util.promise;version=1.3.0");

  private final Attributes api;
  private final Map<String, Version> ofApplication = new TreeMap<>();

  SharedPackages(Path apiBundle, List<Class<?>> applicationTypes) throws IOException {
    try (JarFile jar = new JarFile(apiBundle.toFile(), false)) {
      api = jar.getManifest().getMainAttributes();
    }
    for (Class<?> type : applicationTypes) {
      if (!isSharedAnyway(type)) {
        requireVisible(type);
        ofApplication.put(type.getPackageName(), version(type.getPackage()));
      }
    }
  }

  private static boolean isSharedAnyway(Class<?> type) {
    return type.getClassLoader() == null
        || type.getClassLoader() == ClassLoader.getPlatformClassLoader()
        || type.getPackageName().matches("(dev\\.gatehouse\\.api|org\\.slf4j)(\\..*)?");
  }

  private static void requireVisible(Class<?> type) {
    boolean visible;
    try {
      visible = Class.forName(type.getName(), false, Felix.class.getClassLoader()) == type;
    } catch (ClassNotFoundException e) {
      visible = false;
    }
    if (!visible || type.getPackageName().isEmpty()) {
      throw StartFailures.because(
          "Packs cannot be given "
              + type.getName()
              + ". Put it in a named package, where the class loader of gatehouse-embed finds it");
    }
  }

  /** bnd asks for a range of versions if the pack was built against a jar that states one. */
  private static Version version(Package of) {
    String stated = String.valueOf(of.getImplementationVersion());
    return Version.parseVersion(stated.replaceFirst("(?s)^(\\d{1,9}(\\.\\d{1,9}){0,2})?.*", "$1"));
  }

  /** The system bundle's exports. */
  String exports() {
    List<String> exports = new ArrayList<>(LIBRARIES);
    exports.add(api.getValue(Constants.EXPORT_PACKAGE));
    exports.add(HostControl.class.getPackageName());
    ofApplication.forEach(
        (name, version) ->
            exports.add(name + ";version=" + version + ";" + Host.OF_APPLICATION + "=true"));
    return String.join(",", exports);
  }

  /** Must run before any bundle resolves. */
  void install(BundleContext system) throws IOException, BundleException {
    ResolverHookFactory hooks = triggers -> this;
    system.registerService(ResolverHookFactory.class, hooks, null);

    // A pack may require the API as a bundle, so one of that name passes the packages on.
    Manifest manifest = new Manifest();
    Attributes headers = manifest.getMainAttributes();
    headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    for (String name :
        List.of(
            Constants.BUNDLE_MANIFESTVERSION,
            Constants.BUNDLE_SYMBOLICNAME,
            Constants.BUNDLE_VERSION)) {
      headers.putValue(name, api.getValue(name));
    }
    headers.putValue(Constants.REQUIRE_BUNDLE, "system.bundle;visibility:=reexport");
    ByteArrayOutputStream jar = new ByteArrayOutputStream();
    new JarOutputStream(jar, manifest).close();
    system.installBundle("gatehouse-api", new ByteArrayInputStream(jar.toByteArray())).start();
  }

  /** The application's packages are for packs alone: the host keeps its own Jackson, for one. */
  @Override
  public void filterMatches(
      BundleRequirement requirement, Collection<BundleCapability> candidates) {
    if (!requirement.getRevision().getBundle().getLocation().startsWith("pack:")) {
      candidates.removeIf(candidate -> candidate.getAttributes().containsKey(Host.OF_APPLICATION));
    }
  }

  @Override
  public void filterResolvable(Collection<BundleRevision> candidates) {}

  @Override
  public void filterSingletonCollisions(
      BundleCapability singleton, Collection<BundleCapability> collisions) {}

  @Override
  public void end() {}
}
