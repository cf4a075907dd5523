package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.api.extension.ExtensionPoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** What one version adds to the registry: points of its own, and implementations of any point. */
public final class Contributions {
  private record Purpose(String name, Duration deadline) {}

  private final String pack;
  private final ActiveCalls gate;
  private final PackServices services;
  private final BiFunction<String, Duration, DeadlineExecutor> newExecutor;
  private final Map<String, ExtensionPoint<?>> points = new TreeMap<>();
  private final Map<Purpose, DeadlineExecutor> executors = new HashMap<>();
  private final Map<Purpose, Map<Object, Implementation<?>>> implementations = new HashMap<>();
  private boolean closed;

  Contributions(
      String pack,
      ActiveCalls gate,
      PackServices services,
      BiFunction<String, Duration, DeadlineExecutor> newExecutor) {
    this.pack = pack;
    this.gate = gate;
    this.services = services;
    this.newExecutor = newExecutor;
  }

  synchronized void add(ExtensionPoint<?> point) {
    points.put(point.id(), point);
  }

  /** The points that the version has registered, by id. */
  public synchronized List<ExtensionPoint<?>> points() {
    return List.copyOf(points.values());
  }

  /** Its services for the point, oldest first. */
  public <S> List<Implementation<S>> offered(ExtensionPoint<S> point) {
    List<Implementation<S>> offered = new ArrayList<>();
    for (S service : services.all(point.type())) {
      offered.add(implementation(point, PackClasses.nameOf(service), service));
    }
    return offered;
  }

  /** The one handle of an object of this version at a point. */
  @SuppressWarnings("unchecked") // It is stored under the object, which has just been cast.
  public synchronized <S> Implementation<S> implementation(
      ExtensionPoint<S> point, String className, Object object) {
    S typed = point.type().cast(object);
    Purpose purpose = new Purpose(point.id(), point.deadline());
    return (Implementation<S>)
        implementations
            .computeIfAbsent(purpose, none -> new IdentityHashMap<>())
            .computeIfAbsent(
                typed,
                none -> new Implementation<>(pack, className, typed, gate, executor(purpose)));
  }

  /** Lets go of the handles of a service that the pack has withdrawn. */
  synchronized void forget(Object service) {
    implementations.values().forEach(handles -> handles.remove(service));
  }

  /** The threads for rehearsals, which cannot starve live questions. */
  public synchronized DeadlineExecutor trialExecutor(ExtensionPoint<?> point) {
    return executor(new Purpose(point.id() + "_trial", point.deadline()));
  }

  private DeadlineExecutor executor(Purpose purpose) {
    DeadlineExecutor executor =
        executors.computeIfAbsent(purpose, p -> newExecutor.apply(p.name(), p.deadline()));
    if (closed) {
      executor.close();
    }
    return executor;
  }

  synchronized void close() {
    closed = true;
    executors.values().forEach(DeadlineExecutor::close);
  }
}
