package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.PackJar;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.Test;

/** Whatever the operator does can be undone, and harms no other pack. */
public class RecoveryCases extends LivePacksIT.Cases {
  private static PackJar unchosen(String version, String... classes) {
    PackJar jar = PackJar.named("rules").version(version);
    for (String name : classes) {
      jar.source(Stage.authorizer("rules." + name, Stage.allow(name)));
    }
    return jar;
  }

  private void shadowAndPromote(PackJar jar) {
    stage.api().post("/extensions?shadow=true", stage.build(jar)).expect(201);
    promote();
  }

  private void promote() {
    stage.api().post("/strategies/resource/shadow/promotion", null).expect(200);
  }

  private JsonNode rollBack(String name) {
    return stage.api().post("/extensions/" + name + "/rollback", null).expect(200);
  }

  @Test
  public void rollbacksUndoPromotionsOneByOneWithTheOperatorsChoices() throws Exception {
    shadowAndPromote(unchosen("1.0.0", "First"));
    shadowAndPromote(unchosen("2.0.0", "Second"));
    stage.deploy(unchosen("3.0.0", "Second", "Third"));
    stage.api().post("/strategies/resource/shadow", Map.of("className", "rules.Third")).expect(201);
    promote();
    assertEquals("rules.Third", stage.pack("rules").path("promoted").asText());

    try (Traffic traffic = new Traffic().ask(1, stage::answer)) {
      eventually().until(() -> traffic.hasHeard("Third"));
      for (String step : List.of("3.0.0 Second", "2.0.0 Second", "1.0.0 First")) {
        assertEquals(step, rollBack("rules").path("version").asText() + " " + stage.answer());
        eventually().until(() -> traffic.hasHeard(step.substring(6)));
      }
      traffic.assertHeardOnly("First", "Second", "Third");
    }
    assertEquals("STOPPED", rollBack("rules").path("state").asText());
    assertEquals(Stage.BUILT_IN, stage.answer());
    assertHas("undid the promotion of rules.First", stage.audit("pack.rollback", "rules").get(0));
  }

  @Test
  public void aRollbackLeavesAChoiceThatWasMadeAfterThePromotion() {
    stage.deploy(unchosen("1.0.0", "First"));
    stage.choose("rules.First");
    shadowAndPromote(unchosen("2.0.0", "Second"));
    stage.choose(Stage.BUILT_IN);
    assertEquals("1.0.0", rollBack("rules").path("version").asText());
    assertEquals(Stage.BUILT_IN, stage.answer());
  }

  @Test
  public void aClassThatAnotherPacksModuleChoseStays() {
    stage.deploy(unchosen("1.0.0", "First"));
    stage.deploy(PackJar.named("chooser").source(Stage.module("chooser", "rules.First", "")));
    stage.choose(Stage.BUILT_IN);
    String why = "The pack chooser chose a resource strategy that would stop working";
    assertHas(
        why,
        stage.api().delete("/extensions/rules").problem(409, "CONFLICT").path("detail").asText());
    assertHas(why, stage.rejected("rules", stage.build(unchosen("2.0.0", "Second"))));
  }

  @Test
  public void aPackageStaysThatAPlainJarHasYetToUse() {
    String words =
        "package words; public class Words { public static String %s() { return \"word\"; } }";
    Path library =
        stage.build(
            PackJar.named("words")
                .header("Export-Package", "words")
                .source(words.formatted("word")));
    stage.upload(library).expect(201);
    String body =
        "return Decision.allow(subject.id().equals(\"nobody\") ? words.Words.word() : \"lazy\");";
    Path user =
        stage.build(
            PackJar.plain().against(library).source(Stage.authorizer("lazy.Policy", body)),
            "lazy.jar");
    stage.upload(user).expect(201);
    stage
        .api()
        .put("/strategies/resource?force=true", Map.of("className", "lazy.Policy"))
        .expect(200);

    assertHas(
        "lazy.Policy needs the class words.Words",
        stage.api().delete("/extensions/words").problem(409, "CONFLICT").path("detail").asText());
    PackJar renamed =
        PackJar.named("words").header("Export-Package", "words").source(words.formatted("other"));
    assertHas("needs words.Words.word", stage.rejected("words", stage.build(renamed)));
    assertEquals("lazy", stage.answer());
  }

  @Test
  public void aPackThatCollectsServicesLosesNoCallWhenOneComesOrGoes() throws Exception {
    Path owner =
        stage.build(
            PackJar.named("owner")
                .header("Export-Package", "owner.spi")
                .source("package owner.spi; public interface Rule {}")
                .source(
                    """
                    package owner;
                    @Component public class Policy implements IResourcePermissionAuthorization {
                      @Reference(policyOption = ReferencePolicyOption.GREEDY) List<owner.spi.Rule> rules;
                      @Activate void start() throws Exception { Thread.sleep(100); }
                      public Decision authorize(Subject s, Resource r, Permission p) { return Decision.allow(rules.size() + " rules"); }
                    }"""));
    stage.upload(owner).expect(201);
    stage.choose("owner.Policy");
    Path rule =
        stage.build(
            PackJar.named("rule")
                .against(owner)
                .source("package rule; @Component public class One implements owner.spi.Rule {}"));
    try (Traffic traffic = new Traffic().ask(2, stage::answer)) {
      eventually().until(() -> traffic.hasHeard("0 rules"));
      stage.upload(rule).expect(201);
      eventually().until(() -> traffic.hasHeard("1 rules"));
      stage.api().delete("/extensions/rule").expect(204);
      assertEquals("0 rules", stage.answer());
      traffic.assertHeardOnly("0 rules", "1 rules");
    }
  }

  @Test
  public void aPackCanEndNeitherTheFrameworkNorTheProcess() {
    String framework =
        "org.osgi.framework.FrameworkUtil.getBundle(getClass()).getBundleContext().getBundle(0)";
    String reflected =
        "org.osgi.framework.Bundle.class.getMethod(\"%s\").invoke(" + framework + ");";
    Map<String, String> ways =
        Map.of(
            framework + ".stop(0);",
            "may not stop, update or uninstall org.apache.felix.framework",
            "org.osgi.framework.FrameworkUtil.getBundle(catalog.getClass()).uninstall();",
            "may not stop, update or uninstall dev.gatehouse.catalog",
            reflected.formatted("stop"),
            "tried to stop the framework",
            reflected.formatted("update"),
            "tried to restart the framework",
            "System.exit(0);",
            "may not end the host's process");
    ways.forEach(
        (code, refusal) ->
            assertHas(
                refusal,
                stage.rejected(
                    "shell", stage.build(Stage.policy("shell", "1.0.0", Stage.allow("x"), code)))));
    assertTrue(host.process().process().isAlive());
    assertFalse(stage.deploy(Stage.policy("shell", "2.0.0")).hasNonNull("error"));
  }
}
