package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.Test;

/** A version that starts but would not work is refused before it serves. */
public class TrialCases extends LivePacksIT.Cases {
  private static final String THROW = "throw new IllegalStateException(\"no database\");";
  private static final String OVERRIDE = "To override this, use --force";

  /**
   * A plain jar whose class {@code thin.Policy} uses a library, but only for a user whom no sample
   * holds.
   */
  private Path withLibrary(String fileName) {
    return stage.build(
        PackJar.plain()
            .source(
                "package org.lib; public class Lib { public static String word() { return \"no\"; } }")
            .source(
                Stage.authorizer(
                    "thin.Policy",
                    "return subject.id().equals(\"nobody\") ? Decision.deny(org.lib.Lib.word()) : Decision.allow(\"whole\");")),
        fileName);
  }

  private Path thin(String fileName) throws IOException {
    return Stage.without(withLibrary(fileName), "org/lib/Lib.class");
  }

  @Test
  public void aJarWithoutItsLibraryFailsVerificationAndNeverServes() throws IOException {
    String lack = "thin.Policy needs the class org.lib.Lib";
    Path thin = thin("rules-1.1.jar");
    JsonNode verified =
        stage.api().post("/pack-verifications?fileName=rules.jar", thin).expect(200);
    assertFalse(verified.path("resolves").asBoolean());
    assertHas(lack, verified.at("/problems/0").asText());

    stage.upload(thin).expect(201);
    Map<String, String> choice = Map.of("className", "thin.Policy");
    assertHas(
        lack,
        stage
            .api()
            .put("/strategies/resource", choice)
            .problem(400, "INVALID")
            .path("detail")
            .asText());
    stage.upload(withLibrary("rules-1.2.jar")).expect(201);
    stage.choose("thin.Policy");
    assertHas(lack, stage.rejected("rules", thin));
    assertHas(lack, stage.upload(thin("a-copy.jar")).expect(202).path("error").asText());
    assertEquals("1.2", stage.pack("rules").path("version").asText());
    assertEquals("rules", stage.strategy().path("pack").asText());
  }

  @Test
  public void anAuthorizerThatFailsOnEverythingIsRefusedUnlessItIsForced() throws IOException {
    stage.deploy(Stage.policy("tried", "1.0.0"));
    stage.check();
    for (String body : List.of(THROW, "return null;")) {
      String error = stage.rejected("tried", stage.build(Stage.policy("tried", "2.0.0", body, "")));
      assertHas("failed on every check that the serving one answers", error);
      assertHas(OVERRIDE, error);
    }
    Path broken = stage.build(Stage.policy("tried", "3.0.0", THROW, ""));
    stage.drop(broken, "tried.jar");
    stage.awaitError("tried", "no database");
    assertHas(
        "no database",
        stage.rejected("a.rival", stage.build(Stage.policy("a.rival", "1.0.0", THROW, ""))));
    assertEquals("1.0.0", stage.answer());

    assertHas(
        "Warning: it failed on", host.cli("deploy", "--force", broken.toString()).expect(0).err());
    assertHas("denied: tried.Policy threw", stage.answer());
    assertHas("; forced", stage.audit("pack.deploy", "tried").get(0));
    // Nothing is worse than a version that answers nothing.
    stage.deploy(Stage.policy("tried", "4.0.0", THROW, ""));
  }

  @Test
  public void deployTellsHowManyRecentAnswersWouldChange() {
    stage.deploy(Stage.policy("counted", "1.0.0"));
    Map<String, Object> marked =
        Map.of(
            "userId",
            "analyst",
            "resourceId",
            "report",
            "permission",
            "READ",
            "context",
            Map.of("mark", "x"));
    PackJar next =
        PackJar.named("counted")
            .version("2.0.0")
            .source(Stage.module("counted", "counted.Policy", ""))
            .source(
                """
                package counted;
                public class Policy implements IResourcePermissionAuthorization {
                  public Decision authorize(Subject s, Resource r, Permission p) { return Decision.allow("2"); }
                  public Decision authorize(AccessRequest request) {
                    if (request.context().containsKey("mark")) throw new IllegalStateException("marked");
                    return Decision.allow("2");
                  }
                }""");
    Path jar = stage.build(next);
    stage.check();
    stage.api().post("/checks", marked).expect(200);
    assertHas(
        "recent resource checks, 1 answers would change: 0 to allowed, 1 to denied.",
        host.cli("deploy", jar.toString()).expect(0).out());
    assertEquals(1, stage.pack("counted").at("/trials/0/failed").asInt());
  }

