package dev.gatehouse.extensions.internal.runtime;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts the calls inside a version, so that it stops only after the last of them. */
public final class ActiveCalls {
  private static final int CLOSED = Integer.MIN_VALUE;

  private final AtomicInteger state = new AtomicInteger();
  private final CountDownLatch empty = new CountDownLatch(1);

  /** False once the gate is closed: the caller should look again for what is in force. */
  public boolean enter() {
    return state.getAndUpdate(inside -> inside < 0 ? inside : inside + 1) >= 0;
  }

  /** The same, but it also lets a call in beside those that a closed gate still waits for. */
  boolean join() {
    return state.getAndUpdate(inside -> inside == CLOSED ? inside : inside + 1) != CLOSED;
  }

  boolean isClosed() {
    return state.get() < 0;
  }

  public void leave() {
    if (state.decrementAndGet() == CLOSED) {
      empty.countDown();
    }
  }

  void close() {
    if (state.updateAndGet(inside -> inside | CLOSED) == CLOSED) {
      empty.countDown();
    }
  }

  void awaitEmpty() throws InterruptedException {
    empty.await();
  }
}
