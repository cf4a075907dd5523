package dev.gatehouse.catalog.internal.review;

import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.catalog.internal.Rig.refused;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.AccessReview;
import dev.gatehouse.catalog.AccessReview.About;
import dev.gatehouse.catalog.AccessReview.Entry;
import dev.gatehouse.catalog.AccessReview.Question;
import dev.gatehouse.catalog.AccessReviews;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.catalog.internal.Rig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

public class AccessReviewerTest {
  private static final Question WHO = new Question(About.RESOURCE, "ROOT", READ);
  private static final IResourcePermissionAuthorization OPEN = (u, r, p) -> Decision.allow("open");

  private final Rig rig = new Rig();
  private final AccessReviews reviews = new AccessReviewer(rig.store, rig.strategies);

  @Test
  public void aReviewListsExactlyWhatSingleChecksAllowWithTheirExplanations() {
    Random random = new Random(18);
    rig.group("all", null);
    rig.group("team", "all");
    List<String> users = IntStream.range(10, 30).mapToObj(i -> "u" + i).toList();
    for (String id : users) {
      rig.user(
          id,
          random.nextInt(6) > 0,
          random.nextBoolean() ? List.of("team") : List.of(),
          random.nextInt(6) > 0 ? List.of("staff") : List.of());
    }
    List<String> resources = IntStream.range(10, 25).mapToObj(i -> "r" + i).toList();
    for (String id : resources) {
      Permission given = Permission.values()[random.nextInt(4)];
      rig.resource(
          id,
          null,
          random.nextBoolean()
              ? Grant.toUser(users.get(random.nextInt(20)), given)
              : Grant.toGroup("all", given, true));
    }
    List<Decision> votes = List.of(Decision.allow("yes"), Decision.deny("no"), Decision.abstain());
    for (int round = 0; round < 2; round++) {
      for (Permission asked : Permission.values()) {
        for (String id : resources) {
          assertEquals(
              allowed(users.stream().map(user -> new Check(user, id, asked))),
              paged(new Question(About.RESOURCE, id, asked)));
        }
        for (String id : users) {
          Stream<String> all = Stream.concat(Stream.of("ROOT"), resources.stream());
          assertEquals(
              allowed(all.map(resource -> new Check(id, resource, asked))),
              paged(new Question(About.USER, id, asked)));
        }
      }
      rig.strategy = (user, it, p) -> votes.get(Math.floorMod((user.id() + it.id()).hashCode(), 3));
    }
  }

  @Test
  public void anUnknownIdIsRefusedAndAUserWhoIsRefusedEverythingIsSaidToBe() {
    rig.strategy = OPEN;
    rig.user("gone", false, List.of(), List.of("staff"));

    refused(ErrorCode.NOT_FOUND, () -> review(new Question(About.USER, "nobody", READ)));
    refused(ErrorCode.NOT_FOUND, () -> review(new Question(About.RESOURCE, "nothing", READ)));
    AccessReview review = review(new Question(About.USER, "gone", READ));
    assertEquals(List.of(), review.entries());
    assertEquals("The user gone is disabled.", review.refusal());
  }

  @Test
  public void aStrategyThatFailsIsMissingOrIsReplacedMidwayGivesNoList() {
    users(100);
    rig.strategy = (u, r, p) -> u.id().equals("u77") ? Decision.fail("down") : Decision.allow("ok");
    assertEquals("down", refused(ErrorCode.UNAVAILABLE, () -> review(WHO)).getMessage());

    rig.strategy = OPEN;
    Progress swapping =
        (phase, done, total) -> rig.strategy = done == 0 ? OPEN : (u, r, p) -> Decision.deny("no");
    String why = refused(ErrorCode.UNAVAILABLE, () -> reviews.review(WHO, swapping)).getMessage();
    assertTrue(why, why.contains("was replaced"));

    rig.strategyMissing = true;
    refused(ErrorCode.UNAVAILABLE, () -> review(WHO));
    assertEquals(0, rig.metrics.counter("gatehouse_checks_total", "", "result", "failed").sum());
  }

  @Test
  public void aBatchThatFailsSlowlyIsAskedAgainOneByOne() {
    users(20);
    rig.deadline = Duration.ofMillis(400);
    AtomicInteger refusedBatches = new AtomicInteger();
    rig.strategy =
        new IResourcePermissionAuthorization() {
          @Override
          public Decision authorize(Subject user, Resource resource, Permission permission) {
            return Decision.allow("alone");
          }

          @Override
          public List<Decision> authorizeAll(List<AccessRequest> requests) {
            refusedBatches.incrementAndGet();
            long until = System.nanoTime() + rig.deadline.toNanos() / 8;
            await().pollInterval(Duration.ofMillis(10)).until(() -> System.nanoTime() > until);
            throw new IllegalStateException("too many for one deadline");
          }
        };

    assertEquals(20, review(WHO).entries().size());
    assertTrue(refusedBatches.get() > 0);
  }

