package dev.gatehouse.extensions.internal.jvm;

import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.internal.state.Release;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches stopped versions until their classes are collected, and names what holds them. */
public final class StoppedVersions {
  private static final Logger LOG = LoggerFactory.getLogger(StoppedVersions.class);

  /** Threads that were told to stop get this long to do so. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  /** Longer than the minute for which libraries keep idle threads. */
  private static final Duration SETTLING = Duration.ofSeconds(90);

  /**
   * Collections that only look again at known survivors take at most one part in this many of the
   * time.
   */
  private static final int COLLECTION_SHARE = 50;

  private static final String UNKNOWN_HOLDER =
      "something that only a heap dump shows, such as a static field outside the pack, or a soft cache that has yet to expire";

  private static final class Stopped {
    private final Release release;
    private final WeakReference<ClassLoader> loader;
    private final Instant at = Instant.now();
    private final long nanos = System.nanoTime();
    private boolean threadsEnded;
    private boolean logged;

    Stopped(Release release, ClassLoader loader) {
      this.release = release;
      this.loader = new WeakReference<>(loader);
    }
  }

  private final List<Stopped> stopped = new ArrayList<>();
  private Set<Packs.StrayThread> reported = Set.of();
  private long collectedAt = System.nanoTime();
  private long nextCollection = collectedAt;

  public synchronized void watch(Release release, ClassLoader loader) {
    if (loader != StoppedVersions.class.getClassLoader()) {
      stopped.add(new Stopped(release, loader));
    }
  }

  /** Those not yet collected that had stopped for this long at that time. */
  private List<Stopped> remaining(Duration age, long time) {
    stopped.removeIf(version -> version.loader.refersTo(null));
    return stopped.stream().filter(version -> time - version.nanos >= age.toNanos()).toList();
  }

  /** Looks now, and logs what it has not seen before. */
  public synchronized List<Packs.StrayThread> strayThreads() {
    Set<Packs.StrayThread> found = new LinkedHashSet<>();
    List<Stopped> versions =
        remaining(GRACE, System.nanoTime()).stream().filter(one -> !one.threadsEnded).toList();
    List<Thread> threads = versions.isEmpty() ? List.of() : JdkInternals.allThreads();
    for (Stopped version : versions) {
      Release release = version.release;
      ClassLoader loader = version.loader.get();
      List<Thread> pinning = threads.stream().filter(thread -> pins(thread, loader)).toList();
      version.threadsEnded = pinning.isEmpty();
      pinning.forEach(
          t -> found.add(new Packs.StrayThread(release.name(), release.version(), t.getName())));
    }
    for (Packs.StrayThread stray : found) {
      if (!reported.contains(stray)) {
        LOG.warn(
            "Pack {} {} has stopped, but the thread \"{}\" keeps its classes in memory: end it in inactive()",
            stray.pack(),
            stray.version(),
            stray.thread());
      }
    }
    reported = found;
    return List.copyOf(found);
  }

  /** All of a pack's code runs with its context class loader, which its threads inherit. */
  private static boolean pins(Thread thread, @Nullable ClassLoader loader) {
    return loader != null
        && (thread.getContextClassLoader() == loader || JdkInternals.runsCodeOf(loader, thread));
  }

  /** Asks for a full collection if any stopped version is left, and lists those that survive. */
  public synchronized List<Packs.UncollectedVersion> uncollected() {
    long now = System.nanoTime();
    int left = remaining(GRACE, now).size();
    if (left > remaining(GRACE, collectedAt).size() || (left > 0 && now - nextCollection >= 0)) {
      collect();
    }
    return remaining(GRACE, collectedAt).stream().map(StoppedVersions::describe).toList();
  }

  /** How many have been logged as not collected, and still are not. */
  public synchronized int leaked() {
    return (int) remaining(SETTLING, collectedAt).stream().filter(one -> one.logged).count();
  }

  /** Logs stray threads, and once for each version that it is not collected. */
  public synchronized void review() {
    strayThreads();
    long now = System.nanoTime();
    // Not one collection for each of a series of updates.
    if (now - collectedAt >= SETTLING.toNanos()
        && remaining(SETTLING, now).stream().anyMatch(version -> !version.logged)) {
      collect();
    }
    for (Stopped version : remaining(SETTLING, collectedAt)) {
      if (!version.logged) {
        version.logged = true;
        LOG.warn(
            "Pack {} {} stopped at {}, but is still in memory. It is likely held by {}",
            version.release.name(),
            version.release.version(),
            version.at,
            String.join(", and by ", describe(version).holders()));
      }
    }
  }

  /** Only a full collection unloads classes, and a quiet host may never have one by itself. */
  private void collect() {
    long began = System.nanoTime();
    WeakReference<Object> witness = new WeakReference<>(new Object());
    System.gc();
    if (!remaining(GRACE, began).isEmpty()) {
      // What has a finalizer or a cleaner goes only in the round after.
      System.gc();
    }
    nextCollection = began + (System.nanoTime() - began) * COLLECTION_SHARE;
    // The JVM may have been told to ignore the request.
    collectedAt = witness.refersTo(null) ? began : collectedAt;
  }

  private static Packs.UncollectedVersion describe(Stopped version) {
    ClassLoader loader = version.loader.get();
    List<String> holders = loader == null ? List.of() : holders(loader);
    return new Packs.UncollectedVersion(
        version.release.name(),
        version.release.version(),
        version.at,
        holders.isEmpty() ? List.of(UNKNOWN_HOLDER) : holders);
  }

  private static List<String> holders(ClassLoader loader) {
    List<String> holders = new ArrayList<>();
    for (Thread thread : JdkInternals.allThreads()) {
      if (pins(thread, loader)) {
        holders.add("the thread \"" + thread.getName() + "\"");
      } else {
        JdkInternals.threadLocals(thread).stream()
            .filter(value -> JdkInternals.isOf(loader, value))
            .map(
                value ->
                    "a ThreadLocal's "
                        + value.getClass().getName()
                        + " on the thread \""
                        + thread.getName()
                        + "\"")
            .forEach(holders::add);
      }
    }
    System.getProperties()
        .forEach(
            (key, value) -> {
              if (Stream.of(key, value).anyMatch(one -> JdkInternals.isOf(loader, one))) {
                holders.add("the system property " + key);
              }
            });
    if (JdkInternals.isOf(loader, Thread.getDefaultUncaughtExceptionHandler())) {
      holders.add("the default handler of uncaught exceptions");
    }
    return holders;
  }
}
