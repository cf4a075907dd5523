package dev.gatehouse.it.directory;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The directory through HTTP, the command line and a pack, on the built distribution. */
public class DirectoryIT {
  @ClassRule public static final HostRule HOST = new HostRule();

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Api admin = HOST.admin();

  @Test
  public void buildsReadsAndTakesDownAnOrganisation() {
    admin.post("/functions", Map.of("id", "sales.export", "name", "Export")).expect(201);
    admin.post("/roles", Map.of("id", "seller", "name", "Seller")).expect(201);
    admin.post("/groups", Map.of("id", "sales", "name", "销售")).expect(201);
    admin.post("/groups", Map.of("id", "east", "name", "East")).expect(201);
    assertEquals(
        "sales",
        admin.patch("/groups/east", Map.of("parentId", "sales")).ok().path("parentId").asText());
    admin
        .put("/groups/sales/roles", List.of(Map.of("roleId", "seller", "descend", true)))
        .expect(204);
    admin.put("/roles/seller/functions", List.of("sales.export")).expect(204);
    JsonNode user =
        admin
            .post(
                "/users",
                Map.of(
                    "id",
                    "east/1 号",
                    "name",
                    "seller",
                    "password",
                    "secret",
                    "enabled",
                    true,
                    "groupIds",
                    List.of("east")))
            .expect(201);
    assertEquals(
        Api.parse(
            """
        {"id": "east/1 号", "name": "seller", "alias": null, "description": null, "enabled": true,
         "extended": null, "attributes": {}, "groupIds": ["east"], "roleIds": [], "groupNames": {"east": "East"},
         "roleNames": {}, "active": true, "hasPassword": true, "builtIn": false, "source": null}"""),
        user);

    String path = "/users/east%2F1%20%E5%8F%B7";
    Api seller = HOST.login("SELLER", "secret");
    assertEquals(user, seller.get("/me").ok());
    assertEquals(Api.parse("[\"sales.export\"]"), seller.get("/me/functions").ok().path("items"));
    assertEquals(
        Api.parse("[[\"east\", \"sales\"]]"),
        seller.get(path + "/effective-roles").ok().at("/items/0/groupChains"));
    assertEquals(List.of("sales.export"), ids(seller.get(path + "/effective-functions")));
    assertEquals(1, seller.get(path + "/default-group").ok().path("userCount").asInt());
    seller.get("/users/admin").problem(403, "FORBIDDEN");
    seller.patch(path, Map.of("alias", "mine")).problem(403, "FORBIDDEN");

    assertEquals(
        List.of("east/1 号"), ids(admin.get("/users?groupId=sales&subgroups&enabled=true&q=SELL")));
    assertEquals(List.of(), ids(admin.get("/users?groupId=sales")));
    assertEquals(List.of("east"), ids(admin.get("/groups?name=EAST")));
    assertEquals(List.of("sales", "DEPARTMENT"), ids(admin.get("/groups/east/ancestors")));
    assertEquals(List.of("ADMINS", "seller"), ids(admin.get("/roles?functionId=sales.export")));

    assertFalse(admin.patch(path, Map.of("enabled", false)).ok().path("active").asBoolean());
    seller.get("/me").problem(401, "UNAUTHENTICATED");
    admin.delete("/groups/east").problem(409, "NOT_EMPTY");
    for (String entry :
        List.of(
            path, "/groups/east", "/groups/sales", "/roles/seller", "/functions/sales.export")) {
      admin.delete(entry).expect(204);
      admin.get(entry).problem(404, "NOT_FOUND");
    }
  }

  @Test
  public void linksChangeFromEitherSide() {
    admin.post("/roles", Map.of("id", "linked", "name", "linked")).expect(201);
    admin.post("/groups", Map.of("id", "linked", "name", "linked")).expect(201);
    admin.post("/users", Map.of("id", "linked", "name", "linked", "enabled", true)).expect(201);
    for (String list : List.of("/users/linked/roles", "/roles/linked/users")) {
      linksAndUnlinks(list, "/users?roleId=linked", "/users/linked/roles/linked");
    }
    for (String list : List.of("/users/linked/groups", "/groups/linked/users")) {
      linksAndUnlinks(list, "/users?groupId=linked", "/groups/linked/users/linked");
    }
    admin.put("/roles/linked/groups", List.of("linked")).expect(204);
    assertEquals(List.of("linked"), ids(admin.get("/groups?roleId=linked")));
    assertEquals(
        1, admin.patch("/roles/linked", Map.of("alias", "L")).ok().path("groupCount").asInt());
  }

