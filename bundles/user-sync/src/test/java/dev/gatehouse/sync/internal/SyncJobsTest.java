package dev.gatehouse.sync.internal;

import static dev.gatehouse.sync.internal.Stage.users;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.host.Caller;
import dev.gatehouse.sync.NewSyncJob;
import dev.gatehouse.sync.SyncJobEdit;
import dev.gatehouse.sync.SyncOutcome;
import dev.gatehouse.sync.SyncReport;
import dev.gatehouse.sync.SyncRun;
import dev.gatehouse.sync.SyncTest;
import dev.gatehouse.sync.SyncTestResult;
import dev.gatehouse.sync.internal.ldap.AccountRefusedException;
import dev.gatehouse.users.plan.Ownership;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

public class SyncJobsTest {
  private static final Caller ADMIN = Caller.login("admin", "admin");

  private final Stage stage = new Stage();
  private final SyncJobs node = stage.node("a");
  private final SyncJobs other = stage.node("b");
  private final Semaphore gate = new Semaphore(0);

  @Before
  public void createAJobWithAHundredUsers() {
    node.create(ADMIN, NewSyncJob.of("hr", "staged", Map.of("token", "s3cret")));
    assertEquals(SyncOutcome.APPLIED, run(users(0, 100)).report().outcome());
  }

  @After
  public void stop() {
    gate.release(100);
    stage.close();
  }

  @Test
  public void aFailedTruncatedOrEmptyReadChangesNothing() {
    List<Stage.Script> faults =
        List.of(
            sink -> {},
            sink -> {
              users(0, 99).read(sink);
              throw new IOException("token s3cret was refused");
            },
            sink -> {
              throw new NoClassDefFoundError("s3cret");
            });
    for (Stage.Script fault : faults) {
      SyncReport report = run(fault).report();
      assertEquals(SyncOutcome.FAILED, report.outcome());
      assertFalse(report.message(), report.message().contains("s3cret"));
      assertEquals(100, stage.enabled.size());
    }
  }

  @Test
  public void theGuardStopsOnlyBeyondBothTheShareAndTheHandful() {
    assertEquals(SyncOutcome.NEEDS_APPROVAL, run(users(11, 100)).report().outcome());
    assertEquals(100, stage.enabled.size());
    assertEquals(SyncOutcome.APPLIED, run(users(10, 100)).report().outcome());
    stage.enabled.retainAll(Set.of("u10", "u11", "u12", "u13", "u14", "u15", "u16"));
    assertEquals(SyncOutcome.NEEDS_APPROVAL, run(users(16, 17)).report().outcome());
    assertEquals(SyncOutcome.APPLIED, run(users(15, 17)).report().outcome());
  }

  @Test
  public void anApprovalCoversThoseShownOrFewerAndNobodyElse() {
    SyncRun stopped = run(users(30, 100));
    stage.script = users(20, 99);
    SyncRun again = approve(stopped);
    assertEquals(
        "fewer in all, but one was not shown",
        SyncOutcome.NEEDS_APPROVAL,
        again.report().outcome());
    assertEquals(100, stage.enabled.size());

    stage.script = users(20, 100);
    assertEquals(SyncOutcome.APPLIED, approve(stopped).report().outcome());
    assertEquals(80, stage.enabled.size());
    assertEquals(ErrorCode.CONFLICT, refusal(() -> approve(stopped)));
    assertEquals(ErrorCode.CONFLICT, refusal(() -> approve(again)));
  }

  @Test
  public void editingAJobWithdrawsItsStoppedRunsButPausingDoesNot() {
    SyncRun stopped = run(users(30, 100));
    node.update(ADMIN, "hr", new SyncJobEdit(null, null, null, false, null, null, null, null));
    assertEquals(Long.valueOf(stopped.number()), node.job("hr").awaitingApproval());
    node.update(
        ADMIN,
        "hr",
        new SyncJobEdit(null, null, null, null, Ownership.Vanished.DELETE, null, null, null));
    assertEquals(ErrorCode.CONFLICT, refusal(() -> approve(stopped)));
  }

  @Test
  public void aStoppedRunListsEveryLossHoweverMany() {
    run(users(0, 2600));
    SyncRun stopped = run(users(0, 100));
    Set<String> listed = new HashSet<>();
    String cursor = null;
    do {
      Page<Change> page = node.changes("hr", stopped.number(), new PageRequest(cursor, 700));
      page.items().forEach(change -> assertTrue(listed.add(change.id())));
      cursor = page.next();
    } while (cursor != null);
    assertEquals(2500, listed.size());
    assertEquals(SyncOutcome.APPLIED, approve(stopped).report().outcome());
    assertEquals(
        RunHistory.CHUNK, node.changes("hr", stopped.number(), PageRequest.first()).total());
  }

