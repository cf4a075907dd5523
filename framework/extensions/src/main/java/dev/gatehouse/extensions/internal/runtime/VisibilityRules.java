package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.extensions.redirect.JdkCalls;
import dev.gatehouse.host.Host;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.service.ListenerHook;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Who sees whose packages and services. Packs see the API, OSGi, logging, the JDK and the packs in
 * force; the host never wires to a pack. This keeps order, and is no sandbox.
 */
final class VisibilityRules
    implements ResolverHookFactory, ResolverHook, FindHook, EventListenerHook {
  static final String LOCATION_PREFIX = "pack:";

  private static final String API = "dev.gatehouse.api";

  private final Map<String, PackVersion> instances = new ConcurrentHashMap<>();

  static boolean isApi(String name) {
    return name.equals(API) || name.startsWith(API + ".");
  }

  static boolean isPack(Bundle bundle) {
    return bundle.getLocation().startsWith(LOCATION_PREFIX);
  }

  void add(PackVersion instance) {
    instances.put(instance.bundle().getLocation(), instance);
  }

  void remove(String location) {
    instances.remove(location);
  }

  @Nullable PackVersion instanceOf(Bundle bundle) {
    return instances.get(bundle.getLocation());
  }

  /** Whether the bundle may be wired to the capability. */
  boolean mayWire(Bundle consumer, BundleCapability capability) {
    Bundle provider = capability.getRevision().getBundle();
    if (!isPack(provider)) {
      return !isPack(consumer) || isOffered(provider, capability);
    }
    PackVersion from = instanceOf(consumer);
    PackVersion to = instanceOf(provider);
    boolean visible = consumer.equals(provider) || (from != null && to != null && from.sees(to));
    return visible && !isApi(nameOf(capability));
  }

  private static boolean isOffered(Bundle provider, BundleCapability capability) {
    String name = nameOf(capability);
    boolean system = provider.getBundleId() == Constants.SYSTEM_BUNDLE_ID;
    return switch (capability.getNamespace()) {
      case BundleRevision.PACKAGE_NAMESPACE ->
          isOffered(name)
              || capability.getAttributes().containsKey(Host.OF_APPLICATION)
              || (system && !name.startsWith("dev.gatehouse."));
      case BundleRevision.BUNDLE_NAMESPACE -> system || isApi(name);
      case BundleRevision.HOST_NAMESPACE -> false;
      default -> true;
    };
  }

  /** The database drivers that the host registers are among its libraries. */
  private static boolean isOffered(String name) {
    return isApi(name)
        || name.equals(JdkCalls.class.getPackageName())
        || (name.startsWith("org.osgi.") && !name.startsWith("org.osgi.service.jdbc"))
        || name.startsWith("org.slf4j")
        || name.startsWith("org.jspecify.");
  }

  static String nameOf(BundleCapability capability) {
    return String.valueOf(capability.getAttributes().get(capability.getNamespace()));
  }

  private boolean maySee(BundleContext context, ServiceReference<?> service) {
    Bundle provider = service.getBundle();
    Bundle consumer;
    try {
      consumer = context.getBundle();
    } catch (IllegalStateException stopped) {
      return false;
    }
    if (provider == null) {
      return false;
    }
    if (!isPack(provider)) {
      return !isPack(consumer)
          || service.getProperty(Host.OF_APPLICATION) != null
          || Stream.of((String[]) service.getProperty(Constants.OBJECTCLASS))
              .anyMatch(VisibilityRules::isOffered);
    }
    boolean published = service.getProperty(PackServices.PUBLISHED) != null;
    PackVersion to = instanceOf(provider);
    if (to == null) {
      return false;
    }
    if (!isPack(consumer)) {
      return published && to.isLive();
    }
    // Versions that start together need each other before any of them is published.
    PackVersion from = instanceOf(consumer);
    return from != null && from.sees(to) && published != from.startedWith(to);
  }

  @Override
  public void find(
      BundleContext context,
      @Nullable String name,
      @Nullable String filter,
      boolean allServices,
      Collection<ServiceReference<?>> references) {
    references.removeIf(reference -> !maySee(context, reference));
  }

  @Override
  public void event(
      ServiceEvent event, Map<BundleContext, Collection<ListenerHook.ListenerInfo>> listeners) {
    // Whoever saw a service come must see it go, whatever has changed since.
    if (event.getType() != ServiceEvent.UNREGISTERING) {
      listeners.keySet().removeIf(context -> !maySee(context, event.getServiceReference()));
    }
  }

  @Override
  public ResolverHook begin(Collection<BundleRevision> triggers) {
    return this;
  }

  @Override
  public void filterMatches(
      BundleRequirement requirement, Collection<BundleCapability> candidates) {
    candidates.removeIf(candidate -> !mayWire(requirement.getRevision().getBundle(), candidate));
  }

  @Override
  public void filterSingletonCollisions(
      BundleCapability singleton, Collection<BundleCapability> collisions) {
    // Even a singleton starts beside its predecessor.
    collisions.removeIf(
        other ->
            isPack(singleton.getRevision().getBundle()) || isPack(other.getRevision().getBundle()));
  }

  @Override
  public void filterResolvable(Collection<BundleRevision> candidates) {}

  @Override
  public void end() {}
}
