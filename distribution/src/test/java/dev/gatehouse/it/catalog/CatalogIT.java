package dev.gatehouse.it.catalog;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.imports.Sheets;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** Resources, grants and checks under the built-in rules, on a real host. */
public class CatalogIT {
  @ClassRule public static final HostRule HOST = new HostRule();

  private static final String PASSWORD = "a-long-enough-password";

  private static Api admin;

  @BeforeClass
  public static void organise() {
    admin = HOST.admin();
    admin.post("/roles", Map.of("id", "staff", "name", "Staff")).expect(201);
    admin.post("/roles", Map.of("id", "editors", "name", "Editors")).expect(201);
    admin
        .put(
            "/roles/editors/functions",
            List.of("gatehouse.resources.read", "gatehouse.resources.manage"))
        .ok();
    admin.post("/groups", Map.of("id", "finance", "name", "Finance")).expect(201);
    admin
        .post("/groups", Map.of("id", "audit", "name", "Audit", "parentId", "finance"))
        .expect(201);
    user("auditor", "staff");
    user("editor", "editors");
  }

  @Test
  public void aGroupsRoleCountsFromTheVeryNextCheckAndIsExplained() {
    admin.post("/roles", Map.of("id", "readers", "name", "Readers")).expect(201);
    resource("ledgers", "ROOT", grant("ROLE", "readers", "READ"));
    resource("ledger", "ledgers");
    assertFalse(allowed("auditor", "ledger", "READ"));

    admin.put("/groups/finance/roles", List.of(Map.of("roleId", "readers", "descend", true))).ok();
    JsonNode why =
        admin.post("/checks/explanation", check("auditor", "ledger", "READ")).expect(200);
    assertEquals("GRANT", why.path("basis").asText());
    assertEquals(
        List.of("auditor", "audit", "finance", "readers"),
        why.path("holders").findValuesAsText("id"));
    assertEquals(List.of("ledgers", "ledger"), why.path("resources").findValuesAsText("id"));
    JsonNode inherited =
        admin.get("/resources/ledger/grants?inherited=true").expect(200).at("/items/0");
    assertEquals(
        "Readers /ledgers",
        inherited.path("name").asText() + " " + inherited.path("resourcePath").asText());

    admin.put("/groups/finance/roles", List.of(Map.of("roleId", "readers", "descend", false))).ok();
    assertFalse(allowed("auditor", "ledger", "READ"));
  }

  @Test
  public void usersAskAboutThemselvesAloneAndLearnNothingHidden() {
    resource("desk", "ROOT", grant("USER", "auditor", "READ"));
    resource("notes", "desk");
    admin
        .post(
            "/resources",
            Map.of("id", "payroll", "name", "Payroll", "parentId", "desk", "inherits", false))
        .expect(201);
    Api auditor = HOST.login("auditor", PASSWORD);

    JsonNode children = auditor.get("/resources/desk/visible-children").expect(200);
    assertEquals(List.of("notes"), children.findValuesAsText("id"));
    assertEquals(1, children.path("total").asInt());
    JsonNode batch =
        auditor
            .post(
                "/checks/batch",
                List.of(check("auditor", "notes", "READ"), check("auditor", "notes", "WRITE")))
            .expect(200);
    assertEquals(List.of("true", "false"), batch.findValuesAsText("allowed"));

    auditor.post("/checks", check("editor", "notes", "READ")).problem(403, "FORBIDDEN");
    auditor
        .post(
            "/checks/batch",
            List.of(
                check("auditor", "notes", "READ"),
                check("editor", "notes", "READ"),
                check("auditor", "desk", "READ")))
        .problem(403, "FORBIDDEN");
    auditor.get("/resources/desk/visible-children?userId=editor").problem(403, "FORBIDDEN");
    auditor.get("/resources/desk").problem(403, "FORBIDDEN");

    JsonNode hidden = auditor.post("/checks", check("auditor", "payroll", "READ")).expect(200);
    admin.delete("/resources/payroll").expect(204);
    assertEquals(hidden, auditor.post("/checks", check("auditor", "payroll", "READ")).expect(200));
  }