  @Test
  public void runsNeverOverlapOnOneNodeOrTwo() throws Exception {
    Future<SyncRun> first = held(users(0, 101));
    assertEquals(ErrorCode.CONFLICT, refusal(() -> node.run(ADMIN, "hr", Progress.NONE)));
    assertEquals(ErrorCode.CONFLICT, refusal(() -> other.run(ADMIN, "hr", Progress.NONE)));
    assertEquals(ErrorCode.CONFLICT, refusal(() -> other.delete(ADMIN, "hr")));
    other.runIfDue("hr");
    gate.release();
    assertEquals(SyncOutcome.APPLIED, first.get().report().outcome());
    assertEquals(2, history().size());
  }

  @Test
  public void aRunWaitsForANodeThatOnlyLooks() throws Exception {
    stage.state.acquire("sync/hr", "onlooker", Duration.ofHours(1));
    Future<SyncRun> run = CompletableFuture.supplyAsync(() -> run(users(0, 101)));
    await().until(() -> stage.state.refusals.get() > 0);
    stage.state.expireLeases();
    assertEquals(SyncOutcome.APPLIED, run.get().report().outcome());
  }

  @Test
  public void aNodeWhoseLeaseLapsedDoesNotApplyEvenIfTheLeaseIsFreeAgain() throws Exception {
    Future<SyncRun> stale = held(users(0, 95));
    stage.state.expireLeases();
    stage.script = users(0, 105);
    other.runIfDue("hr");
    gate.release();
    assertEquals(SyncOutcome.INTERRUPTED, stale.get().report().outcome());
    assertEquals(105, stage.enabled.size());
    assertEquals(
        List.of("TAKEOVER APPLIED b", "MANUAL INTERRUPTED a", "MANUAL APPLIED a"), history());
  }

  @Test
  public void aRunCutShortByAStopIsTakenOver() throws Exception {
    Future<SyncRun> cut = held(users(0, 101));
    node.close();
    assertEquals(SyncOutcome.INTERRUPTED, cut.get().report().outcome());
    stage.script = users(0, 101);
    other.runIfDue("hr");
    assertEquals(101, stage.enabled.size());
  }

  @Test
  public void aJobEditedDuringItsRunDoesNotApply() throws Exception {
    Future<SyncRun> outdated = held(users(0, 101));
    other.update(
        ADMIN,
        "hr",
        new SyncJobEdit(Map.of("token", "new"), null, null, null, null, null, null, null));
    gate.release();
    assertEquals(SyncOutcome.CANCELLED, outdated.get().report().outcome());
    assertEquals(100, stage.enabled.size());
  }

  @Test
  public void missedTimesAreMadeUpByOneRunOnOneNode() {
    node.update(ADMIN, "hr", new SyncJobEdit(null, "@hourly", null, null, null, null, null, null));
    node.runIfDue("hr");
    assertEquals(1, history().size());
    stage.now = Instant.parse("2027-01-03T07:20:00Z");
    List.of(other, node, other).forEach(any -> any.runIfDue("hr"));
    assertEquals(List.of("SCHEDULE UNCHANGED b", "MANUAL APPLIED a"), history());
    assertEquals(Instant.parse("2027-01-03T08:00:00Z"), node.job("hr").nextRun());
  }

  @Test
  public void aRefusedAccountIsLeftAloneByEveryNodesScheduleUntilThePauseOrAnEditEnds() {
    AtomicInteger tries = new AtomicInteger();
    stage.script =
        sink -> {
          tries.incrementAndGet();
          throw new AccountRefusedException("wrong password", Duration.ofMinutes(31));
        };
    node.update(
        ADMIN, "hr", new SyncJobEdit(null, "* * * * *", null, null, null, null, null, null));
    for (int minute = 0; minute < 40; minute++) {
      stage.now = stage.now.plusSeconds(60);
      (minute % 2 == 0 ? node : other).runIfDue("hr");
      assertEquals(minute < 31 ? 1 : 2, tries.get());
    }
    assertEquals("SCHEDULE FAILED b", history().get(0));

    stage.script = users(0, 100);
    node.update(
        ADMIN,
        "hr",
        new SyncJobEdit(Map.of("token", "new"), null, null, null, null, null, null, null));
    stage.now = stage.now.plusSeconds(60);
    other.runIfDue("hr");
    assertEquals("SCHEDULE UNCHANGED b", history().get(0));
  }

