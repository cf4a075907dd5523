package dev.gatehouse.extensions.internal.runtime;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;

/** What a version offers to other packs, and what its components would take from them. */
public final class PackOffers {
  private final Bundle bundle;
  private final ComponentInspector components;

  PackOffers(Bundle bundle, ComponentInspector components) {
    this.bundle = bundle;
    this.components = components;
  }

  /** Whether it exports packages, which others may wire to as late as their first use. */
  public boolean includePackages() {
    BundleWiring wiring = bundle.adapt(BundleWiring.class);
    return wiring != null && !wiring.getCapabilities(BundleRevision.PACKAGE_NAMESPACE).isEmpty();
  }

  /** Whether a component of the other refers to a kind of service offered here, bound or not. */
  public boolean areWantedBy(PackVersion other) {
    return other.offers().components.referenced(false).stream().anyMatch(this::include);
  }

  /** Whether its services would make Declarative Services restart a component of the other. */
  public boolean wouldRestart(PackVersion other) {
    return other.offers().components.referenced(true).stream().anyMatch(this::include);
  }

  private boolean include(String type) {
    ServiceReference<?>[] own = bundle.getRegisteredServices();
    return own != null
        && Stream.of(own)
            .anyMatch(
                one -> List.of((String[]) one.getProperty(Constants.OBJECTCLASS)).contains(type));
  }
}
