package dev.gatehouse.extensions.internal.jvm;

import dev.gatehouse.extensions.redirect.JdkCalls;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;
import org.osgi.framework.hooks.weaving.WeavingHook;
import org.osgi.framework.hooks.weaving.WovenClass;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps apart what overlapping versions register with the JVM, and releases it when one stops. It
 * is a service, which {@link JdkCalls} looks up.
 */
public final class JvmRegistrations implements WeavingHook {
  private static final Logger LOG = LoggerFactory.getLogger(JvmRegistrations.class);

  /**
   * A version whose modules and components have stopped, and whose bundle is still installed.
   *
   * @param ownClasses the names of the classes outside its libraries
   * @param objects its modules and strategies
   * @param alone whether it used no other pack
   */
  public record StoppedVersion(
      Bundle bundle,
      ClassLoader loader,
      Set<String> ownClasses,
      Collection<?> objects,
      boolean alone) {}

  private final Predicate<Bundle> isPack;
  private final SecurityProviders providers;
  private final MBeanClaims mbeans;
  private final JvmDefaults defaults;
  private final CallRedirector redirector = new CallRedirector();
  private final Map<Bundle, Set<String>> loaded = new ConcurrentHashMap<>();

  public JvmRegistrations(Predicate<Bundle> isPack) {
    this.isPack = isPack;
    CallingPackFinder callers = new CallingPackFinder(isPack);
    providers = new SecurityProviders(callers);
    mbeans = new MBeanClaims(callers);
    defaults = new JvmDefaults(callers);
    JdkCaches.startTimeoutThread();
  }

  public SecurityProviders providers() {
    return providers;
  }

  public MBeanClaims mbeans() {
    return mbeans;
  }

  public JvmDefaults defaults() {
    return defaults;
  }

  @Override
  public void weave(WovenClass woven) {
    Bundle bundle = woven.getBundleWiring().getBundle();
    if (isPack.test(bundle)) {
      redirector.redirect(woven);
      Set<String> names = loaded.get(bundle);
      if (names != null) {
        names.add(woven.getClassName());
      }
    }
  }

  /** Runs before a version's own code. */
  public void prepare(Bundle version, ClassLoader loader) {
    loaded.put(version, ConcurrentHashMap.newKeySet());
    attempt(version, JdkCaches::initialiseLdap);
    JdbcDrivers.register(version.getSymbolicName(), loader);
  }

  /** Releases what it can. This runs the version's code, and may hang with it. */
  public void release(StoppedVersion version) {
    Bundle bundle = version.bundle();
    ClassLoader loader = version.loader();
    Set<String> names = loaded.remove(bundle);
    if (names == null) {
      // None of its code has run, and the loader may be the host's.
      return;
    }
    attempt(bundle, () -> JdkListCleaner.runShutdownHooks(loader));
    attempt(bundle, () -> openResources(version, names).forEach(one -> attempt(bundle, one)));
    attempt(bundle, () -> JdkListCleaner.endHttpClients(loader));
    attempt(bundle, () -> mbeans.release(bundle));
    attempt(bundle, () -> defaults.release(bundle));
    attempt(bundle, () -> providers.release(bundle, loader));
    attempt(bundle, () -> JdbcDrivers.deregister(loader));
    attempt(bundle, () -> JdkListCleaner.removeLogHandlers(loader));
    attempt(bundle, () -> JdkCaches.forget(loader));
  }

  private static List<AutoCloseable> openResources(StoppedVersion version, Set<String> loaded) {
    List<Class<?>> classes = new ArrayList<>();
    for (String name : List.copyOf(loaded)) {
      try {
        if (version.ownClasses().contains(name)) {
          classes.add(version.loader().loadClass(name));
        }
      } catch (ClassNotFoundException | LinkageError e) {
        LOG.debug("The class {} was never defined, and so holds nothing", name);
      }
    }
    return new OpenResources(version.loader(), version.ownClasses(), version.alone())
        .find(version.objects(), classes);
  }

  private static void attempt(Bundle version, AutoCloseable step) {
    try {
      step.close();
    } catch (Throwable e) {
      // The message may hold a password.
      LOG.warn(
          "Pack {}: a step that keeps its versions from staying in memory threw {}",
          version.getSymbolicName(),
          e.getClass().getName());
    }
  }
}
