package dev.gatehouse.it.launcher;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.IAuthentication;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.extension.ExtensionPoint;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.extensions.PackState;
import dev.gatehouse.extensions.PackStatus;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.extensions.StrategyChoices;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.sync.SyncService;
import dev.gatehouse.users.login.FunctionGuard;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import javax.inject.Inject;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.condition.Condition;

/** Points of the host and of packs, of both modes, on the one registry. */
@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public class ExtensionPointsIT {
  private static final String CLEARANCE = "acme.clearance";
  private static String guest;

  @Inject BundleContext context;
  @Inject Packs packs;
  @Inject StrategyChoices choices;
  @Inject Strategies strategies;
  @Inject UserManagerService directory;
  @Inject CatalogService catalog;
  @Inject FunctionGuard functions;
  @Inject SyncService sync;

  @Configuration
  public static Option[] theDistributionAndSomePacks() throws IOException {
    return ExtensionPointsSetup.options();
  }

  @Before
  public void startThePacks() {
    if (guest == null) {
      context.registerService(
          Condition.class,
          Condition.INSTANCE,
          FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, Host.CORE_STARTED)));
      await().atMost(Duration.ofMinutes(3)).until(() -> !packs.list().isEmpty());
      guest = directory.createUser(null, "guest", null, null, null, true);
      directory.assignRolesToUser(guest, List.of(directory.createRole("any", null, null, null)));
      undeployAll();
    }
  }

  @After
  public void undeployAll() {
    choices.strategies().forEach(strategy -> choices.clear(Caller.OPERATOR, strategy.point()));
    List<String> names = packs.list().stream().map(PackStatus::name).toList();
    for (boolean owners : List.of(false, true)) {
      names.stream()
          .filter(name -> Set.of("guard", "poll").contains(name) == owners)
          .forEach(name -> packs.undeploy(Caller.OPERATOR, name));
    }
  }

  @Test
  public void theManualsPointGetsAChoiceAndAStatusInAnyOrderOfArrival() {
    assertEquals(PackState.WAITING, deploy("hr1").state());
    deploy("guard1");
    assertEquals(
        "com.acme.hr.StaffOnly", choices.status(CLEARANCE).candidates().get(0).className());
    assertTrue(reason(), reason().startsWith("No grant"));

    choices.set(Caller.OPERATOR, CLEARANCE, "com.acme.hr.StaffOnly");
    assertEquals("guest is not cleared", reason());
    assertEquals(List.of(CLEARANCE), packs.get("hr").inForce());
    assertEquals("guard", choices.points().get(0).owner());

    packs.undeploy(Caller.OPERATOR, "hr");
    assertTrue(reason(), reason().contains("StaffOnly is missing"));
  }

  @Test
  public void updatingAPointsOwnerOrItsStrategyLosesNoCall() {
    List.of("guard1", "hr1").forEach(this::deploy);
    choices.set(Caller.OPERATOR, CLEARANCE, "com.acme.hr.StaffOnly");
    assertEquals(
        Set.of("guest is not cleared"), heardWhileDeploying("guard2", "hr2", "guard1", "hr1"));
  }

  @Test
  public void allTakePartThroughSwapsAndOneFailureStopsNobody() {
    List.of("poll1", "bob", "ann1").forEach(this::deploy);
    String bob = ", bob.Vote threw java.lang.IllegalStateException: no vote]";
    assertEquals(
        Set.of("poll1 [ann1" + bob, "poll2 [ann1" + bob, "poll2 [ann2" + bob, "poll1 [ann2" + bob),
        heardWhileDeploying("poll2", "ann2", "poll1", "ann1"));
    assertEquals(
        ErrorCode.NOT_FOUND,
        assertThrows(
                GatehouseException.class,
                () -> choices.set(Caller.OPERATOR, "test.voter", "ann.Vote"))
            .code());
  }

  @Test
  public void aCallUnderWayFinishesWithTheOldVersionsOfOwnerAndImplementation() throws Exception {
    List.of("poll1", "ann1").forEach(this::deploy);
    CompletableFuture<Boolean> inside = new CompletableFuture<>();
    CompletableFuture<Boolean> swapped = new CompletableFuture<>();
    System.getProperties()
        .put(
            "poll.pause",
            (Runnable)
                () -> {
                  inside.complete(true);
                  swapped.join();
                });
    CompletableFuture<String> underWay = CompletableFuture.supplyAsync(this::reason);
    inside.get();
    deploy("poll2");
    swapped.complete(true);
    assertEquals("poll1 [ann1]", underWay.get());
    assertEquals("poll2 [ann1]", reason());
  }

  @Test
  public void aPackThatTakesAnothersIdOrCopiesItsInterfaceIsRefused() {
    assertTrue(refusal("thief").contains("resource belongs to the host"));
    deploy("poll1");
    assertTrue(refusal("copy").contains("own copy of poll.Voter"));
    assertEquals("poll1 []", reason());
  }

  @Test
  public void aSyncSourceJoinsTheBuiltInOnesAndSurvivesABrokenUpdate() {
    deploy("source1");
    assertTrue(refusal("source2").contains("does not describe itself"));
    assertEquals(
        List.of("ldap", "mine", "sql"), sync.sourceTypes().stream().map(SourceType::name).toList());
    assertEquals(List.of("sync-source"), packs.get("source").inForce());
  }

  @Test
  public void aModuleChoosesForLoginsAndFunctions() {
    deploy("doors");
    assertEquals("Closed", functions.check(guest, "gatehouse.audit.read").reason());
    ExtensionPoint<IAuthentication> login =
        ExtensionPoint.one("authentication", IAuthentication.class);
    assertEquals(
        new Outcome.Answered<>("doors.Doors", "asked"), strategies.call(login, any -> "asked"));
    packs.undeploy(Caller.OPERATOR, "doors");
    assertTrue(strategies.isBuiltIn(login));
    assertFalse(functions.check(guest, "gatehouse.audit.read").reason().equals("Closed"));
  }

  /** The reasons that checks gave during five rounds of these deployments. */
  private Set<String> heardWhileDeploying(String... jars) {
    Set<String> heard = ConcurrentHashMap.newKeySet();
    AtomicInteger calls = new AtomicInteger();
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> traffic =
        CompletableFuture.runAsync(
            () -> {
              while (!done.get()) {
                heard.add(reason());
                calls.incrementAndGet();
              }
            });
    try {
      for (int i = 0; i < 5 * jars.length; i++) {
        deploy(jars[i % jars.length]);
        int before = calls.get();
        await().pollInterval(Duration.ofMillis(5)).until(() -> calls.get() > before + 1);
      }
    } finally {
      done.set(true);
    }
    traffic.join();
    return heard;
  }

  private String reason() {
    return catalog.check(guest, Resource.ROOT, Permission.WRITE).reason();
  }

  private String refusal(String jar) {
    return assertThrows(GatehouseException.class, () -> deploy(jar)).getMessage();
  }

  private PackStatus deploy(String jar) {
    return packs.deploy(Caller.OPERATOR, Path.of(context.getProperty("packs"), jar + ".jar"), null);
  }
}
