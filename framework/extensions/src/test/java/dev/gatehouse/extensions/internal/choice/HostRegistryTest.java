package dev.gatehouse.extensions.internal.choice;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.ExtensionPoints;
import dev.gatehouse.extensions.PointOwner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.junit.Before;
import org.junit.Test;

public class HostRegistryTest {
  private static final ExtensionPoint<IntSupplier> ALL =
      ExtensionPoint.all("all", IntSupplier.class);
  private static final ExtensionPoint<IntSupplier> ONE =
      ExtensionPoint.one("one", IntSupplier.class);

  private final List<String> opened = new ArrayList<>();
  private final ExtensionRouter router = new ExtensionRouter(bundle -> null, opened::add);
  private final ExtensionPoints points = new HostRegistry(router, 4);
  private final AtomicInteger switches = new AtomicInteger();

  @Before
  public void open() {
    router.update(inputs -> inputs.withOpen(true));
    points.register(
        ALL,
        new PointOwner<>() {
          @Override
          public void afterSwitch() {
            switches.incrementAndGet();
          }
        });
  }

  @Test
  public void aPointIsBuiltInOnlyWhileItIsOpenAndNothingIsChosen() {
    assertTrue(router.call(ONE, IntSupplier::getAsInt) instanceof Outcome.Failed);
    ExtensionPoints.Registration registration = points.register(ONE);
    assertEquals(new Outcome.BuiltIn<>(), router.call(ONE, IntSupplier::getAsInt));
    assertEquals(List.of("one"), opened);
    assertFalse(router.isBuiltIn(ExtensionPoint.one("one", Runnable.class)));

    router.update(inputs -> inputs.withXml(new XmlChoices(Map.of("one", "a.B"), null, false)));
    assertEquals(
        new Outcome.Failed<>("a.B", "a.B is missing: no running pack has this class"),
        router.call(ONE, IntSupplier::getAsInt));

    router.update(inputs -> inputs.withXml(XmlChoices.NONE));
    registration.close();
    assertFalse(router.isBuiltIn(ONE));
  }

  @Test
  public void anIdHasOneOwnerAndAModeHasItsOwnCall() {
    assertThrows(
        GatehouseException.class, () -> points.register(ExtensionPoint.one("all", Runnable.class)));
    assertThrows(GatehouseException.class, () -> router.call(ALL, IntSupplier::getAsInt));
    assertThrows(GatehouseException.class, () -> router.callAll(null, ONE, IntSupplier::getAsInt));
  }

  @Test
  public void whoAnswersFollowsAnySequenceOfArrivalsAndDepartures() {
    Random random = new Random(13);
    List<Integer> expected = new ArrayList<>();
    List<ExtensionPoints.Registration> registrations = new ArrayList<>();
    for (int step = 1; step <= 200; step++) {
      if (expected.isEmpty() || random.nextBoolean()) {
        int number = step;
        expected.add(number);
        registrations.add(points.provide(ALL, () -> number));
      } else {
        int index = random.nextInt(expected.size());
        expected.remove(index);
        registrations.remove(index).close();
      }
      assertEquals(
          expected,
          router.callAll(null, ALL, IntSupplier::getAsInt).stream()
              .map(HostRegistryTest::value)
              .toList());
      assertEquals(step, switches.get());
    }
  }

  @Test
  public void aPickThatASwapOvertakesIsMadeAgain() {
    ExtensionPoints.Registration old = points.provide(ALL, () -> 1);
    Extension<IntSupplier> first = points.serving(ALL).get(0);
    Outcome<Integer> outcome =
        points.with(
            ALL,
            serving -> {
              if (!first.isRetired()) {
                points.provide(ALL, () -> 2);
                old.close();
              }
              return serving.get(0);
            },
            picked -> picked.call(IntSupplier::getAsInt));
    assertEquals(2, value(outcome));
    assertTrue(first.call(IntSupplier::getAsInt) instanceof Outcome.Failed);
  }

  @Test
  public void aDescriptionIsAskedForOnce() {
    points.provide(ALL, new AtomicInteger()::incrementAndGet);
    ExtensionCall<IntSupplier, Integer> question = IntSupplier::getAsInt;
    assertEquals(1, value(points.serving(ALL).get(0).describe(question)));
    points.provide(ALL, () -> 0);
    assertEquals(1, value(points.serving(ALL).get(0).describe(question)));
  }

  @Test
  public void aCallThatIsGivenUpCountsAsHangingUntilItReturns() {
    Semaphore hang = new Semaphore(0);
    points.provide(
        ALL,
        () -> {
          hang.acquireUninterruptibly();
          return 1;
        });
    Extension<IntSupplier> extension = points.serving(ALL).get(0);
    Runnable giveUp =
        () -> {
          if (hang.hasQueuedThreads()) {
            throw new CancellationException();
          }
        };
    assertThrows(
        CancellationException.class,
        () -> extension.call(Duration.ofHours(1), giveUp, IntSupplier::getAsInt));
    assertEquals(1, extension.hangingCalls());
    hang.release();
    await().until(() -> extension.hangingCalls() == 0);
  }

  @Test
  public void aCallFromInsideAnotherImplementationKeepsItsOwnDeadline() {
    Semaphore hang = new Semaphore(0);
    points.provide(ALL, () -> 1);
    points.provide(
        ALL,
        () -> {
          hang.acquireUninterruptibly();
          return 2;
        });
    List<Extension<IntSupplier>> both = points.serving(ALL);
    Outcome<Outcome<Integer>> outer =
        both.get(0)
            .call(any -> both.get(1).call(Duration.ofMillis(50), () -> {}, IntSupplier::getAsInt));
    hang.release();
    assertTrue(
        outer.toString(),
        outer instanceof Outcome.Answered<Outcome<Integer>> answered
            && answered.value().toString().contains("deadline of 50 ms"));
  }

  private static int value(Outcome<Integer> outcome) {
    return ((Outcome.Answered<Integer>) outcome).value();
  }
}
