package dev.gatehouse.host;

import java.util.concurrent.ThreadFactory;

/**
 * Makes the host's background threads. They inherit neither thread-locals nor a class loader from
 * their maker, which may be running a pack's code: either would keep a stopped pack in memory.
 */
public final class DaemonThreads {
  private DaemonThreads() {}

  /** A thread that is not started yet. */
  public static Thread create(String name, Runnable work) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(DaemonThreads.class.getClassLoader());
    return thread;
  }

  public static ThreadFactory named(String name) {
    return work -> create(name, work);
  }
}
