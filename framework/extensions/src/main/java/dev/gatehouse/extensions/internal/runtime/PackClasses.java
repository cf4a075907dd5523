package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.api.module.IModule;
import dev.gatehouse.extensions.internal.jar.PackJar;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** Finds a version's strategies by class name, and constructs classes that are not services. */
public final class PackClasses {
  private static final int MAX_SCANNED = 300;

  private final PackJar jar;
  private final Bundle bundle;
  private final Map<String, String> settings;
  private final DeadlineExecutor executor;
  private final PackServices services;
  private final ComponentInspector components;
  private final Map<String, Outcome<Object>> made = new ConcurrentHashMap<>();
  private volatile @Nullable List<Class<?>> scanned;

  PackClasses(
      PackJar jar,
      Bundle bundle,
      Map<String, String> settings,
      DeadlineExecutor executor,
      PackServices services,
      ComponentInspector components) {
    this.jar = jar;
    this.bundle = bundle;
    this.settings = settings;
    this.executor = executor;
    this.services = services;
    this.components = components;
  }

  /** The name by which a strategy is known. A lambda goes by the class it was written in. */
  public static String nameOf(Object strategy) {
    Class<?> type = strategy.getClass();
    return (type.isHidden() ? type.getNestHost() : type).getName();
  }

  /** The registered service of this class, or null. */
  public <S> @Nullable S registered(ExtensionPoint<S> point, String className) {
    return services.all(point.type()).stream()
        .filter(service -> nameOf(service).equals(className))
        .findFirst()
        .orElse(null);
  }

  /** The names of its classes outside its libraries. */
  Set<String> ownNames() {
    return jar.classes();
  }

  /** The objects that {@link #load} has made. */
  List<Object> constructed() {
    List<Object> objects = new ArrayList<>();
    for (Outcome<Object> outcome : made.values()) {
      if (outcome instanceof Outcome.Answered<Object> answered) {
        objects.add(answered.value());
      }
    }
    return objects;
  }

  /** Whether the class is in this pack or one of its embedded libraries. Nothing is run. */
  public boolean has(String className) {
    return jar.classes().contains(className) || jar.embedded().contains(className);
  }

  /** The one object of a class that is not a service, made at first need. */
  public Outcome<Object> load(ExtensionPoint<?> point, String className) {
    if (components.isIdle(className) || services.wasRegistered(className, point.type())) {
      return new Outcome.Failed<>(
          className, className + " is not running: its component lacks settings or a service");
    }
    Class<?> type = peek(className);
    if (type != null && !point.type().isAssignableFrom(type)) {
      return new Outcome.Failed<>(className, notA(type, point.type()));
    }
    Outcome<Object> known = made.get(className);
    if (known != null) {
      return known;
    }
    Outcome<Object> outcome =
        executor.call(className, className, name -> construct(bundle.loadClass(name)));
    return Objects.requireNonNullElse(made.putIfAbsent(className, outcome), outcome);
  }

  public boolean failedToConstruct(String className) {
    return made.get(className) instanceof Outcome.Failed;
  }

  /** Lets a class whose constructor failed be tried again. */
  public void forgetFailure(String className) {
    made.computeIfPresent(className, (name, was) -> was instanceof Outcome.Failed ? null : was);
  }

  /** The registered services, and in a small pack also the classes that could be constructed. */
  public List<String> candidates(ExtensionPoint<?> point) {
    return Stream.concat(
            services.all(point.type()).stream().map(PackClasses::nameOf),
            constructible(point.type()).stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** In a small pack, the classes of this type that the host could construct. */
  List<String> constructible(Class<?> type) {
    return scan().stream()
        .filter(type::isAssignableFrom)
        .map(Class::getName)
        .filter(name -> !components.isIdle(name))
        .toList();
  }

  private List<Class<?>> scan() {
    List<Class<?>> known = scanned;
    if (known == null) {
      known = new ArrayList<>();
      for (String name : jar.classes().size() <= MAX_SCANNED ? jar.classes() : Set.<String>of()) {
        Class<?> type = peek(name);
        if (type != null && isConstructible(type)) {
          known.add(type);
        }
      }
      scanned = known;
    }
    return known;
  }

  private static boolean isConstructible(Class<?> type) {
    try {
      return Modifier.isPublic(type.getModifiers())
          && !Modifier.isAbstract(type.getModifiers())
          && Stream.of(type.getConstructors()).anyMatch(PackClasses::isInjectable);
    } catch (LinkageError e) {
      return false;
    }
  }

  private @Nullable Class<?> peek(String className) {
    try {
      return bundle.loadClass(className);
    } catch (ClassNotFoundException | LinkageError | IllegalStateException e) {
      return null;
    }
  }

  /** Calls the public constructor that takes the most of what the host can supply. */
  Object construct(Class<?> type) throws ReflectiveOperationException {
    Constructor<?> constructor =
        Stream.of(type.getConstructors())
            .filter(PackClasses::isInjectable)
            .max(Comparator.comparingInt(c -> rank(type, c)))
            .orElseThrow(
                () ->
                    new NoSuchMethodException(
                        type.getName()
                            + " needs a public constructor that takes nothing, or only host services"));
    List<Object> arguments = new ArrayList<>();
    for (Class<?> parameter : constructor.getParameterTypes()) {
      arguments.add(supply(parameter));
    }
    return constructor.newInstance(arguments.toArray());
  }

  /** A strategy is promised its no-argument constructor; a module gets all it can take. */
  private static int rank(Class<?> type, Constructor<?> constructor) {
    int count = constructor.getParameterCount();
    return count == 0 && !IModule.class.isAssignableFrom(type) ? Integer.MAX_VALUE : count;
  }

  private static boolean isInjectable(Constructor<?> constructor) {
    return Stream.of(constructor.getParameterTypes())
        .allMatch(
            type ->
                type == Map.class
                    || type == BundleContext.class
                    || (type.isInterface() && VisibilityRules.isApi(type.getPackageName())));
  }

  private Object supply(Class<?> type) throws InstantiationException {
    BundleContext context = bundle.getBundleContext();
    if (type == Map.class) {
      return settings;
    }
    if (type == BundleContext.class) {
      return context;
    }
    ServiceReference<?> reference = context.getServiceReference(type);
    Object service = reference == null ? null : context.getService(reference);
    if (service == null) {
      throw new InstantiationException(type.getName() + " is not a service of the host");
    }
    return service;
  }

  static String notA(Class<?> found, Class<?> wanted) {
    boolean ownCopy =
        Stream.of(found.getInterfaces()).anyMatch(t -> t.getName().equals(wanted.getName()));
    return found.getName()
        + (ownCopy
            ? " implements its pack's own copy of "
                + wanted.getName()
                + ": leave that interface out of the jar, with the scope provided"
            : " does not implement " + wanted.getSimpleName());
  }
}
