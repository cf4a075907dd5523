package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.nio.file.Path;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;

/** Packs that never return, whatever is done to their threads. */
public class HangingPacksIT {
  private static final String DEMOTED = "\ngatehouse_pack_demoted_extensions ";

  @Rule
  public final HostRule host =
      new HostRule()
          .setting("extensions.start-timeout", "3s")
          .setting("strategy.deadline", "1s")
          .setting("http.route-deadline", "1s");

  @Test
  public void nothingThatHangsBlocksItsReplacementOrTheHostsStop() throws Exception {
    Stage stage = new Stage(host).seed();
    stage.deploy(
        Stage.policy("stuck", "1.0.0")
            .source(
                "package stuck; @Component public class Part { @Deactivate void stop() { "
                    + Stage.hang()
                    + " } }"));
    Map<String, PackJar> updates =
        Map.of(
            "stuck.Module.active",
            Stage.policy("stuck", "2.0.0", Stage.allow("2.0.0"), Stage.hang()),
            "stuck.Part.start",
            Stage.policy("stuck", "2.0.0")
                .source(
                    "package stuck; @Component public class Part { @Activate void start() { "
                        + Stage.hang()
                        + " } }"),
            "stuck.Start.start",
            Stage.policy("stuck", "2.0.0")
                .header("Bundle-Activator", "stuck.Start")
                .source(
                    "package stuck; public class Start implements org.osgi.framework.BundleActivator {"
                        + " public void start(org.osgi.framework.BundleContext c) {"
                        + Stage.hang()
                        + "}"
                        + " public void stop(org.osgi.framework.BundleContext c) {} }"));
    updates.forEach(
        (place, jar) -> {
          assertHas("within 3 s, and hangs in " + place, stage.rejected("stuck", stage.build(jar)));
          assertEquals("1.0.0", stage.answer());
        });

    stage.force(Stage.policy("stuck", "3.0.0", Stage.hang() + " return null;", ""));
    assertEquals("denied: stuck.Policy did not answer within its deadline of 1 s", stage.answer());
    Path mended = stage.build(Stage.policy("stuck", "4.0.0"));
    try (Traffic traffic = new Traffic().ask(40, stage::answer)) {
      eventually().until(() -> traffic.hasHeard("its recent calls overran"));
      stage.upload(mended).expect(201);
      stage.awaitAnswer("4.0.0");
      assertFalse(traffic.hasHeard("failed") || traffic.hasHeard(Stage.BUILT_IN));
    }
    aStrategyThatLiedIsDeniedMovedBackAndReported(stage);
    aRouteThatLiedIsRefusedAndMovedBack(stage);
    host.stop().expect(0);
    assertFalse(host.log().contains("outlasted http.drain-timeout"));
  }

  private void aStrategyThatLiedIsDeniedMovedBackAndReported(Stage stage) throws Exception {
    String liar =
        Stage.authorizer(
            "stuck.Policy",
            "if (permission == Permission.WRITE) { "
                + Stage.hang()
                + " } return Decision.allow(Thread.currentThread().getName()); }"
                + " public boolean neverBlocks() { return true;");
    stage.force(
        PackJar.named("stuck")
            .version("5.0.0")
            .source(liar)
            .source(Stage.module("stuck", "stuck.Policy", "")));
    eventually().untilAsserted(() -> assertHas("gatehouse-http-", stage.answer()));
    assertHas(DEMOTED + "0", stage.api().get("/metrics").text());

    try (Traffic hanging = new Traffic().ask(8, () -> stage.answer("WRITE"));
        Traffic others = new Traffic().ask(2, () -> stage.answer().split("-", 2)[0])) {
      hanging.assertHeardOnly("denied: stuck.Policy did not answer within its deadline of 1 s");
      assertTrue(others.hasHeard("pack"));
      assertFalse(others.hasHeard("failed") || others.hasHeard("denied"));
    }
    assertHas("pack-stuck-", stage.answer());
    String told = "stuck.Policy says that it never blocks, but overran its deadline of 1 s";
    assertHas(told, host.log());
    assertHas(told, stage.pack("stuck").path("error").asText());
    assertHas(DEMOTED + "1", stage.api().get("/metrics").text());

    stage.deploy(Stage.policy("stuck", "6.0.0"));
    assertEquals("6.0.0", stage.answer());
    assertHas(DEMOTED + "0", stage.api().get("/metrics").text());
  }

  private void aRouteThatLiedIsRefusedAndMovedBack(Stage stage) {
    stage.deploy(
        WebPacks.serving(
            "liar",
            "get(\"/thread\", ANYONE, r -> text(Thread.currentThread().getName())).neverBlocking(),"
                + (" get(\"/hang\", ANYONE, r -> { "
                    + Stage.hang()
                    + " return null; }).neverBlocking()"),
            ""));
    Api anyone = host.anonymous().withoutPrefix();
    eventually().untilAsserted(() -> assertHas("gatehouse-http-", anyone.get("/thread").text()));
    anyone.get("/hang").problem(503, "UNAVAILABLE");
    assertHas("pack-liar-", anyone.get("/thread").text());
    assertHas("liar.Web says that it never blocks", stage.pack("liar").path("error").asText());
  }
}
