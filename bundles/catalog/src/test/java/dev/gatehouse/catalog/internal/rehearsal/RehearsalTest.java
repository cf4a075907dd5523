package dev.gatehouse.catalog.internal.rehearsal;

import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.api.catalog.Permission.REFERENCE;
import static dev.gatehouse.catalog.internal.Rig.refused;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Comparison;
import dev.gatehouse.catalog.Comparison.Difference;
import dev.gatehouse.catalog.Comparisons.DiffReport;
import dev.gatehouse.catalog.internal.Rig;
import dev.gatehouse.catalog.internal.decision.AuthorizerSource;
import dev.gatehouse.catalog.internal.decision.CheckService;
import dev.gatehouse.catalog.internal.decision.RecentChecks;
import dev.gatehouse.extensions.Rehearsals;
import dev.gatehouse.extensions.Rehearsals.Shadow;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.host.state.SharedState.Document;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

public class RehearsalTest {
  private static final String ODD_REASON = "tab\t line\n 100% a+b 数据";

  /** Opens "closed", closes "open", and throws on "trap". */
  private static final IResourcePermissionAuthorization REVERSER =
      (user, resource, permission) ->
          switch (resource.id()) {
            case "closed" -> permission == READ ? Decision.allow(ODD_REASON) : Decision.abstain();
            case "open" -> Decision.deny("closed now");
            case "trap" -> throw new IllegalStateException("trapped");
            default -> Decision.abstain();
          };

  private final Rig rig = new Rig();
  private final Map<String, String> documents = new ConcurrentHashMap<>();
  private volatile Shadow shadow;
  private final Rehearsals rehearsals =
      Rig.standIn(Rehearsals.class, (self, method, args) -> shadow);
  private final SharedState state =
      Rig.standIn(
          SharedState.class,
          (self, method, args) ->
              switch (method.getName()) {
                case "put" -> documents.put((String) args[1], (String) args[2]);
                case "delete" -> documents.remove(args[1]) != null;
                default ->
                    documents.entrySet().stream()
                        .filter(it -> it.getKey().startsWith((String) args[1]))
                        .map(it -> new Document(it.getKey(), 1, it.getValue()))
                        .toList();
              });
  private final ShadowCheckFeeder watch = new ShadowCheckFeeder(rehearsals, state, rig.metrics);
  private final Checks checks =
      new CheckService(rig.store, rig.strategies, watch, new RecentChecks(), rig.metrics);

  @Before
  public void organise() {
    rig.user("analyst", "staff");
    rig.user("roleless");
    rig.resource("open", null, Grant.toEveryone(READ));
    rig.resource("closed", null);
    rig.resource("trap", null);
  }

  @After
  public void endRun() {
    shadow = null;
  }

  @Test
  public void aShadowDecidesNothingAndEveryNodeReportsItsDifferences() {
    startShadow(1, REVERSER);
    for (String id : List.of("closed", "closed", "trap", "ROOT", "nothing")) {
      assertFalse(checks.check("analyst", id, READ).allowed());
    }
    assertTrue(checks.check("analyst", "open", READ).allowed());
    ShadowCheckFeeder otherNode = new ShadowCheckFeeder(rehearsals, state, rig.metrics);
    until(() -> otherNode.report().comparison().compared() == 5);

    Comparison seen = otherNode.report().comparison();
    assertEquals(watch.report().comparison(), seen);
    assertEquals(
        List.of(1L, 2L, 1L, 1L), List.of(seen.agreed(), seen.gained(), seen.lost(), seen.failed()));
    assertEquals(
        List.of(
            new Difference(
                "analyst",
                "analyst",
                "closed",
                "/closed",
                READ,
                "No grant gives analyst READ on \"closed\".",
                ODD_REASON,
                2)),
        seen.gains());
    assertTrue(seen.failures().get(0).candidateReason().contains("trapped"));
  }

