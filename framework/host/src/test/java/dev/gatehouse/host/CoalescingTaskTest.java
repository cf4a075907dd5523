package dev.gatehouse.host;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.Test;

public class CoalescingTaskTest {
  @Test(timeout = 60_000)
  public void requestsDuringARunShareOneMoreAndThoseAfterClosingGetNone() throws Exception {
    BlockingQueue<Thread> runs = new LinkedBlockingQueue<>();
    Semaphore mayEnd = new Semaphore(0);
    CoalescingTask task =
        new CoalescingTask(
            "test",
            () -> {
              runs.add(Thread.currentThread());
              mayEnd.acquireUninterruptibly();
            });
    task.runIn(0);
    Thread thread = runs.take();
    task.runIn(0);
    task.runIn(0);
    task.close();
    mayEnd.release(3);
    thread.join();
    task.runIn(0);

    assertTrue(task.isClosed());
    assertEquals(1, runs.size());
  }
}
