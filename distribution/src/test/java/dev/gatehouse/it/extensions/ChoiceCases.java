package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.PackJar;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.Test;

/** Which strategy is in force, and failing closed. */
public class ChoiceCases extends LivePacksIT.Cases {
  private static final String XML = "conf/gatehouse-config.xml";

  private static String xml(String className) {
    return "<gatehouse><resource-permission-authorization>"
        + className
        + "</resource-permission-authorization></gatehouse>";
  }

  @Test
  public void theOperatorOutranksModulesWhichOutrankTheXmlFile() {
    stage.deploy(
        PackJar.named("spare")
            .source(Stage.authorizer("spare.ByXml", Stage.allow("xml")))
            .source(Stage.authorizer("spare.ByOperator", Stage.allow("operator"))));
    assertEquals(Stage.BUILT_IN, stage.answer());
    host.file(XML, xml("spare.ByXml"));
    stage.awaitAnswer("xml");
    stage.deploy(Stage.policy("chooser", "1.0.0"));
    assertEquals("1.0.0", stage.answer());

    JsonNode strategy = stage.choose("spare.ByOperator");
    assertEquals("operator", stage.answer());
    assertEquals(
        List.of("MODULE", "XML", "DEFAULT"), strategy.path("overrides").findValuesAsText("source"));
    assertEquals(
        List.of("chooser.Policy", "spare.ByOperator", "spare.ByXml"),
        strategy.path("candidates").findValuesAsText("className"));
    assertHas(
        "sha256 " + stage.pack("spare").at("/deployed/checksum").asText(),
        stage.audit("strategy.set", "resource").get(0));
    stage.choose("built-in");
    assertEquals(Stage.BUILT_IN, stage.answer());

    stage.api().delete("/strategies/resource").expect(200);
    assertEquals("1.0.0", stage.answer());
    stage.api().delete("/extensions/chooser").expect(204);
    assertEquals("xml", stage.answer());

    host.file(XML, "<gatehouse>\n<resource-permission-authorization>");
    eventually()
        .untilAsserted(() -> assertHas("line 2", stage.strategy().path("warning").asText()));
    assertEquals("xml", stage.answer());
    host.file(XML, xml("no.Such"));
    stage.awaitAnswer("denied: no.Such is missing: no running pack has this class");
    host.file(XML, "<gatehouse/>");
    stage.awaitAnswer(Stage.BUILT_IN);
    assertHas(
        "names nothing in place of no.Such",
        String.valueOf(
            eventually()
                .until(
                    () -> stage.audit("strategy.configure", "resource"),
                    events -> events.size() == 3)
                .get(0)));
  }

  @Test
  public void amongModulesThePriorityAndThenTheNameWinWhateverTheOrderOfArrival() {
    stage.deploy(Stage.policy("beta", "2.0.0"));
    stage.deploy(Stage.policy("alpha", "1.0.0"));
    stage.deploy(Stage.policy("gamma", "3.0.0"));
    assertEquals("1.0.0", stage.answer());
    stage.deploy(Stage.policy("gamma", "3.0.1").header("Gatehouse-Priority", "99"));
    assertEquals("3.0.1", stage.answer());
  }

  @Test
  public void whateverAStrategyThrowsIsADenialWithTheCause() {
    Map<String, String> bodies =
        Map.of(
            "returned null", "return null;",
            "IllegalStateException: no answer", "throw new IllegalStateException(\"no answer\");",
            "NoClassDefFoundError", "throw new NoClassDefFoundError(\"gone/Library\");",
            "StackOverflowError", "return authorize(subject, resource, permission);");
    List<String> causes = List.copyOf(bodies.keySet());
    PackJar jar = PackJar.named("faulty");
    causes.forEach(
        cause ->
            jar.source(Stage.authorizer("faulty.Case" + causes.indexOf(cause), bodies.get(cause))));
    stage.deploy(jar);
    for (String cause : causes) {
      stage.choose("faulty.Case" + causes.indexOf(cause));
      assertHas("denied: faulty.Case", stage.answer());
      assertHas(cause, stage.answer());
    }
  }

