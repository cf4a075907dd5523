package dev.gatehouse.users.internal.listeners;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.event.Event;
import dev.gatehouse.api.event.GatehouseListener;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.EventLog;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Takes one listener through the event log, on a thread of its own. Every node that serves the
 * listener has one; a lease lets one of them work at a time.
 */
final class ListenerDelivery implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(ListenerDelivery.class);
  private static final Duration LEASE = Duration.ofSeconds(15);
  private static final Duration RENEW_AFTER = Duration.ofSeconds(3);
  private static final Duration SAVE_AFTER = Duration.ofSeconds(1);
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  /** What all deliveries work with. */
  record Context(ExtensionPoints points, EventLog events, SharedState state, String node) {}

  /** This node may no longer call the listener. */
  private static final class TurnOver extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * An event that was not taken. It holds its version weakly, which may be replaced meanwhile.
   *
   * @param running true while the call has not returned, though it was given up
   */
  private record Failure(
      long heard,
      WeakReference<Extension<GatehouseListener>> version,
      AtomicBoolean running,
      long at,
      Duration pause) {
    Failure endedNow() {
      return new Failure(heard, version, running, System.nanoTime(), pause);
    }
  }

  private final String name;
  private final Context context;
  private final Semaphore wanted = new Semaphore(0);
  private volatile boolean stopped;
  private @Nullable Long renewed;
  private @Nullable Failure failure;

  ListenerDelivery(String name, Context context) {
    this.name = name;
    this.context = context;
  }

  /** Says that there are events to deliver. It is said again for as long as there are. */
  void wake() {
    wanted.release();
  }

  /** Without an interrupt, which would close the embedded database's file under a statement. */
  void stop() {
    stopped = true;
    wake();
  }

  @Override
  public void run() {
    while (!stopped) {
      wanted.acquireUninterruptibly();
      wanted.drainPermits();
      attempt(this::deliver);
    }
    if (renewed != null) {
      attempt(() -> context.state().release(lease(), context.node()));
    }
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (TurnOver e) {
      LOG.debug("Another node, or none, has the turn to call the listener {}", name);
    } catch (RuntimeException | Error e) {
      boolean away = e instanceof GatehouseException known && known.code() == ErrorCode.UNAVAILABLE;
      LOG.atLevel(away ? Level.DEBUG : Level.ERROR)
          .setCause(e)
          .log("Delivery to the listener {} broke off and will go on", name);
      LockSupport.parkNanos(FIRST_PAUSE.toNanos());
    }
  }

  private void deliver() {
    keepTurn();
    // Read within the turn, since another node may just have had it.
    for (EventLog.Bookmark bookmark : context.events().bookmarks()) {
      if (bookmark.listener().equals(name)
          && bookmark.behind() > 0
          && !pausesAt(bookmark.heard())) {
        long heard = bookmark.heard();
        List<EventLog.Numbered> events = context.events().after(heard);
        while (!events.isEmpty() && deliver(heard, events, bookmark.failure() != null)) {
          heard = events.get(events.size() - 1).number();
          events = context.events().after(heard);
        }
      }
    }
  }

  /** Returns whether all of them were heard, and that was stored. */
  private boolean deliver(long from, List<EventLog.Numbered> events, boolean failedBefore) {
    long saved = from;
    long savedAt = System.nanoTime();
    long heard = from;
    String cause = null;
    try {
      for (EventLog.Numbered next : events) {
        keepTurn();
        cause = call(heard, next.event());
        if (cause != null) {
          break;
        }
        heard = next.number();
        if (passed(SAVE_AFTER, savedAt) || (failedBefore && saved == from)) {
          save(saved, heard, null);
          saved = heard;
          savedAt = System.nanoTime();
        }
      }
    } finally {
      if (heard != saved || cause != null) {
        save(saved, heard, cause);
      }
    }
    return cause == null;
  }

  private void save(long from, long to, @Nullable String cause) {
    if (!context.events().move(name, from, to, cause)) {
      throw new TurnOver();
    }
  }

  /** Returns null if the listener took the event, or else why not. */
  private @Nullable String call(long heard, Event event) {
    return context
        .points()
        .with(ListenerPoint.POINT, this::pick, version -> call(version, heard, event))
        .orElse(null);
  }

  private Optional<String> call(
      @Nullable Extension<GatehouseListener> version, long heard, Event event) {
    if (version == null) {
      throw new TurnOver();
    }
    AtomicBoolean running = new AtomicBoolean();
    // Noted beforehand, since losing the turn also gives a call up, and does so by throwing.
    pause(heard, version, running);
    Outcome<Boolean> outcome =
        version.call(
            ListenerPoint.POINT.deadline(),
            this::keepTurn,
            listener -> {
              running.set(true);
              try {
                listener.hear(event);
                return true;
              } finally {
                running.set(false);
              }
            });
    if (outcome instanceof Outcome.Failed<Boolean> failed) {
      failure = Objects.requireNonNull(failure).endedNow();
      return Optional.of(event.type() + " " + event.id() + ": " + failed.cause());
    }
    failure = null;
    if (event instanceof Event.Missed missed) {
      LOG.warn(
          "The listener {} missed {} events, which were older than listeners.retention",
          name,
          missed.count());
    }
    return Optional.empty();
  }

  private void pause(long heard, Extension<GatehouseListener> version, AtomicBoolean running) {
    Duration pause =
        failure == null || failure.heard() != heard || !failure.version().refersTo(version)
            ? FIRST_PAUSE
            : Collections.min(List.of(failure.pause().multipliedBy(2), LONGEST_PAUSE));
    failure = new Failure(heard, new WeakReference<>(version), running, System.nanoTime(), pause);
  }

  /** A new version or new settings are tried at once. A call that still runs gets no company. */
  private boolean pausesAt(long heard) {
    return failure != null
        && failure.version().refersTo(pick(context.points().serving(ListenerPoint.POINT)))
        && (failure.running().get()
            || (failure.heard() == heard && !passed(failure.pause(), failure.at())));
  }

  private @Nullable Extension<GatehouseListener> pick(List<Extension<GatehouseListener>> serving) {
    return ListenerPoint.byName(serving).get(name);
  }

  /**
   * The lease is left to lapse while there is nothing to deliver, so an idle host writes nothing.
   */
  private void keepTurn() {
    if (stopped) {
      throw new TurnOver();
    }
    if (renewed == null || passed(RENEW_AFTER, renewed)) {
      long asked = System.nanoTime();
      String holder = renewed == null ? context.state().holder(lease()) : null;
      renewed = null;
      if ((holder != null && !holder.equals(context.node()))
          || !context.state().acquire(lease(), context.node(), LEASE)) {
        throw new TurnOver();
      }
      renewed = asked;
    }
  }

  private String lease() {
    return "listener:" + name;
  }

  private static boolean passed(Duration time, long since) {
    return System.nanoTime() - since >= time.toNanos();
  }
}
