package dev.gatehouse.host;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A server's thread that its pool can replace while it waits for a slow strategy or for the
 * database, so that checks are still answered. Any thread may call its methods on its behalf.
 */
@ConsumerType
public interface PooledThread {
  /** Another thread does this one's share of the pool's work, until this is closed. */
  interface Replacement extends AutoCloseable {
    @Override
    void close();
  }

  /** Steps out until the result is closed, if the current thread is a server's and can. */
  static Replacement replaceWhileWaiting() {
    return Thread.currentThread() instanceof PooledThread thread && thread.stepOut()
        ? thread::stepIn
        : () -> {};
  }

  /** Calls {@link #releaseConnections} if the current thread is a server's. */
  static void beforeSlowWork() {
    if (Thread.currentThread() instanceof PooledThread thread) {
      thread.releaseConnections();
    }
  }

  /** Runs work that could wait: at once, unless the current thread is a server's that may not. */
  static void runOrDispatch(Runnable work) {
    if (Thread.currentThread() instanceof PooledThread thread && !thread.mayWait()) {
      thread.dispatch(work);
    } else {
      work.run();
    }
  }

  /** False while no other thread could take its connections over. Only the thread itself asks. */
  default boolean mayWait() {
    return true;
  }

  /** Lets another thread answer the other connections, which otherwise wait for this request. */
  default void releaseConnections() {}

  /** Runs brief work once the server has been through the requests that have arrived. */
  default void afterRequestsAtHand(Runnable work) {
    work.run();
  }

  /** Runs work that may wait on another of the server's threads. */
  default void dispatch(Runnable work) {
    work.run();
  }

  /** Gives the thread up, as it hangs in a pack. It closes the result if it ever comes back. */
  default Replacement abandon() {
    return stepOut() ? this::stepIn : () -> {};
  }

  /** Has another thread take over its share of the work; false if the pool can grow no more. */
  boolean stepOut();

  /** Undoes a {@link #stepOut} that returned true. */
  void stepIn();
}
