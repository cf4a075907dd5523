package dev.gatehouse.extensions.internal.jvm;

import java.security.Provider;
import java.security.Security;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets each version have its own security provider of one name. The JVM's list holds a router under
 * that name, which hands each version the algorithms of its own provider.
 */
public final class SecurityProviders {
  private static final Logger LOG = LoggerFactory.getLogger(SecurityProviders.class);

  private final CallingPackFinder callers;

  SecurityProviders(CallingPackFinder callers) {
    this.callers = callers;
  }

  /** As {@link Security#insertProviderAt}. */
  public synchronized int insert(Provider provider, int position) {
    Bundle caller = callers.find();
    if (caller == null) {
      return Security.insertProviderAt(provider, position);
    }
    Provider present = Security.getProvider(provider.getName());
    if (present == null) {
      LOG.info(
          "Pack {} adds the security provider {} to the whole JVM, until it stops",
          caller.getSymbolicName(),
          provider.getName());
      Router router = new Router(provider, callers);
      router.providers.put(caller, provider);
      return Security.insertProviderAt(router, position);
    }
    if (present instanceof Router router
        && router.providers.putIfAbsent(caller, provider) == null) {
      Provider[] all = Security.getProviders();
      for (int at = 0; at < all.length; at++) {
        if (all[at] == router) {
          return at + 1;
        }
      }
    }
    return -1;
  }

  /** Takes away only the caller's own. */
  public synchronized void remove(String name) {
    Bundle caller = callers.find();
    if (caller != null && Security.getProvider(name) instanceof Router router) {
      withdraw(router, caller);
    } else {
      Security.removeProvider(name);
    }
  }

  /** Null where the caller could add its own, for most code adds one only if there is none. */
  public @Nullable Provider get(String name) {
    Provider present = Security.getProvider(name);
    if (!(present instanceof Router router)) {
      return present;
    }
    Bundle caller = callers.find();
    if (caller == null) {
      return router;
    }
    Provider own = router.providers.get(caller);
    if (own != null) {
      return own;
    }
    return router.providers.entrySet().stream()
            .anyMatch(
                other ->
                    CallingPackFinder.areOfOnePack(caller, other.getKey())
                        || hasOwnCopy(caller, other.getValue().getClass()))
        ? null
        : router;
  }

  private static boolean hasOwnCopy(Bundle bundle, Class<?> type) {
    try {
      return bundle.loadClass(type.getName()) != type;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  synchronized void release(Bundle version, ClassLoader loader) {
    for (Provider provider : Security.getProviders()) {
      if (provider instanceof Router router) {
        withdraw(router, version);
      } else if (provider.getClass().getClassLoader() == loader) {
        // It was added by reflection.
        Security.removeProvider(provider.getName());
      }
    }
  }

  private static void withdraw(Router router, Bundle version) {
    router.providers.remove(version);
    if (router.providers.isEmpty()) {
      Security.removeProvider(router.getName());
    }
  }

  private static final class Router extends Provider {
    private static final long serialVersionUID = 1L;

    /** Oldest first, so that a version which is then rejected never serves the host. */
    private final transient Map<Bundle, Provider> providers = new ConcurrentSkipListMap<>();

    private final transient CallingPackFinder callers;

    Router(Provider first, CallingPackFinder callers) {
      super(first.getName(), first.getVersionStr(), first.getInfo());
      this.callers = callers;
    }

    private @Nullable Provider forCaller() {
      Bundle caller = providers.size() > 1 ? callers.find() : null;
      Provider own = caller == null ? null : providers.get(caller);
      return own != null ? own : providers.values().stream().findFirst().orElse(null);
    }

    @Override
    public @Nullable Service getService(String type, String algorithm) {
      Provider provider = forCaller();
      return provider == null ? null : provider.getService(type, algorithm);
    }

    @Override
    public Set<Service> getServices() {
      Provider provider = forCaller();
      return provider == null ? Set.of() : provider.getServices();
    }
  }
}