  @Test
  public void aStuckCandidateCostsOnlyCountedDrops() {
    CompletableFuture<Decision> answer = new CompletableFuture<>();
    startShadow(1, (user, resource, permission) -> answer.join());
    for (int i = 0; i < ShadowRun.QUEUE_SIZE + 25; i++) {
      assertTrue(checks.check("analyst", "open", READ).allowed());
    }

    assertEquals(25, watch.report().dropped());
    assertEquals(ShadowRun.QUEUE_SIZE, watch.report().pending());
    answer.complete(Decision.abstain());
    until(() -> watch.report().comparison().agreed() == ShadowRun.QUEUE_SIZE);
  }

  @Test
  public void aNewRunStartsFromNothingAndClearsTheOldOne() {
    refused(ErrorCode.NOT_FOUND, watch::report);
    startShadow(1, REVERSER);
    checks.check("analyst", "open", READ);
    until(() -> documents.size() == 1);
    startShadow(2, REVERSER);

    assertEquals(0, watch.report().comparison().compared());
    until(() -> documents.size() == 1 && documents.keySet().toString().contains("run2"));
  }

  @Test
  public void aDiffBlamesOnlyTheChecksThatFail() {
    DiffReport report = diff(REVERSER, 1000, Progress.NONE);
    Comparison seen = report.comparison();

    assertFalse(report.sampled());
    assertNull(report.stopped());
    assertEquals(16, report.possible());
    assertEquals(
        List.of(9L, 1L, 2L, 4L), List.of(seen.agreed(), seen.gained(), seen.lost(), seen.failed()));
    assertEquals(
        List.of(REFERENCE, READ), seen.losses().stream().map(Difference::permission).toList());
  }

  @Test
  public void aLargeDiffSaysThatItSamplesAndListsABoundedPart() {
    crowd();
    Set<String> phases = new HashSet<>();
    DiffReport report =
        diff(
            (u, r, p) -> Decision.allow("all"),
            2000,
            (phase, done, total) -> phases.add(phase + " " + total));

    assertTrue(report.sampled());
    assertEquals(Set.of("sampling 2000"), phases);
    assertEquals(2000, report.comparison().compared());
    assertEquals(DifferenceCounter.MAX_LISTED, report.comparison().gains().size());
    assertTrue(report.comparison().truncated());
  }

  @Test
  public void aDiffGivesUpOnACandidateThatKeepsFailing() {
    crowd();
    DiffReport report = diff((u, r, p) -> null, 2000, Progress.NONE);

    assertEquals(StrategyDiff.MAX_FAILURES, report.comparison().failed());
    assertTrue(report.stopped().startsWith("Stopped after 1000 of 2000"));
  }

  @Test
  public void theSampleOrderVisitsEveryCellOnceAndEveryRowAndColumnEarly() {
    for (int rows = 1; rows <= 24; rows++) {
      for (int columns = 1; columns <= 24; columns++) {
        SamplingOrder spread = new SamplingOrder(rows, columns);
        assertEquals(
            rows * columns,
            IntStream.range(0, rows * columns)
                .map(i -> spread.row(i) * 100 + spread.column(i))
                .distinct()
                .count());
        assertEquals(rows, IntStream.range(0, rows).map(spread::row).distinct().count());
        assertEquals(columns, IntStream.range(0, columns).map(spread::column).distinct().count());
      }
    }
  }

  private void crowd() {
    IntStream.range(0, 200).forEach(i -> rig.user("clerk" + i, "staff"));
  }

  private DiffReport diff(
      IResourcePermissionAuthorization strategy, int maxChecks, Progress progress) {
    return new StrategyDiff(
            rig.image,
            AuthorizerSource.inForce(rig.strategies),
            AuthorizerSource.of(candidate(strategy)),
            maxChecks,
            progress)
        .run(Rig.PACK);
  }

  private void startShadow(int number, IResourcePermissionAuthorization strategy) {
    shadow = new Shadow("run" + number, null, Instant.ofEpochSecond(number), candidate(strategy));
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(condition);
  }

  private static Rehearsals.Candidate candidate(IResourcePermissionAuthorization strategy) {
    return new Rehearsals.Candidate() {
      @Override
      public String className() {
        return Rig.PACK;
      }

      @Override
      public <S, R> Outcome<R> call(ExtensionPoint<S> point, ExtensionCall<S, R> call) {
        return Rig.run(strategy, it -> call.apply(point.type().cast(it)));
      }
    };
  }
}
