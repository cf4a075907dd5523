package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.nio.file.Path;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;

/** Packs that never return, whatever is done to their threads. */
public class HangingPacksIT {
  @Rule
  public final HostRule host =
      new HostRule().setting("extensions.start-timeout", "3s").setting("strategy.deadline", "1s");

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
    host.stop().expect(0);
  }
}