  @Test
  public void aSourceWithdrawnMidRunFailsEvenIfItReturns() {
    Stage.Script swapped =
        sink -> {
          users(0, 99).read(sink);
          stage.registration.close();
        };
    assertTrue(run(swapped).report().message().contains("replaced or removed"));
    assertTrue(run(users(0, 99)).report().message().contains("no source type staged"));
    assertEquals(100, stage.enabled.size());
    assertEquals(Map.of("token", "***"), node.job("hr").secrets());
  }

  @Test
  public void theSuccessorOfASwappedSourceStartsOver() {
    Stage successor = new Stage();
    successor.script = users(1, 101);
    run(
        sink -> {
          users(200, 300).read(sink);
          stage.points.provide(SyncSourceFinder.POINT, successor);
          stage.registration.close();
        });
    assertEquals(
        IntStream.range(1, 101).mapToObj(i -> "u" + i).collect(Collectors.toSet()), stage.enabled);
  }

  @Test
  public void aSourceThatHangsIsCutOffAndItsConnectionClosed() {
    node.update(ADMIN, "hr", new SyncJobEdit(null, null, null, null, null, null, null, 1));
    AtomicBoolean closed = new AtomicBoolean();
    SyncRun run =
        run(
            sink -> {
              sink.closeOnAbort(() -> closed.set(true));
              gate.acquireUninterruptibly();
            });
    assertEquals(
        Stage.class.getName() + " did not answer within its deadline of 1 s",
        run.report().message());
    await().untilTrue(closed);
  }

  @Test
  public void aSourceThatNeverReturnsGetsOnlyAFewThreads() {
    stage.script = sink -> gate.acquireUninterruptibly();
    for (int i = 0; i < SourceVersion.MAX_STUCK; i++) {
      int before = i;
      Progress cancelling =
          (phase, done, total) -> {
            await().until(() -> gate.getQueueLength() > before);
            throw new GatehouseException(ErrorCode.CANCELLED, "Cancelled");
          };
      assertEquals(SyncOutcome.CANCELLED, node.run(ADMIN, "hr", cancelling).report().outcome());
    }
    assertTrue(run(users(0, 100)).report().message().contains("still hangs"));
  }

  @Test
  public void aTestReadsOnlyTheFirstUsers() {
    stage.script = users(0, Integer.MAX_VALUE);
    SyncTestResult result = node.test(ADMIN, new SyncTest("hr", null, null));
    assertEquals(List.of("user0", "user1", "user2", "user3", "user4"), result.userNames());
  }

  @Test
  public void twoJobsCannotOwnOneSource() {
    NewSyncJob twin =
        new NewSyncJob("twin", "staged", "hr", Map.of(), null, null, null, null, null, null, null);
    assertEquals(ErrorCode.CONFLICT, refusal(() -> other.create(ADMIN, twin)));
  }

  @Test
  public void historyIsBoundedPagedAndGoesWithItsJob() {
    IntStream.range(1, 15).forEach(i -> run(users(0, 100 + i)));
    Page<SyncRun> first = node.history("hr", new PageRequest(null, 7));
    Page<SyncRun> second = node.history("hr", new PageRequest(first.next(), 7));
    assertEquals(List.of(8L, 7L, 6L), second.items().stream().map(SyncRun::number).toList());
    assertNull(second.next());
    node.delete(ADMIN, "hr");
    assertEquals("only the empty list of jobs", 1, stage.state.size());
  }

  private SyncRun run(Stage.Script script) {
    stage.script = script;
    return node.run(ADMIN, "hr", Progress.NONE);
  }

  /** Starts a run that has read its users and waits at the gate. */
  private Future<SyncRun> held(Stage.Script script) {
    Future<SyncRun> run =
        CompletableFuture.supplyAsync(
            () ->
                run(
                    sink -> {
                      script.read(sink);
                      gate.acquire();
                    }));
    await().atMost(Duration.ofMinutes(1)).until(gate::hasQueuedThreads);
    return run;
  }

  private SyncRun approve(SyncRun stopped) {
    return other.approve(ADMIN, "hr", stopped.number(), Progress.NONE);
  }

  private List<String> history() {
    return other.history("hr", PageRequest.first()).items().stream()
        .map(run -> run.trigger() + " " + run.report().outcome() + " " + run.node())
        .toList();
  }

  private static ErrorCode refusal(Runnable action) {
    return assertThrows(GatehouseException.class, action::run).code();
  }
}
