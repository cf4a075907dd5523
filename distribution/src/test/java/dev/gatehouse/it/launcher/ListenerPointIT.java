package dev.gatehouse.it.launcher;

import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.extensions.Packs;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import dev.gatehouse.users.Listeners;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.inject.Inject;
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

/** Listeners in real packs, on the registry of extension points. */
@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public class ListenerPointIT {
  private static boolean started;

  @Inject BundleContext context;
  @Inject Packs packs;
  @Inject Listeners listeners;
  @Inject UserManagerService directory;

  @Configuration
  public static Option[] theDistributionAndSomePacks() throws IOException {
    return ListenerPointSetup.options();
  }

  @Before
  public void startThePacks() {
    if (!started) {
      started = true;
      context.registerService(
          Condition.class,
          Condition.INSTANCE,
          FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, Host.CORE_STARTED)));
      eventually(() -> !packs.list().isEmpty());
    }
  }

  @Test
  public void theManualsListenerHearsWhatFollowsItsDeployment() {
    directory.deleteUser(directory.createUser(null, "earlier", null, null, null, true));
    packs.changeSettings(
        Caller.OPERATOR,
        "com.acme.leavers",
        Map.of("file", file("leavers.txt").toString()),
        Set.of(),
        false);
    deploy("leavers");
    String id = directory.createUser(null, "leaver", null, null, null, true);
    directory.updateUser(id, null, null, null, false);
    directory.deleteUser(id);

    awaitCurrent("com.acme.leavers");
    assertEquals(1, heard("leavers").size());
    assertTrue(
        heard("leavers").toString(), heard("leavers").get(0).startsWith("leaver left, by pack:"));
  }

  @Test
  public void swapsUnderWritesAndAnAbsenceLoseNothingAndKeepTheOrder() {
    deploy("diary1");
    CompletableFuture<Void> swaps =
        CompletableFuture.runAsync(
            () -> List.of("diary2", "diary1", "diary2", "diary1").forEach(this::deploy));
    List<String> written = new ArrayList<>();
    while (!swaps.isDone() || written.size() < 50) {
      written.add(addRole("role" + written.size()));
    }
    swaps.join();
    awaitCurrent("diary");
    assertEquals(written, heard("diary"));

    packs.undeploy(Caller.OPERATOR, "diary");
    written.add(addRole("meanwhile"));
    assertEquals(Listeners.State.ABSENT, status("diary").state());
    assertEquals(1, status("diary").lagEvents());
    deploy("diary2");
    awaitCurrent("diary");
    assertEquals(written, heard("diary"));

    assertThrows(GatehouseException.class, () -> listeners.forget(Caller.OPERATOR, "diary"));
    packs.undeploy(Caller.OPERATOR, "diary");
    listeners.forget(Caller.OPERATOR, "diary");
    assertTrue(listeners.list().stream().noneMatch(each -> each.name().equals("diary")));
  }

  @Test
  public void aSlowOrFailingListenerShowsItsLagAndHoldsUpNoOther() throws IOException {
    deploy("trio");
    List<String> written = Stream.of("first", "poison", "last").map(this::addRole).toList();

    awaitCurrent("trio:sound");
    assertEquals(written, heard("sound"));
    eventually(() -> status("trio:picky").state() == Listeners.State.FAILING);
    assertEquals(2, status("trio:picky").lagEvents());
    assertTrue(status("trio:picky").failure().endsWith("not this one"));
    assertEquals(3, status("trio:slow").lagEvents());
    assertThrows(GatehouseException.class, () -> listeners.skip(Caller.OPERATOR, "trio:sound"));

    Files.createFile(file("go"));
    listeners.skip(Caller.OPERATOR, "trio:picky");
    awaitCurrent("trio:slow");
    awaitCurrent("trio:picky");
    assertEquals(written, heard("slow"));
    assertEquals(List.of("first", "last"), heard("picky"));
  }

  @Test
  public void twoListenersOfOneNameAreRefused() {
    String cause = assertThrows(GatehouseException.class, () -> deploy("twins")).getMessage();
    assertTrue(cause, cause.contains("needs a name()"));
  }

  private String addRole(String name) {
    directory.createRole(name, null, null, null);
    return name;
  }

  private void deploy(String jar) {
    packs.deploy(Caller.OPERATOR, file(jar + ".jar"), null);
  }

  private void awaitCurrent(String name) {
    eventually(() -> status(name).state() == Listeners.State.CURRENT);
  }

  private Listeners.ListenerStatus status(String name) {
    return listeners.list().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private List<String> heard(String name) {
    try {
      return Files.readAllLines(file(name + ".txt"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path file(String name) {
    return Path.of(context.getProperty("packs"), name);
  }

  private static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(3)).until(condition);
  }
}
