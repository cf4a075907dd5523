package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.module.IModule;
import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.util.Collection;
import java.util.Collections;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationException;
import org.osgi.service.cm.ManagedService;
import org.osgi.util.tracker.ServiceTracker;
import org.osgi.util.tracker.ServiceTrackerCustomizer;

/**
 * The services that a version registers. Others never see those registrations, because the version
 * may yet be rejected. They see a second registration of each, made when it takes effect, so that
 * they get the event which the first could not give them.
 */
final class PackServices implements ServiceTrackerCustomizer<Object, ServiceReference<Object>> {
  /** The property that marks a second registration. */
  static final String PUBLISHED = "gatehouse.pack";

  private record Held(ServiceReference<Object> reference, List<String> types, Object service) {}

  private final String pack;
  private final Bundle bundle;
  private final Runnable onChange;
  private final Consumer<Object> onRemoval;
  private final Map<Long, Held> held = new ConcurrentSkipListMap<>();
  private final Map<Held, ServiceRegistration<?>> published =
      Collections.synchronizedMap(new java.util.IdentityHashMap<>());
  private final Set<String> everRegistered = ConcurrentHashMap.newKeySet();
  private final Set<ServiceReference<?>> configured = ConcurrentHashMap.newKeySet();
  private final List<String> unusable = new CopyOnWriteArrayList<>();
  private volatile boolean publishing;
  private volatile @Nullable ServiceTracker<Object, ServiceReference<Object>> tracker;

  PackServices(String pack, Bundle bundle, Runnable onChange, Consumer<Object> onRemoval) {
    this.onRemoval = onRemoval;
    this.pack = pack;
    this.bundle = bundle;
    this.onChange = onChange;
  }

  /** Gets every service, which also activates the delayed components. */
  void open() throws InvalidSyntaxException {
    String own =
        "(&("
            + Constants.SERVICE_BUNDLEID
            + "="
            + bundle.getBundleId()
            + ")(!("
            + PUBLISHED
            + "=*)))";
    ServiceTracker<Object, ServiceReference<Object>> opened =
        new ServiceTracker<>(bundle.getBundleContext(), FrameworkUtil.createFilter(own), this);
    tracker = opened;
    opened.open(true);
  }

  void requireUsable() {
    if (!unusable.isEmpty()) {
      throw new PackFailure(pack, unusable.get(0));
    }
    requireImplements(IModule.class);
  }

  /** A service that only bears the interface's name would be passed over in silence. */
  void requireImplements(Class<?> type) {
    for (Held one : held.values()) {
      if (one.types().contains(type.getName()) && !type.isInstance(one.service())) {
        throw new PackFailure(pack, PackClasses.notA(one.service().getClass(), type));
      }
    }
  }

  /** The services registered under the type, oldest first. */
  <S> List<S> all(Class<S> type) {
    return held.values().stream()
        .filter(one -> one.types().contains(type.getName()) && type.isInstance(one.service()))
        .map(one -> type.cast(one.service()))
        .toList();
  }

  List<Object> objects() {
    return held.values().stream().map(Held::service).toList();
  }

  /** Whether an object of this class is, or was, a service. */
  boolean wasRegistered(String className, Class<?> type) {
    return everRegistered.contains(type.getName() + " " + className);
  }

  boolean hasUnconfigured() {
    return held.values().stream()
        .anyMatch(
            one ->
                one.service() instanceof ManagedService && !configured.contains(one.reference()));
  }

  /** Configuration Admin would deliver later, and would keep a refusal to itself. */
  void configureManaged(Map<String, String> settings) throws ConfigurationException {
    for (Held one : held.values()) {
      if (one.service() instanceof ManagedService managed && configured.add(one.reference())) {
        Object pid = one.reference().getProperty(Constants.SERVICE_PID);
        boolean ours =
            pack.equals(pid)
                || (pid instanceof String[] array && List.of(array).contains(pack))
                || (pid instanceof Collection<?> many && many.contains(pack));
        Hashtable<String, Object> values = new Hashtable<>(settings);
        values.put(Constants.SERVICE_PID, pack);
        managed.updated(ours && !settings.isEmpty() ? values : null);
      }
    }
  }

  void publish() {
    publishing = true;
    held.values().forEach(this::publish);
  }

  void withdraw() {
    publishing = false;
    held.values().forEach(this::withdraw);
  }

  void close() {
    if (tracker != null) {
      tracker.close();
    }
  }

  @Override
  public ServiceReference<Object> addingService(ServiceReference<Object> reference) {
    List<String> types = List.of((String[]) reference.getProperty(Constants.OBJECTCLASS));
    Object service = bundle.getBundleContext().getService(reference);
    if (service == null) {
      unusable.add("Its service " + String.join(", ", types) + " could not be created");
      return reference;
    }
    Held one = new Held(reference, types, service);
    held.put(id(reference), one);
    types.forEach(type -> everRegistered.add(type + " " + PackClasses.nameOf(service)));
    if (publishing) {
      publish(one);
    }
    onChange.run();
    return reference;
  }

  @Override
  public void modifiedService(ServiceReference<Object> reference, ServiceReference<Object> same) {
    ServiceRegistration<?> second = published.get(held.get(id(reference)));
    if (second != null) {
      second.setProperties(properties(reference));
    }
  }

  @Override
  public void removedService(ServiceReference<Object> reference, ServiceReference<Object> same) {
    Held one = held.remove(id(reference));
    if (one != null) {
      onChange.run();
      onRemoval.accept(one.service());
      withdraw(one);
      bundle.getBundleContext().ungetService(reference);
    }
  }

  private void publish(Held one) {
    String[] types =
        one.types().stream()
            .filter(type -> !type.equals(IModule.class.getName()))
            .filter(type -> !type.equals(ManagedService.class.getName()))
            .filter(type -> !type.startsWith("org.osgi.framework.hooks."))
            .toArray(String[]::new);
    if (types.length == 0 || published.containsKey(one)) {
      return;
    }
    ServiceRegistration<?> second =
        bundle
            .getBundleContext()
            .registerService(types, one.service(), properties(one.reference()));
    if (published.putIfAbsent(one, second) != null) {
      second.unregister();
    } else if (!held.containsKey(id(one.reference()))) {
      withdraw(one);
    }
  }

  private void withdraw(Held one) {
    ServiceRegistration<?> second = published.remove(one);
    if (second != null) {
      second.unregister();
    }
  }

  private Hashtable<String, Object> properties(ServiceReference<?> reference) {
    Hashtable<String, Object> properties =
        new Hashtable<>(FrameworkUtil.asMap(reference.getProperties()));
    properties.put(PUBLISHED, pack);
    return properties;
  }

  private static Long id(ServiceReference<?> reference) {
    return (Long) reference.getProperty(Constants.SERVICE_ID);
  }
}