  @Test
  public void furtherPagesComeFromTheSameReviewWithoutAskingAgain() {
    users(5);
    rig.strategy = OPEN;
    Page<Entry> first = reviews.page(WHO, new PageRequest(null, 2), Progress.NONE);
    rig.strategy = (u, r, p) -> Decision.deny("closed");
    int calls = rig.strategyCalls.get();

    Page<Entry> rest = reviews.page(WHO, new PageRequest(first.next(), 9), Progress.NONE);

    assertEquals(List.of("u2", "u3", "u4"), rest.items().stream().map(e -> e.user().id()).toList());
    assertEquals(calls, rig.strategyCalls.get());
    assertEquals(0, reviews.page(WHO, PageRequest.first(), Progress.NONE).total());
  }

  @Test
  public void anotherNodeGoesOnFromACursorOnlyIfItsListIsTheSame() {
    users(5);
    rig.strategy = OPEN;
    String cursor = reviews.page(WHO, new PageRequest(null, 2), Progress.NONE).next();
    Supplier<Page<Entry>> elsewhere =
        () ->
            new AccessReviewer(rig.store, rig.strategies)
                .page(WHO, new PageRequest(cursor, 9), Progress.NONE);
    assertEquals(3, elsewhere.get().items().size());

    rig.user("u0", false, List.of(), List.of("staff"));
    refused(ErrorCode.CONFLICT, elsewhere::get);
    Question other = new Question(About.USER, "u1", READ);
    refused(
        ErrorCode.CONFLICT, () -> reviews.page(other, new PageRequest(cursor, 9), Progress.NONE));
    for (String bad : List.of("x", cursor + "0", cursor + "0000000000")) {
      refused(ErrorCode.INVALID, () -> reviews.page(WHO, new PageRequest(bad, 9), Progress.NONE));
    }
  }

  @Test
  public void anOldReviewIsMadeAnew() {
    users(3);
    rig.strategy = OPEN;
    AtomicLong now = new AtomicLong();
    AtomicInteger made = new AtomicInteger();
    ReviewPages pages = new ReviewPages(now::get);
    Supplier<ReviewPages.Result> search =
        () -> {
          made.incrementAndGet();
          return new ReviewPages.Result(review(WHO), List.of());
        };
    PageRequest next = new PageRequest(pages.page(WHO, new PageRequest(null, 1), search).next(), 1);

    now.set(ReviewPages.MAX_AGE.toNanos());
    pages.page(WHO, next, search);
    assertEquals(1, made.get());
    now.incrementAndGet();
    pages.page(WHO, next, search);
    assertEquals(2, made.get());
  }

  @Test
  public void aThirdLargeReviewWaitsAndCanBeCancelledWhileASmallOneGoesAhead() {
    users(1001);
    CompletableFuture<Void> release = new CompletableFuture<>();
    AtomicInteger running = new AtomicInteger();
    Progress held =
        (phase, done, total) -> {
          running.incrementAndGet();
          release.join();
        };
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      threads.execute(() -> reviews.review(WHO, held));
      threads.execute(() -> reviews.review(WHO, held));
      await().until(() -> running.get() == 2);
      Progress cancelling =
          (phase, done, total) -> {
            throw new GatehouseException(ErrorCode.CANCELLED, phase);
          };

      assertEquals(
          "waiting",
          refused(ErrorCode.CANCELLED, () -> reviews.review(WHO, cancelling)).getMessage());
      assertEquals(1, review(new Question(About.USER, "u1", READ)).candidates());
    } finally {
      release.complete(null);
      threads.shutdown();
    }
  }

  private void users(int count) {
    IntStream.range(0, count).forEach(i -> rig.user("u" + i, "staff"));
  }

  private AccessReview review(Question question) {
    return reviews.review(question, Progress.NONE);
  }

  private List<Explanation> allowed(Stream<Check> checks) {
    return checks
        .map(check -> rig.checks.explain(check, Disclosure.FULL))
        .filter(Explanation::allowed)
        .toList();
  }

  private List<Explanation> paged(Question question) {
    List<Explanation> all = new ArrayList<>();
    Page<Entry> page = Page.of(List.of());
    do {
      page = reviews.page(question, new PageRequest(page.next(), 3), Progress.NONE);
      page.items().forEach(entry -> all.add(entry.explanation()));
    } while (page.next() != null);
    assertEquals(all.size(), page.total());
    return all;
  }
}