  @Test
  public void anEditorNeedsThePermissionBesideTheFunctionAndIsAudited() {
    resource("drafts", "ROOT", grant("ROLE", "editors", "WRITE"));
    Api editor = HOST.login("editor", PASSWORD);

    editor
        .put("/resources/drafts/grants", List.of(grant("USER", "editor", "GRANT")))
        .problem(403, "FORBIDDEN");
    editor.patch("/resources/drafts", Map.of("ownerId", "editor")).problem(403, "FORBIDDEN");
    JsonNode draft =
        editor.post("/resources", Map.of("name", "草稿", "parentId", "drafts")).expect(201);
    assertEquals("/drafts/草稿", draft.path("path").asText());
    String id = draft.path("id").asText();
    editor.put("/resources/" + id + "/grants", List.of(grant("USER", "auditor", "READ"))).ok();

    assertTrue(allowed("auditor", id, "READ"));
    JsonNode events = admin.get("/audit?target=" + id).expect(200);
    assertEquals(List.of("resource.grants", "resource.create"), events.findValuesAsText("action"));
    assertEquals(List.of("editor", "editor"), events.findValuesAsText("actor"));
  }

  @Test
  public void aReviewListsGroupMembersButNotTheDisabledAndSaysWhenThereIsMore() {
    user("leaver", "staff");
    admin.patch("/users/leaver", Map.of("enabled", false)).ok();
    resource("minutes", "ROOT", grant("GROUP", "audit", "READ"));

    JsonNode all = admin.get("/resources/minutes/access").expect(200);
    List<String> names = all.findValuesAsText("userName");
    assertTrue(names.toString(), names.containsAll(List.of("admin", "auditor", "editor")));
    assertFalse(names.contains("leaver"));
    assertTrue(all.toString(), all.at("/items/1/reason").asText().contains("the group Audit"));
    JsonNode first = admin.get("/resources/minutes/access?limit=1").expect(200);
    assertEquals(names.size(), first.path("total").asInt());
    JsonNode rest =
        admin.get("/resources/minutes/access?cursor=" + first.path("next").asText()).expect(200);
    assertEquals(names.subList(1, names.size()), rest.findValuesAsText("userName"));
    assertEquals(
        List.of("admin"),
        admin.get("/resources/minutes/access?permission=WRITE").ok().findValuesAsText("userName"));
    assertEquals(0, admin.get("/users/leaver/access").expect(200).path("total").asInt());
    admin.get("/resources/nothing/access").problem(404, "NOT_FOUND");
    admin.get("/users/auditor/access?permission=FLY").problem(400, "INVALID");
  }

  @Test
  public void aReviewNeedsTheRightToAskAndToListUsersAlsoTheRightToReadThem() {
    admin
        .post(
            "/roles",
            Map.of(
                "id", "askers", "name", "Askers", "functionIds", List.of("gatehouse.checks.ask")))
        .expect(201);
    user("inquirer", "askers");
    Api inquirer = HOST.login("inquirer", PASSWORD);
    Api auditor = HOST.login("auditor", PASSWORD);

    for (String form : List.of("/access", "/access/workbook")) {
      auditor.get("/users/auditor" + form).problem(403, "FORBIDDEN");
      inquirer.get("/resources/ROOT" + form).problem(403, "FORBIDDEN");
      assertEquals(200, inquirer.get("/users/auditor" + form).status());
    }
  }

  @Test
  public void aReviewsWorkbookKeepsUsersTextAsTextAndItsJobServesOnlyItsOwnerOnce()
      throws IOException {
    admin
        .post(
            "/resources",
            Map.of(
                "id", "sum", "name", "=1+1", "grants", List.of(grant("USER", "auditor", "GRANT"))))
        .expect(201);
    String job =
        "/jobs/"
            + admin
                .withHeader("Prefer", "respond-async")
                .get("/users/auditor/access/workbook?permission=GRANT&language=en")
                .expect(202)
                .path("id")
                .asText();
    HostRule.eventually()
        .until(() -> admin.get(job).ok().path("state").asText().equals("SUCCEEDED"));

    HOST.login("editor", PASSWORD).get(job + "/file").problem(404, "NOT_FOUND");
    byte[] workbook = admin.get(job + "/file").bytes();
    admin.get(job + "/file").problem(404, "NOT_FOUND");

    assertEquals(
        "/=1+1|=1+1|RESOURCE|sum|Grant||Built-in rules|GRANT on \"=1+1\" is granted to the user auditor.",
        Sheets.read(workbook, "Resources").get(1));
    assertTrue(
        Sheets.read(workbook, "Review").containsAll(List.of("User|auditor", "Made for|admin")));
    assertEquals(
        "admin", admin.get("/audit?action=user.access-export").ok().at("/items/0/actor").asText());
  }

