package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.host.PooledThread;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;

/** A server's thread with one round of requests, after which it does the deferred work. */
class ServerThread extends Thread implements PooledThread {
  final AtomicInteger standIns = new AtomicInteger();
  private final Queue<Runnable> work = new ArrayDeque<>();

  void start(Runnable round) {
    work.add(round);
    start();
  }

  @Override
  public void run() {
    while (!work.isEmpty()) {
      work.remove().run();
    }
  }

  @Override
  public void afterRequestsAtHand(Runnable deferred) {
    work.add(deferred);
  }

  @Override
  public void dispatch(Runnable waiting) {
    new ServerThread().start(waiting);
  }

  @Override
  public boolean stepOut() {
    return standIns.incrementAndGet() > 0;
  }

  @Override
  public void stepIn() {
    standIns.decrementAndGet();
  }
}
