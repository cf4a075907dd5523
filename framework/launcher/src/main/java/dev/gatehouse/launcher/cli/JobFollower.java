package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;

/**
 * Follows a job to its end. Ctrl-C asks the host to cancel it, and the command then goes on to
 * report what really happened: a job past the point of no return still succeeds.
 */
final class JobFollower implements AutoCloseable {
  private static final long SLOWEST_POLL_MILLIS = 250;
  private static final long TIMEOUT_MILLIS = 60_000;

  private final HostClient host;
  private final Output out;
  private final CountDownLatch interrupted = new CountDownLatch(1);
  private final Thread command = Thread.currentThread();
  private final Thread hook = new Thread(this::holdExit, "gatehouse-cancel");

  JobFollower(HostClient host, Output out) {
    this.host = host;
    this.out = out;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Returns the job's result, or throws its problem. */
  JsonNode follow(JsonNode started) throws IOException {
    JsonNode job = started;
    String id = job.path("id").asText();
    boolean cancelling = false;
    try (ProgressBar bar = new ProgressBar(out.error(), out.interactive())) {
      for (long pause = 20; isRunning(job); pause = Math.min(pause * 2, SLOWEST_POLL_MILLIS)) {
        bar.show(job);
        Thread.sleep(pause);
        if (!cancelling && interrupted.getCount() == 0) {
          cancelling = true;
          bar.close();
          out.note("Cancelling...");
          job = host.send(ApiRequest.delete("/jobs/{}", id));
        } else {
          job = host.send(ApiRequest.get("/jobs/{}", id));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CommandFailure(
          Exit.CANCELLED, "Interrupted; the job " + id + " may still be running");
    }
    if (job.path("state").asText().equals("SUCCEEDED")) {
      return job.path("result");
    }
    throw job.hasNonNull("problem")
        ? CommandFailure.of(job.path("problem"))
        : new CommandFailure(Exit.CANCELLED, "The job was cancelled");
  }

  private static boolean isRunning(JsonNode job) {
    return job.path("state").asText().equals("RUNNING");
  }

  /** Keeps the JVM alive until the command has reported and halts it with its own exit code. */
  private void holdExit() {
    interrupted.countDown();
    try {
      command.join(TIMEOUT_MILLIS);
      out.note("The host has not confirmed the cancellation; the job may still be running.");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      // Ctrl-C was pressed, and the hook is waiting for the command to finish.
    }
  }
}