  @Test
  public void aRefusalNamesItsField() {
    assertEquals("enabled", field(admin.post("/users", Map.of("name", "a")), 400, "INVALID"));
    assertEquals(
        "name", field(admin.post("/roles", Map.of("name", "a".repeat(256))), 400, "TOO_LONG"));
    assertEquals(
        "name", field(admin.post("/roles", Map.of("name", "admins")), 409, "DUPLICATE_NAME"));
    assertEquals(
        "parentId",
        field(admin.post("/groups", Map.of("name", "a", "parentId", "none")), 404, "NOT_FOUND"));
    assertEquals("name", field(admin.post("/functions", Map.of("id", "a")), 400, "INVALID"));
    assertEquals("cursor", field(admin.get("/users?cursor=%21.%21"), 400, "INVALID"));
    assertEquals("enabled", field(admin.get("/users?enabled=maybe"), 400, "INVALID"));
    admin.put("/groups/DEPARTMENT/roles", "[{\"descend\": true}]").problem(400, "INVALID");
    admin.delete("/users/admin").problem(409, "BUILT_IN");
  }

  @Test
  public void aHelpDeskCannotJoinAGroupWhoseGrantsItLacks() {
    admin
        .post(
            "/roles",
            Map.of("id", "desk", "name", "desk", "functionIds", List.of("gatehouse.users.manage")))
        .expect(201);
    admin
        .post(
            "/users",
            Map.of(
                "id",
                "desk",
                "name",
                "desk",
                "password",
                "secret",
                "enabled",
                true,
                "roleIds",
                List.of("desk")))
        .expect(201);
    admin.post("/groups", Map.of("id", "board", "name", "board")).expect(201);
    admin.post("/resources", Map.of("id", "minutes", "name", "minutes")).expect(201);
    admin
        .put(
            "/resources/minutes/grants",
            List.of(Map.of("to", "GROUP", "id", "board", "permission", "READ")))
        .ok();
    Api desk = HOST.login("desk", "secret");
    String detail =
        desk.put("/users/desk/groups", List.of("board"))
            .problem(403, "ESCALATION")
            .path("detail")
            .asText();
    assertTrue(detail, detail.contains("READ on the resource \"minutes\" (through group 'board')"));
    desk.patch("/users/admin", Map.of("password", "mine")).problem(403, "ESCALATION");
    desk.post("/users", Map.of("name", "second desk", "enabled", true, "roleIds", List.of("desk")))
        .expect(201);
  }

  @Test
  public void aPackHasEveryRightUnlessItActsAsAUser() throws IOException {
    Path jar =
        PackJar.named("onboarding")
            .source(
                """
        package onboarding;

        import dev.gatehouse.api.GatehouseException;
        import dev.gatehouse.api.directory.*;
        import dev.gatehouse.api.module.IModule;
        import java.util.List;
        import org.osgi.service.component.annotations.*;

        @Component
        public class Onboarding implements IModule {
          @Reference UserManagerService directory;
          @Reference UserDelegation delegation;

          @Override public void active() {
            directory.addRole(NewRole.named("hr").withId("hr").withFunctionIds(List.of("gatehouse.users.manage")));
            directory.addUser(NewUser.named("hr").withId("hr").withRoleIds(List.of("hr")));
            UserManagerService hr = delegation.actingAs("hr");
            hr.addUser(NewUser.named("starter").withId("starter").withDescription(String.join(" ",
                directory.getCurrentUser().id(),
                hr.getCurrentUser().id(),
                code(() -> hr.createRole("mine", null, null, null)),
                code(() -> hr.addRoleToUser("hr", "ADMINS")))));
          }

          private static String code(Runnable operation) {
            try {
              operation.run();
              return "allowed";
            } catch (GatehouseException e) {
              return e.code().name();
            }
          }
        }""")
            .writeTo(folder.getRoot().toPath().resolve("onboarding.jar"));
    HOST.cli("deploy", jar.toString()).expect(0);
    assertEquals(
        "admin hr FORBIDDEN ESCALATION",
        admin.get("/users/starter").ok().path("description").asText());
    assertEquals(
        "pack:onboarding",
        admin.get("/audit?action=user.create&target=hr").ok().at("/items/0/actor").asText());
    assertEquals(
        "pack:onboarding as hr",
        admin.get("/audit?target=starter").ok().at("/items/0/actor").asText());
  }

  private void linksAndUnlinks(String list, String holders, String link) {
    admin.put(list, List.of("linked")).expect(204);
    assertEquals(List.of("linked"), ids(admin.get(holders)));
    admin.delete(link).expect(204);
    assertEquals(List.of(), ids(admin.get(holders)));
    admin.put(link, "").expect(204);
    assertEquals(List.of("linked"), ids(admin.get(holders)));
    admin.put(list, List.of()).expect(204);
    assertEquals(List.of(), ids(admin.get(holders)));
  }

  private static String field(Api.Response response, int status, String code) {
    return response.problem(status, code).path("field").asText();
  }

  private static List<String> ids(Api.Response page) {
    return page.ok().path("items").valueStream().map(item -> item.path("id").asText()).toList();
  }
}