  @Test
  public void anUnusableClassCannotBeChosenAndAChosenOneCannotBeUpdatedAway() {
    stage.deploy(
        PackJar.named("kept")
            .source(Stage.authorizer("kept.Policy", Stage.allow("kept")))
            .source("package kept; public class Other {}"));
    stage
        .api()
        .put("/strategies/resource", Map.of("className", "no.Such"))
        .problem(404, "NOT_FOUND");
    stage
        .api()
        .put("/strategies/resource", Map.of("className", "kept.Other"))
        .problem(400, "INVALID");
    stage.choose("kept.Policy");

    Path without =
        stage.build(
            PackJar.named("kept").version("2.0.0").source("package kept; public class Other {}"));
    assertHas("this version lacks kept.Policy", stage.rejected("kept", without));
    assertEquals("kept", stage.answer());
    stage.api().delete("/extensions/kept").expect(204);
    assertHas("denied: kept.Policy is missing", stage.answer());
  }

  @Test
  public void aServiceIsOnlyACandidateAndIsPreferredToANewObject() {
    stage.deploy(
        PackJar.named("active")
            .header("Bundle-Activator", "active.Start")
            .source(
                """
                package active;
                public class Start implements org.osgi.framework.BundleActivator, IResourcePermissionAuthorization {
                  String word = "constructed";
                  public void start(org.osgi.framework.BundleContext context) {
                    word = "registered";
                    context.registerService(IResourcePermissionAuthorization.class, this, null);
                  }
                  public void stop(org.osgi.framework.BundleContext context) {}
                  public Decision authorize(Subject s, Resource r, Permission p) {
                    return Decision.allow(word + " " + (Thread.currentThread().getContextClassLoader() == getClass().getClassLoader()));
                  }
                }"""));
    assertEquals(Stage.BUILT_IN, stage.answer());
    stage.choose("active.Start");
    assertEquals("registered true", stage.answer());
  }

  @Test
  public void aPlainJarsModuleGetsHostServicesAndMayChooseLater() {
    PackJar plain =
        PackJar.plain()
            .resource(
                "META-INF/services/dev.gatehouse.api.module.IModule",
                "# the module\r\nplain.Module \r\n")
            .source(
                """
                package plain;
                public class Module implements IModule {
                  private final CatalogTreeModule catalog;
                  public Module(CatalogTreeModule catalog) { this.catalog = catalog; }
                  public void active() {
                    catalog.getConfig().setResourcePermissionAuthorization((s, r, p) -> {
                      if (%s) catalog.getConfig().setResourcePermissionAuthorization("plain.Later");
                      return Decision.allow(javax.naming.ldap.Rdn.escapeValue("first"));
                    });
                  }
                }"""
                    .formatted(Stage.marked(host, "later")))
            .source(Stage.authorizer("plain.Later", Stage.allow("later")));
    JsonNode pack = stage.upload(stage.build(plain, "plain-rules-1.2-SNAPSHOT.jar")).expect(201);
    assertEquals(
        "plain-rules 1.2-SNAPSHOT",
        pack.path("name").asText() + " " + pack.path("version").asText());
    host.file("later", "");
    assertEquals("first", stage.answer());
    assertEquals("later", stage.answer());
    eventually()
        .untilAsserted(
            () ->
                assertHas("plain.Later", stage.audit("strategy.choose", "plain-rules").toString()));
  }

  @Test
  public void aStrategyThatAsksTheHostItsOwnQuestionIsDeniedAndNotDeadlocked() {
    stage.deploy(
        PackJar.named("echo")
            .source(
                """
                package echo;
                @Component public class Policy implements IResourcePermissionAuthorization {
                  @Reference CatalogService catalog;
                  public Decision authorize(Subject s, Resource r, Permission p) {
                    return Decision.deny(catalog.check(s.id(), r.id(), p).reason());
                  }
                }"""));
    stage.choose("echo.Policy");
    assertHas("denied: ", stage.answer());
    assertHas("itself", stage.answer());
  }
}