  @Test
  public void badRequestsNameTheirField() {
    resource("target", "ROOT");

    assertEquals(
        "permission",
        admin
            .post("/checks", check("auditor", "target", "OWN"))
            .problem(400, "INVALID")
            .path("field")
            .asText());
    assertEquals(
        "resourceId",
        admin
            .post("/checks", Map.of("userId", "auditor", "permission", "READ"))
            .problem(400, "INVALID")
            .path("field")
            .asText());
    assertEquals(
        "[0].permission",
        admin
            .put("/resources/target/grants", List.of(Map.of("to", "EVERYONE")))
            .problem(400, "INVALID")
            .path("field")
            .asText());
    admin.post("/resources", Map.of("name", "x".repeat(256))).problem(400, "TOO_LONG");
    admin
        .post("/checks/batch", Collections.nCopies(1001, check("auditor", "target", "READ")))
        .problem(413, "TOO_LARGE");
    admin.patch("/resources/target", Map.of("parentId", "target")).problem(409, "CYCLE");
    assertFalse(allowed("auditor", "nothing", "READ"));
  }

  @Test
  public void theCommandTakesALoginNameAndExitsWithOneOnADenial() {
    resource("handbook", "ROOT", Map.of("to", "EVERYONE", "permission", "READ"));
    admin
        .post("/users", Map.of("name", "clerk", "enabled", true, "roleIds", List.of("staff")))
        .expect(201);

    assertTrue(
        HOST.cli("check", "clerk", "handbook")
            .expect(0)
            .out()
            .startsWith("yes: READ on \"handbook\" is granted to everyone."));
    assertEquals(
        "NO_GRANT",
        HOST.cli("check", "auditor", "handbook", "write", "--json")
            .expect(1)
            .json()
            .path("basis")
            .asText());
  }

  @Test
  public void theTreeSurvivesARestart() {
    resource("archive", "ROOT");
    resource(
        "2025",
        "ROOT",
        Map.of("to", "GROUP", "id", "finance", "permission", "WRITE", "descend", true));
    JsonNode stored =
        admin
            .patch(
                "/resources/2025",
                Map.of(
                    "parentId", "archive", "name", "Last year", "ownerId", "", "inherits", false))
            .expect(200);

    admin = HOST.restart().admin();

    assertEquals(stored, admin.get("/resources/2025").expect(200));
    assertTrue(stored.path("ownerId").isNull());
    assertTrue(allowed("auditor", "2025", "WRITE"));
  }

  private static void user(String id, String roleId) {
    admin
        .post(
            "/users",
            Map.of(
                "id",
                id,
                "name",
                id,
                "password",
                PASSWORD,
                "enabled",
                true,
                "groupIds",
                List.of("audit"),
                "roleIds",
                List.of(roleId)))
        .expect(201);
  }

  private static void resource(String id, String parentId, Object... grants) {
    admin
        .post(
            "/resources",
            Map.of("id", id, "name", id, "parentId", parentId, "grants", List.of(grants)))
        .expect(201);
  }

  private static Map<String, String> grant(String to, String id, String permission) {
    return Map.of("to", to, "id", id, "permission", permission);
  }

  private static Map<String, String> check(String userId, String resourceId, String permission) {
    return Map.of("userId", userId, "resourceId", resourceId, "permission", permission);
  }

  private static boolean allowed(String userId, String resourceId, String permission) {
    return admin
        .post("/checks", check(userId, resourceId, permission))
        .expect(200)
        .path("allowed")
        .asBoolean();
  }
}
