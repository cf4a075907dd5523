package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.PackJar;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.Test;

/** The watched folder, as people and their tools use it. */
public class FolderCases extends LivePacksIT.Cases {
  @Test
  public void everyWayOfReplacingAFileIsAnUpdateAndOnlyItsRemovalIsOne() throws Exception {
    Path file = stage.folder().resolve("rules.jar");
    Path second = stage.build(Stage.policy("rules", "1.0.0", Stage.allow("rebuilt"), ""));
    Path third = stage.build(Stage.policy("rules", "3.0.0"));
    Path fourth = stage.build(Stage.policy("rules", "4.0.0"));
    stage.drop(stage.build(Stage.policy("rules", "1.0.0")), "rules.jar");
    stage.awaitAnswer("1.0.0");

    try (Traffic traffic = new Traffic().ask(1, stage::answer)) {
      eventually().until(() -> traffic.hasHeard("1.0.0"));
      stage.drop(fourth, "rules.jar.part");
      stage.drop(fourth, ".rules.jar");
      Files.write(file, Arrays.copyOf(Files.readAllBytes(second), 40));
      stage.awaitError("rules", "rules.jar is truncated or only half copied");
      stage.drop(second, "rules.jar");
      eventually().until(() -> traffic.hasHeard("rebuilt"));

      Files.delete(file);
      stage.drop(third, "rules-3.jar");
      eventually().until(() -> traffic.hasHeard("3.0.0"));
      Files.move(stage.folder().resolve("rules.jar.part"), stage.folder().resolve("rules-4.jar"));
      eventually().until(() -> traffic.hasHeard("4.0.0"));
      Files.delete(stage.folder().resolve("rules-4.jar"));
      stage.awaitAnswer("3.0.0");
      traffic.assertHeardOnly("1.0.0", "rebuilt", "3.0.0", "4.0.0");
    }
    Files.delete(stage.folder().resolve("rules-3.jar"));
    stage.awaitAnswer(Stage.BUILT_IN);
    assertTrue(stage.pack("rules").isMissingNode());
  }

  @Test
  public void aSuccessorThatStallsBeforeItsNameIsStillAnUpdate() throws Exception {
    byte[] next = Files.readAllBytes(stage.build(Stage.policy("slow", "2.0.0")));
    stage.drop(stage.build(Stage.policy("slow", "1.0.0")), "slow.jar");
    stage.awaitAnswer("1.0.0");
    try (Traffic traffic = new Traffic().ask(1, stage::answer)) {
      Files.delete(stage.folder().resolve("slow.jar"));
      Path download = Files.write(stage.folder().resolve("download.jar"), Arrays.copyOf(next, 40));
      stage.awaitError("download", "only half copied");
      // Longer than a removal takes.
      eventually().during(Duration.ofSeconds(3)).until(() -> stage.answer().equals("1.0.0"));
      Files.write(download, next);
      traffic.assertHeardOnly("1.0.0", "2.0.0");
    }
    eventually().until(() -> stage.pack("download").isMissingNode());
  }

  @Test
  public void aBuildThatLostItsManifestDoesNotLiftThePacksDenials() throws Exception {
    PackJar idle = PackJar.plain().source(Stage.authorizer("idle.Policy", Stage.allow("idle")));
    String deny = "return Decision.deny(\"closed\");";
    stage.drop(stage.build(Stage.policy("com.mycomp", "1.0.0", deny, "")), "doors.jar");
    stage.awaitAnswer("denied: closed");

    stage.drop(stage.build(idle), "doors.jar");
    stage.awaitError("com.mycomp", "holds the pack doors, and that chooses no resource strategy");
    assertEquals("denied: closed", stage.answer());

    Files.delete(stage.folder().resolve("doors.jar"));
    stage.awaitAnswer(Stage.BUILT_IN);
  }

  @Test
  public void aFileThatIsNoPackIsListedUntilItIsRemoved() throws Exception {
    host.file("extensions/notes.jar", "not a zip");
    stage.awaitError("notes", "notes.jar is not a jar file");
    Files.delete(stage.folder().resolve("notes.jar"));
    eventually().until(() -> stage.pack("notes").isMissingNode());
  }
}
