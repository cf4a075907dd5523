package dev.gatehouse.host.internal;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Jobs;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.After;
import org.junit.Test;

public class JobRunnerTest {
  private static final Caller OWNER = Caller.login("u1", "analyst");

  private final JobRunner jobs = new JobRunner();
  private final CompletableFuture<Object> release = new CompletableFuture<>();

  @After
  public void stop() throws InterruptedException {
    release.complete("done");
    jobs.stop();
  }

  private Jobs.Job ended(String id) {
    return await()
        .pollInterval(Duration.ofMillis(1))
        .until(() -> jobs.get(OWNER, id), job -> job.state() != Jobs.State.RUNNING);
  }

  @Test
  public void progressAndResultAreSeenByTheOwnerAlone() {
    String id =
        jobs.start(
                OWNER,
                "import",
                progress -> {
                  progress.report("hashing", 1, 4);
                  return release.join();
                })
            .id();
    Jobs.Job running = await().until(() -> jobs.get(OWNER, id), job -> job.done() == 1);
    assertEquals("hashing", running.phase());
    assertNotNull(running.secondsLeft());
    assertEquals(
        ErrorCode.NOT_FOUND,
        assertThrows(GatehouseException.class, () -> jobs.cancel(Caller.login("u2", "auditor"), id))
            .code());
    release.complete("report");
    assertEquals("report", ended(id).result());
  }

  @Test
  public void cancelStopsTheJobAtItsNextReport() {
    String id =
        jobs.start(
                OWNER,
                "import",
                progress -> {
                  release.join();
                  progress.report("writing", 0, 0);
                  return "written";
                })
            .id();
    jobs.cancel(OWNER, id);
    release.complete("go");
    assertEquals(Jobs.State.CANCELLED, ended(id).state());
  }

  @Test
  public void anUnexpectedFailureDoesNotShowItsText() {
    Jobs.Job job =
        ended(
            jobs.start(
                    OWNER,
                    "import",
                    progress -> {
                      throw new StackOverflowError("secret");
                    })
                .id());
    assertEquals(ErrorCode.INTERNAL, job.failure().code());
    assertFalse(job.failure().getMessage().contains("secret"));
  }

  @Test
  public void runningJobsAreLimitedAndOutliveEndedOnes() {
    String first = jobs.start(OWNER, "slow", progress -> release.join()).id();
    String quick = ended(jobs.start(OWNER, "quick", progress -> 1).id()).id();
    for (int i = 0; i < JobRunner.MAX_KEPT; i++) {
      ended(jobs.start(OWNER, "quick", progress -> 1).id());
    }
    assertThrows(GatehouseException.class, () -> jobs.get(OWNER, quick));
    assertEquals(Jobs.State.RUNNING, jobs.get(OWNER, first).state());
    for (int i = 1; i < JobRunner.MAX_RUNNING; i++) {
      jobs.start(OWNER, "slow", progress -> release.join());
    }
    assertEquals(ErrorCode.THROTTLED, refusal().code());
    assertEquals(Duration.ofSeconds(1), refusal().retryAfter());
  }

  @Test
  public void aRefusedJobIsToldWhenTheFirstOfTheRunningOnesShouldEnd() {
    for (int i = 0; i < JobRunner.MAX_RUNNING; i++) {
      jobs.start(
          OWNER,
          "slow",
          progress -> {
            progress.report("hashing", 1, 1_000_000_000);
            return release.join();
          });
    }
    await().until(() -> refusal().retryAfter().toHours() > 1);
  }

  private GatehouseException refusal() {
    return assertThrows(GatehouseException.class, () -> jobs.start(OWNER, "slow", progress -> 1));
  }
}
