package dev.gatehouse.sync.internal;

/** Makes this bundle's threads. */
final class SyncThreads {
  private SyncThreads() {}

  static Thread daemon(String purpose, Runnable task) {
    Thread thread = new Thread(task, "gatehouse-sync-" + purpose);
    thread.setDaemon(true);
    // The creating thread may carry a pack's loader, which a long-lived thread would pin.
    thread.setContextClassLoader(SyncThreads.class.getClassLoader());
    return thread;
  }
}
