package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.internal.jar.ManifestCompleter;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.jar.PackJar;
import dev.gatehouse.extensions.internal.link.ExitGuard;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/** Installs and resolves jars as isolated bundles. It runs none of their code. */
final class Installer implements AutoCloseable {
  private final BundleContext context;
  private final Path scratch;
  private final PackResolver resolution;
  private final ServiceRegistration<?> hooks;
  private final ServiceRegistration<?> exitGuard;
  private final AtomicLong serial = new AtomicLong();

  Installer(BundleContext context, Path scratch, VisibilityRules isolation) {
    this.context = context;
    this.scratch = scratch;
    resolution =
        new PackResolver(
            context.getBundle(Constants.SYSTEM_BUNDLE_ID).adapt(FrameworkWiring.class), isolation);
    String[] types = {
      ResolverHookFactory.class.getName(),
      FindHook.class.getName(),
      EventListenerHook.class.getName()
    };
    hooks = context.registerService(types, isolation, null);
    exitGuard =
        context.registerService(WeavingHook.class, new ExitGuard(VisibilityRules::isPack), null);
  }

  /** The framework keeps a copy of its own, so the jar's file may change afterwards. */
  Bundle install(PackJar jar) {
    if (jar.name().startsWith("dev.gatehouse.")
        && hostBundles().anyMatch(host -> jar.name().equals(host.getSymbolicName()))) {
      throw new PackFailure(jar.name(), "It has the name of a part of the host, which is no pack");
    }
    try {
      return installBundle(jar);
    } catch (BundleException | IOException | RuntimeException e) {
      throw new PackFailure(
          jar.name(),
          "It cannot be installed: " + Objects.requireNonNullElse(e.getCause(), e).getMessage());
    }
  }

  void resolve(List<Bundle> bundles) {
    resolution.require(bundles);
  }

  private Bundle installBundle(PackJar jar) throws IOException, BundleException {
    long number = serial.incrementAndGet();
    Path wrapped = scratch.resolve("wrapped-" + number + ".jar");
    try {
      if (jar.incomplete()) {
        ManifestCompleter.complete(jar, apiPackages(), wrapped);
      }
      try (InputStream in = Files.newInputStream(jar.incomplete() ? wrapped : jar.file())) {
        return context.installBundle(VisibilityRules.LOCATION_PREFIX + number, in);
      }
    } finally {
      Files.deleteIfExists(wrapped);
    }
  }

  private Stream<Bundle> hostBundles() {
    return Stream.of(context.getBundles()).filter(bundle -> !VisibilityRules.isPack(bundle));
  }

  private List<String> apiPackages() {
    return hostBundles()
        .map(bundle -> bundle.adapt(BundleRevision.class))
        .flatMap(host -> host.getDeclaredCapabilities(BundleRevision.PACKAGE_NAMESPACE).stream())
        .map(VisibilityRules::nameOf)
        .filter(name -> VisibilityRules.isApi(name) || ManifestCompleter.isOfFramework(name))
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    hooks.unregister();
    exitGuard.unregister();
  }
}
