package dev.gatehouse.users.internal.listeners;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.EventLog;
import dev.gatehouse.users.Listeners;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.condition.Condition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens the point for listeners, keeps a {@link ListenerDelivery} for each, and watches their lag.
 */
@Component(immediate = true)
public final class ListenerDispatcher implements Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(ListenerDispatcher.class);
  private static final long LOOK_MILLIS = 200;

  /** Without a listener here, only every so many looks ask the database, for the metrics. */
  private static final int IDLE_LOOKS = 50;

  private final ListenerDelivery.Context context;
  private final AuditLog audit;
  private final Metrics metrics;
  private final ExtensionPoints.Registration point;
  private final Map<String, ListenerDelivery> deliveries = new HashMap<>();
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("gatehouse-listeners"));
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("gatehouse-listener-delivery"));
  private volatile Map<String, EventLog.Bookmark> latest = Map.of();
  private long looks;

  /** A listener may ask the host questions, which are all denied until the packs have started. */
  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      target = "(osgi.condition.id=" + Host.PACKS_STARTED + ")")
  private volatile @Nullable Condition packsStarted;

  @Activate
  @SuppressWarnings("FutureReturnValueIgnored") // It never ends, and logs its own failures.
  public ListenerDispatcher(
      @Reference Host host,
      @Reference ExtensionPoints points,
      @Reference EventLog events,
      @Reference SharedState state,
      @Reference AuditLog audit,
      @Reference Metrics metrics) {
    this.audit = audit;
    this.metrics = metrics;
    context = new ListenerDelivery.Context(points, events, state, host.nodeId());
    point = points.register(ListenerPoint.POINT, new ListenerPoint(events));
    watcher.scheduleWithFixedDelay(this::look, LOOK_MILLIS, LOOK_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Deactivate
  void stop() throws InterruptedException {
    watcher.shutdown();
    synchronized (this) {
      threads.shutdown();
      deliveries.values().forEach(ListenerDelivery::stop);
    }
    if (!threads.awaitTermination(3, TimeUnit.SECONDS)) {
      LOG.warn("A listener's position was not stored, so it will hear some events again");
    }
    point.close();
  }

  @Override
  public List<ListenerStatus> list() {
    Set<String> serving = serving();
    return context.events().bookmarks().stream()
        .map(
            bookmark ->
                new ListenerStatus(
                    bookmark.listener(),
                    serving.contains(bookmark.listener()) ? stateOf(bookmark) : State.ABSENT,
                    bookmark.behind(),
                    lagSeconds(bookmark),
                    bookmark.node(),
                    bookmark.failure()))
        .toList();
  }

  @Override
  public void skip(Caller caller, String name) {
    EventLog.Bookmark bookmark = find(name);
    List<EventLog.Numbered> next = context.events().after(bookmark.heard());
    caller.confirm();
    if (bookmark.failure() == null
        || next.isEmpty()
        || !context.events().move(name, bookmark.heard(), next.get(0).number(), null)) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          "The listener " + name + " is not failing, so there is nothing to skip");
    }
    audit.record(caller, "listener.skip", name, bookmark.failure());
  }

  @Override
  public void forget(Caller caller, String name) {
    EventLog.Bookmark bookmark = find(name);
    if (serving().contains(name)) {
      throw new GatehouseException(
          ErrorCode.CONFLICT, "The listener " + name + " is serving; undeploy its pack first");
    }
    caller.confirm();
    if (context.events().forget(name)) {
      audit.record(caller, "listener.forget", name, bookmark.behind() + " events were not heard");
    }
  }

  private EventLog.Bookmark find(String name) {
    return context.events().bookmarks().stream()
        .filter(bookmark -> bookmark.listener().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new GatehouseException(ErrorCode.NOT_FOUND, "No listener is named " + name));
  }

  private Set<String> serving() {
    return ListenerPoint.byName(context.points().serving(ListenerPoint.POINT)).keySet();
  }

  private void look() {
    try {
      Set<String> serving = packsStarted == null ? Set.of() : serving();
      Map<String, ListenerDelivery> running = keepDeliveries(serving);
      if (!serving.isEmpty() || looks++ % IDLE_LOOKS == 0) {
        readBookmarks();
        running.forEach(this::prompt);
      }
    } catch (RuntimeException | Error e) {
      // An outage is logged where it is found.
      LOG.debug("Could not look after the listeners; the next look will", e);
    }
  }

  private synchronized Map<String, ListenerDelivery> keepDeliveries(Set<String> serving) {
    for (String name : List.copyOf(deliveries.keySet())) {
      if (!serving.contains(name)) {
        Objects.requireNonNull(deliveries.remove(name)).stop();
      }
    }
    for (String name : serving) {
      if (!deliveries.containsKey(name)) {
        ListenerDelivery delivery = new ListenerDelivery(name, context);
        threads.execute(delivery);
        deliveries.put(name, delivery);
      }
    }
    return Map.copyOf(deliveries);
  }

  private void prompt(String name, ListenerDelivery delivery) {
    EventLog.Bookmark bookmark = latest.get(name);
    if (bookmark == null) {
      // A pack registered it while serving, or a restored database does not know it.
      context.events().enrol(name);
    } else if (bookmark.behind() > 0) {
      delivery.wake();
    }
  }

  private void readBookmarks() {
    Set<String> measured = latest.keySet();
    latest =
        context.events().bookmarks().stream()
            .collect(Collectors.toMap(EventLog.Bookmark::listener, bookmark -> bookmark));
    for (String name : latest.keySet()) {
      if (!measured.contains(name)) {
        gauge(
            name,
            "lag_events",
            "Events that a listener has yet to hear.",
            EventLog.Bookmark::behind);
        gauge(
            name,
            "lag_seconds",
            "The age of the oldest event that a listener has yet to hear.",
            ListenerDispatcher::lagSeconds);
        gauge(
            name,
            "failing",
            "1 while a listener does not take its next event.",
            bookmark -> stateOf(bookmark) == State.FAILING ? 1 : 0);
      }
    }
  }

  private void gauge(
      String name, String what, String help, ToLongFunction<EventLog.Bookmark> value) {
    metrics.gauge(
        "gatehouse_listener_" + what,
        help,
        () -> Stream.ofNullable(latest.get(name)).mapToLong(value).sum(),
        "listener",
        name);
  }

  private static State stateOf(EventLog.Bookmark bookmark) {
    if (bookmark.behind() == 0) {
      return State.CURRENT;
    }
    return bookmark.failure() == null ? State.BEHIND : State.FAILING;
  }

  private static long lagSeconds(EventLog.Bookmark bookmark) {
    Instant since = bookmark.waitingSince();
    return since == null ? 0 : Math.max(0, Duration.between(since, Instant.now()).toSeconds());
  }
}