  @Test
  public void settingsWithWhichTheAuthorizerFailsAreRefusedUnlessTheyAreForced() {
    stage.deploy(
        PackJar.named("tuned")
            .source(Stage.module("tuned", "tuned.Policy", ""))
            .source(
                """
                package tuned;
                public class Policy implements IResourcePermissionAuthorization {
                  private final Map<String, String> settings;
                  public Policy(Map<String, String> settings) { this.settings = settings; }
                  public Decision authorize(Subject s, Resource r, Permission p) {
                    return Decision.allow("port " + Integer.parseInt(settings.getOrDefault("port", "1")));
                  }
                }"""));
    Map<String, ?> typo = Map.of("set", Map.of("port", "l"));
    stage.api().patch("/extensions/tuned/settings", typo).problem(422, "PACK_REJECTED");
    assertEquals("port 1", stage.answer());
    stage.api().patch("/extensions/tuned/settings?force=true", typo).expect(200);
    assertHas("NumberFormatException", stage.answer());
  }

  @Test
  public void aFunctionStrategyIsTriedToo() {
    String source =
        """
        package doors;
        @Component(service = IModule.class) public class Doors implements IModule {
          @Reference UserManagerModule users;
          public void active() {
            users.getConfig().setFunctionAuth((subject, function) -> { %s });
          }
        }""";
    JsonNode first =
        stage.deploy(PackJar.named("doors").source(source.formatted("return Decision.abstain();")));
    assertEquals(List.of("function"), first.path("trials").findValuesAsText("point"));
    assertEquals(0, first.at("/trials/0/lost").asInt(-1));
    assertHas(
        "Its function strategy failed on every check",
        stage.rejected(
            "doors", stage.build(PackJar.named("doors").source(source.formatted(THROW)))));
  }

  @Test
  public void anUpdateThatStopsChoosingMustSaySo() {
    stage.deploy(Stage.policy("closed", "1.0.0", "return Decision.deny(\"closed\");", ""));
    PackJar idle =
        PackJar.named("closed").version("2.0.0").source(Stage.authorizer("closed.Policy", THROW));
    assertHas("It chooses no resource strategy", stage.rejected("closed", stage.build(idle)));
    assertEquals("denied: closed", stage.answer());

    stage.deploy(PackJar.named("closed").source(Stage.module("closed", Stage.BUILT_IN, "")));
    assertEquals(Stage.BUILT_IN, stage.answer());
    stage.api().post("/extensions/closed/rollback", null).expect(200);
    stage.force(idle);
    assertEquals(Stage.BUILT_IN, stage.answer());
  }

  @Test
  public void aFreshCopyOfTheServingJarMustChooseAgain() {
    Path words =
        stage.build(
            PackJar.named("words")
                .header("Export-Package", "words")
                .source("package words; public class Word {}"));
    stage.upload(words).expect(201);
    String unlessDown = "new words.Word(); if (%s) return; catalog.getConfig()";
    Path careless =
        stage.build(
            PackJar.named("careless")
                .against(words)
                .source(Stage.authorizer("careless.Policy", "return Decision.deny(\"closed\");"))
                .source(
                    Stage.module("careless", "careless.Policy", "")
                        .replace(
                            "catalog.getConfig()",
                            unlessDown.formatted(Stage.marked(host, "careless-down")))));
    stage.upload(careless).expect(201);
    host.file("careless-down", "");

    assertHas("It chooses no resource strategy", stage.rejected("careless", careless));
    assertHas("would no longer choose a resource strategy", stage.rejected("words", words));
    assertEquals("denied: closed", stage.answer());
  }

  @Test
  public void aBrokenJarOfAnotherNameDoesNotTakeTheClassInForce() {
    stage.upload(withLibrary("rules.jar")).expect(201);
    stage.choose("thin.Policy");
    PackJar unmakeable =
        PackJar.plain()
            .source(Stage.authorizer("thin.Policy", "return null; } public Policy() { " + THROW));
    assertHas("would stop working", stage.rejected("acme", stage.build(unmakeable, "acme.jar")));
    PackJar failing = PackJar.plain().source(Stage.authorizer("thin.Policy", THROW));
    assertHas("failed on every check", stage.rejected("acme", stage.build(failing, "acme.jar")));
    assertEquals("whole", stage.answer());
    assertEquals(
        "rules",
        stage.upload(withLibrary("acme.jar")).expect(201).at("/trials/0/inPlaceOf").asText());
  }

  @Test
  public void filesThatAreNamedAlikeDoNotReplaceEachOther() {
    for (String file : List.of("policy-2024-hr-1.0", "policy-2024-finance-1.0", "policy-1.0-hr")) {
      stage.upload(withLibrary(file + ".jar")).expect(201);
    }
    assertHas(
        "named like another pack",
        stage.rejected(
            "policy",
            stage.build(
                PackJar.plain().source("package money; class Rules {}"),
                "policy-1.0-finance.jar")));
    assertEquals(
        List.of("policy", "policy-2024-finance", "policy-2024-hr"),
        stage.packs().map(pack -> pack.path("name").asText()).toList());
  }
}
