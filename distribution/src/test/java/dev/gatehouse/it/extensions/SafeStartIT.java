package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;

/** Recovering from packs that go wrong only at a start. */
public class SafeStartIT {
  @Rule public final HostRule host = new HostRule();
  private final Stage stage = new Stage(host);

  /** By reflection, which the host cannot prevent. */
  private String crashIfMarked() {
    return "if (%s) Runtime.class.getMethod(\"halt\", int.class).invoke(Runtime.getRuntime(), 9);"
        .formatted(Stage.marked(host, "crash"));
  }

  @Test
  public void aSafeStartRunsNoPackDeniesInTheirNameAndLetsThemBeTakenBack() throws Exception {
    stage.seed();
    // Only a made-up check can show this, as none has been asked yet.
    JsonNode first =
        stage.deploy(Stage.policy("other", "1.0.0", Stage.allow("other"), crashIfMarked()));
    assertTrue(first.at("/trials/0/madeUp").asBoolean());
    assertHas(
        "made-up",
        stage.rejected("other", stage.build(Stage.policy("other", "2.0.0", "return null;", ""))));
    stage.deploy(PackJar.named("guard").resource("note.txt", "It chooses nothing."));
    stage.deploy(Stage.policy("guard", "2.0.0", Stage.allow("guard"), crashIfMarked()));
    Path later = stage.build(PackJar.named("later").resource("note.txt", ""));
    host.stop().expect(0);
    host.file("crash", "").launch().finish().expect(9);
    stage.drop(later, "later.jar");

    host.launch("--safe");
    host.awaitReady();
    assertHas(
        "denied: guard.Policy is missing: the pack guard, which chose it, does not run",
        stage.answer());
    assertEquals("STOPPED", stage.pack("guard").path("state").asText());
    assertTrue(stage.pack("later").isMissingNode());
    assertHas("--safe", stage.upload(later).problem(409, "CONFLICT").path("detail").asText());
    host.admin().post("/extensions/guard/settings-tests", Map.of()).problem(409, "CONFLICT");
    host.admin().patch("/extensions/guard/settings", Map.of("set", Map.of("a", "b"))).expect(200);
    host.admin().delete("/extensions/other").expect(204);
    assertHas(
        "guard 1.0.0 will serve after the next", host.cli("rollback", "guard").expect(0).out());
    assertHas("denied", stage.answer());

    host.restart();
    assertEquals(Stage.BUILT_IN, stage.answer());
    assertEquals("1.0.0", stage.pack("guard").path("version").asText());
    assertEquals("ACTIVE", stage.pack("later").path("state").asText());
  }

  @Test
  public void aClassThatCouldNotBeMadeIsShownAndTriedAgain() throws Exception {
    String initialiser =
        " } static { if (%s) throw new IllegalStateException(\"no file\");"
            .formatted(Stage.marked(host, "broken"));
    stage
        .seed()
        .deploy(
            PackJar.named("rules")
                .source(Stage.authorizer("rules.Policy", Stage.allow("made") + initialiser)));
    stage.choose("rules.Policy");
    host.file("broken", "").restart();
    JsonNode pack = stage.pack("rules");
    Files.delete(host.home().resolve("broken"));
    assertEquals("DEGRADED", pack.path("state").asText());
    assertHas("Every resource question is denied", pack.path("error").asText());
    assertHas("no file", pack.path("error").asText());

    eventually().until(() -> stage.answer().equals("made"));
    assertEquals("ACTIVE", stage.pack("rules").path("state").asText());
    assertFalse(stage.pack("rules").hasNonNull("error"));
  }
}
