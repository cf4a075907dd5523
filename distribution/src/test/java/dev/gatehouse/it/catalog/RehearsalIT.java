package dev.gatehouse.it.catalog;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.imports.Sheets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.After;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** A real pack fills the catalog, and its authorizer is compared, shadowed and promoted. */
public class RehearsalIT {
  @ClassRule public static final HostRule HOST = new HostRule().manual();
  @ClassRule public static final TemporaryFolder FOLDER = new TemporaryFolder();

  private static final String POLICY = "com.mycomp.Policy";
  private static final String SHADOW = "/strategies/resource/shadow";

  @BeforeClass
  public static void deploy() {
    Path jar =
        PackJar.named("com.mycomp.policy")
            .source(
                """
            package com.mycomp;
            @Component
            public class Setup implements IModule {
              @Reference CatalogService catalog;
              public void active() {
                if (catalog.getResource("open") == null) {
                  catalog.createResource(NewResource.of("open", null, "Open", "REPORT"));
                  catalog.setGrants("open", List.of(Grant.toEveryone(Permission.READ)));
                  catalog.createResource(NewResource.of("closed", null, "Closed", "REPORT"));
                  catalog.createResource(NewResource.of("trap", "closed", "Trap", "REPORT"));
                }
              }
            }
            """)
            .source(
                """
            package com.mycomp;
            @Component
            public class Policy implements IResourcePermissionAuthorization {
              public Decision authorize(Subject user, Resource resource, Permission permission) {
                if (user.roleIds().contains("ADMINS") || permission != Permission.READ) {
                  return Decision.abstain();
                }
                return switch (resource.path()) {
                  case "/Open" -> Decision.deny("closed now");
                  case "/Closed" -> Decision.allow("open now");
                  case "/Closed/Trap" -> throw new IllegalStateException("trapped");
                  default -> Decision.abstain();
                };
              }
            }
            """)
            .writeTo(FOLDER.getRoot().toPath().resolve("policy.jar"));
    Api operator = HOST.pack(jar).start().operator();
    operator.post("/roles", Map.of("id", "staff", "name", "Staff")).expect(201);
    operator
        .post(
            "/users",
            Map.of(
                "id", "analyst", "name", "analyst", "enabled", true, "roleIds", List.of("staff")))
        .expect(201);
  }

  @After
  public void returnToTheBuiltInRules() {
    HOST.operator().delete("/strategies/resource");
  }

  @Test
  public void aPacksChangesAreAuditedUnderItsName() {
    JsonNode events = HOST.operator().get("/audit?target=trap").expect(200);

    assertEquals(List.of("pack:com.mycomp.policy"), events.findValuesAsText("actor"));
  }

  @Test
  public void aDiffNeedsNoTrafficAndSaysWhenItSamples() {
    JsonNode report =
        HOST.operator().post("/strategies/resource/diffs", Map.of("className", POLICY)).expect(200);

    assertFalse(report.path("sampled").asBoolean());
    assertEquals(32, report.at("/comparison/compared").asInt());
    assertDifferences(report);
    String text = HOST.cli("strategy", "diff", POLICY, "--max-checks", "8").expect(0).out();
    assertTrue(text, text.contains("a sample of 32") && text.contains("Compared 8 checks"));
  }

  @Test
  public void aShadowPredictsWhatItsPromotionDoes() {
    Api operator = HOST.operator();
    operator.get(SHADOW + "/report").problem(404, "NOT_FOUND");
    operator.post(SHADOW, Map.of("className", POLICY)).ok();

    assertEquals(List.of("true built-in", "false built-in", "false built-in"), answers());
    HostRule.eventually()
        .until(() -> operator.get(SHADOW + "/report").ok().at("/comparison/compared").asInt() == 3);
    assertDifferences(operator.get(SHADOW + "/report").ok());
    String text = HOST.cli("strategy", "report").expect(0).out();
    assertTrue(text, text.contains("0 agreed, 1 gained, 1 lost, 1 failed"));

    operator.send("POST", SHADOW + "/promotion", null).ok();
    assertEquals(List.of("false " + POLICY, "true " + POLICY, "false " + POLICY), answers());
  }

  @Test
  public void aReviewFollowsTheStrategyInForceAndFailsWithIt() throws IOException {
    Api operator = HOST.operator();
    assertEquals(
        List.of("admin"), operator.get("/resources/closed/access").ok().findValuesAsText("userId"));
    operator.put("/strategies/resource", Map.of("className", POLICY)).ok();

    JsonNode who = operator.get("/resources/closed/access").expect(200);
    assertEquals(List.of("admin", "analyst"), who.findValuesAsText("userId"));
    assertEquals(List.of("built-in", POLICY), who.findValuesAsText("decidedBy"));
    byte[] workbook = operator.get("/resources/closed/access/workbook").bytes();
    assertTrue(
        Sheets.read(workbook, "审查概要")
            .containsAll(List.of("生效策略|" + POLICY, "扩展包|com.mycomp.policy", "扩展包版本|1.0.0")));
    List<String> rows = Sheets.read(workbook, "用户");
    assertTrue(rows.get(1), rows.get(1).endsWith("内置规则|admin 拥有角色 ADMINS，该角色可执行任何操作。"));
    assertTrue(rows.get(2), rows.get(2).endsWith(POLICY + "|open now"));
    String text = HOST.cli("access", "resource", "/Closed").expect(0).out();
    assertTrue(text, text.contains("analyst") && text.contains("open now"));
    Path file = FOLDER.getRoot().toPath().resolve("admin.xlsx");
    HOST.cli("access", "user", "admin", "--workbook", file.toString()).expect(0);
    assertEquals(5, Sheets.read(Files.readAllBytes(file), "资源").size());
    for (String form : List.of("/access", "/access/workbook")) {
      JsonNode problem = operator.get("/users/analyst" + form).problem(503, "UNAVAILABLE");
      assertTrue(problem.toString(), problem.path("detail").asText().contains("trapped"));
    }
  }

  private static void assertDifferences(JsonNode report) {
    assertEquals(
        List.of("/Closed"), report.at("/comparison/gains").findValuesAsText("resourcePath"));
    assertEquals(
        List.of("/Open"), report.at("/comparison/losses").findValuesAsText("resourcePath"));
    assertEquals(List.of("trap"), report.at("/comparison/failures").findValuesAsText("resourceId"));
  }

  private static List<String> answers() {
    return Stream.of("open", "closed", "trap")
        .map(id -> Map.of("userId", "analyst", "resourceId", id, "permission", "READ"))
        .map(check -> HOST.operator().post("/checks", check).expect(200))
        .map(answer -> answer.path("allowed") + " " + answer.path("decidedBy").asText())
        .toList();
  }
}
