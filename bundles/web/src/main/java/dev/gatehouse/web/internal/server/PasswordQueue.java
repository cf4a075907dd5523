package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.DaemonThreads;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Keeps a burst of logins off the threads that answer checks, and within a bound on the heap. */
final class PasswordQueue implements AutoCloseable {
  private static final int THREADS = 32;
  private static final int ADMIN_THREADS = 4;

  /** What a waiting request holds besides its body. */
  private static final int OVERHEAD_BYTES = 8 << 10;

  /** This only picks a line to wait in, so it need not parse the body. */
  private static final Pattern ADMIN_LOGIN =
      Pattern.compile("\"userName\"\\s*:\\s*\"(?i:" + User.ADMIN + ")\"");

  private final Semaphore bytes = new Semaphore(32 << 20);
  private final ThreadPoolExecutor threads = pool(THREADS);

  /** The way back in stays open while a hanging authenticator holds all the other threads. */
  private final ThreadPoolExecutor adminThreads = pool(ADMIN_THREADS);

  private static ThreadPoolExecutor pool(int size) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            size,
            size,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            DaemonThreads.named("gatehouse-login"));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  void add(byte[] body, Consumer<byte[]> answer, Consumer<Throwable> refuse) {
    int weight = body.length + OVERHEAD_BYTES;
    if (!bytes.tryAcquire(weight)) {
      // Every login that ends makes room, and many end in a second.
      refuse.accept(
          GatehouseException.throttled(
              "Too many logins are waiting; try again shortly", Duration.ofSeconds(1)));
      return;
    }
    boolean admin = ADMIN_LOGIN.matcher(new String(body, StandardCharsets.ISO_8859_1)).find();
    try {
      (admin ? adminThreads : threads)
          .execute(
              () -> {
                bytes.release(weight);
                answer.accept(body);
              });
    } catch (RejectedExecutionException e) {
      refuse.accept(new GatehouseException(ErrorCode.UNAVAILABLE, "The host is stopping"));
    }
  }

  @Override
  public void close() {
    for (ThreadPoolExecutor pool : List.of(threads, adminThreads)) {
      pool.shutdown();
      pool.getQueue().clear();
    }
  }
}
