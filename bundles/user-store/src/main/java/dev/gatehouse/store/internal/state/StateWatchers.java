package dev.gatehouse.store.internal.state;

import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls those who watch a space, on a thread apart, so that none can delay a revocation. */
public final class StateWatchers {
  private static final Logger LOG = LoggerFactory.getLogger(StateWatchers.class);

  private final Executor thread;
  private final List<Entry> entries = new CopyOnWriteArrayList<>();

  public StateWatchers(Executor thread) {
    this.thread = thread;
  }

  SharedState.Watch add(String space, Runnable listener) {
    Entry entry = new Entry(space, listener);
    entries.add(entry);
    return () -> entries.remove(entry);
  }

  /** Wakes the watchers of the spaces that changed. */
  public void wake(IdsByTopic changes) {
    entries.stream().filter(entry -> changes.covers(Topic.SPACE, entry.space)).forEach(Entry::wake);
  }

  public void wakeAll() {
    entries.forEach(Entry::wake);
  }

  private final class Entry {
    private final String space;
    private final Runnable listener;
    private final AtomicBoolean due = new AtomicBoolean();

    Entry(String space, Runnable listener) {
      this.space = space;
      this.listener = listener;
    }

    void wake() {
      if (!due.getAndSet(true)) {
        thread.execute(this::call);
      }
    }

    private void call() {
      due.set(false);
      try {
        if (entries.contains(this)) {
          listener.run();
        }
      } catch (RuntimeException e) {
        LOG.warn("A watcher of {} failed", space, e);
      }
    }
  }
}
