package dev.gatehouse.it.directory;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.client.GatehouseClient;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** What a strategy learns besides ids: attributes, a check's context and a login's address. */
public class AttributesIT {
  private static final String PASSWORD = "a-long-first-password";
  private static final String PACK =
      """
      package com.mycomp;
      @Component(service = {IModule.class, IResourcePermissionAuthorization.class})
      public class Echo implements IModule, IResourcePermissionAuthorization, IAuthentication {
        @Reference CatalogTreeModule catalog;
        @Reference UserManagerModule users;
        public void active() {
          catalog.getConfig().setResourcePermissionAuthorization(this);
          users.getConfig().setAuthentication(this);
        }
        public Decision authorize(Subject user, Resource resource, Permission permission) {
          return Decision.deny("asked without the context");
        }
        public Decision authorize(AccessRequest request) {
          return Decision.allow(request.subject().attribute("title") + " " + request.context());
        }
        public AuthenticationResult authenticate(String name, char[] password) {
          return AuthenticationResult.abstain();
        }
        public AuthenticationResult authenticate(String name, char[] password, String address) {
          return !name.equals("guest") ? authenticate(name, password)
              : AuthenticationResult.accept(ExternalUser.of("echo", "1", name)
                  .withRoleIds(List.of("staff"))
                  .withAttributes(Attributes.NONE.with("from", address)));
        }
      }""";

  @ClassRule
  public static final HostRule HOST = new HostRule().setting("login.failure-delay", "1ms");

  private static Api api;
  private static GatehouseClient anonymous;
  private static GatehouseClient admin;
  private static GatehouseClient portal;

  @BeforeClass
  public static void deploy() {
    api = HOST.admin();
    anonymous = GatehouseClient.of(HOST.url().toString()).withTimeout(Run.TIMEOUT);
    admin = anonymous.logIn("admin", HostRule.ADMIN_PASSWORD).client();
    api.post("/roles", Map.of("id", "staff", "name", "staff")).ok();
    api.post(
            "/roles",
            Map.of(
                "id",
                "relay",
                "name",
                "relay",
                "functionIds",
                List.of(BuiltInFunction.LOGINS_RELAY.id())))
        .ok();
    admin
        .directory()
        .addUser(NewUser.named("portal").withId("portal").withRoleIds(List.of("relay")));
    portal = serviceOf("portal");
    HOST.pack(
        PackJar.named("com.mycomp.echo").source(PACK).writeTo(HOST.home().resolve("echo.jar")));
    eventually()
        .until(
            () ->
                admin
                    .permissions()
                    .check("admin", "ROOT", Permission.READ)
                    .reason()
                    .equals("null {}"));
  }

  @Test
  public void aPatchMergesAndNullRemoves() {
    api.post(
            "/users",
            "{\"id\":\"ann\",\"name\":\"ann\",\"enabled\":true,\"extended\":\"{\\\"app\\\":{}}\",\"attributes\":{\"email\":\"ann@example.com\",\"phone\":\"1\"}}")
        .expect(201);
    api.patch("/users/ann", "{\"attributes\":{\"phone\":null,\"tags\":[\"财务\"]}}").ok();
    JsonNode ann = api.get("/users/ann").ok();
    assertEquals(
        Api.parse("{\"email\":\"ann@example.com\",\"tags\":[\"财务\"]}"), ann.path("attributes"));
    assertEquals(
        "{\"app\":{},\"email\":\"ann@example.com\",\"tags\":[\"财务\"]}",
        ann.path("extended").asText());

    UserPatch patch =
        UserPatch.empty().withAttributes(Attributes.NONE.without("email").with("a", "<b>"));
    assertEquals(
        Map.of("tags", List.of("财务"), "a", "<b>"),
        admin.directory().editUser("ann", patch.withAlias("Ann")).attributes().asMap());
    assertFalse(api.get("/audit").text().contains("ann@example.com"));
  }

  @Test
  public void freeTextInExtendedIsKeptAndTheWholeChangeRefused() {
    admin.directory().addUser(NewUser.named("old").withId("old").withExtended("room 12"));
    api.patch("/users/old", Map.of("alias", "Old", "attributes", Map.of("a", "b")))
        .problem(409, "CONFLICT");
    JsonNode old = api.get("/users/old").ok();
    assertEquals(
        "room 12 {} null",
        old.path("extended").asText() + " " + old.path("attributes") + " " + old.path("alias"));
  }

  @Test
  public void theAuthorizerSeesCurrentAttributesAndEachChecksContext() {
    admin.directory().addUser(staff("cfo").withAttributes(Attributes.NONE.with("title", "Clerk")));
    Check large = new Check("cfo", "ROOT", Permission.READ, Map.of("amount", "900"));
    assertEquals("Clerk {amount=900}", admin.permissions().check(large).reason());
    api.patch("/users/cfo", Map.of("extended", "{\"title\":[\"CFO\",\"Clerk\"]}")).ok();
    assertEquals("CFO {amount=900}", admin.permissions().explain(large).reason());
    assertTrue(
        HOST.cli("check", "cfo", "ROOT", "--context", "a=b=c")
            .expect(0)
            .out()
            .contains("yes: CFO {a=b=c}"));
    assertEquals(
        List.of("CFO {amount=900}", "CFO {}"),
        anonymous
            .logIn("cfo", PASSWORD)
            .client()
            .permissions()
            .checkAll(List.of(large, new Check("cfo", "ROOT", Permission.READ)))
            .stream()
            .map(Verdict::reason)
            .toList());
  }

  @Test
  public void theManualsExampleIsRehearsedWithTheLiveContext() throws IOException {
    String page = Files.readString(Distribution.checkout().resolve("docs/reference/attributes.md"));
    int start = page.indexOf("public class Payments");
    PackJar example =
        PackJar.named("com.acme")
            .source("package com.acme;" + page.substring(start, page.indexOf("```", start)));
    api.post("/extensions", example.writeTo(HOST.home().resolve("payments.jar"))).ok();
    admin.directory().addUser(staff("payer").withAttributes(Attributes.NONE.with("limit", "500")));
    api.post("/resources", Map.of("id", "payments", "name", "Payments", "ownerId", "payer")).ok();
    HOST.cli("strategy", "shadow", "com.acme.Payments").expect(0);
    for (String amount : List.of("500", "501", "900")) {
      admin
          .permissions()
          .check(new Check("payer", "payments", Permission.WRITE, Map.of("amount", amount)));
    }
    eventually()
        .untilAsserted(
            () -> {
              JsonNode seen = api.get("/strategies/resource/shadow/report").ok().path("comparison");
              assertEquals(
                  "1 2 1",
                  seen.path("agreed") + " " + seen.path("lost") + " " + seen.path("losses").size());
            });
    api.delete("/strategies/resource/shadow").ok();
  }

  @Test
  public void aContextHoldsTextsWithinItsLimit() {
    String check =
        "{\"userId\":\"admin\",\"resourceId\":\"ROOT\",\"permission\":\"READ\",\"context\":%s}";
    for (String bad : List.of("{\"a\":1}", "{\"a\":null}", "{\"a\":[]}", "[]")) {
      assertTrue(
          api.post("/checks", check.formatted(bad))
              .problem(400, "INVALID")
              .path("field")
              .asText()
              .startsWith("context"));
    }
    api.post("/checks", check.formatted("{\"a\":\"" + "x".repeat(40_000) + "\"}"))
        .problem(400, "TOO_LONG");
    api.post("/checks", check.formatted("null")).ok();
  }

  @Test
  public void theAuthenticatorSeesTheAddressInOneSpelling() {
    assertEquals("127.0.0.1", from(anonymous.logIn("guest", "x").client()));
    assertEquals("192.0.2.7", from(portal.logIn("guest", "x", "::ffff:192.0.2.7").client()));
    assertEquals(
        "2001:db8:0:0:0:0:0:7", from(portal.logIn("guest", "x", "[2001:DB8::7]").client()));
  }

  @Test
  public void aStrangersGuessesThroughAnApplicationLeaveTheUserAlone() {
    admin.directory().addUser(staff("victim"));
    for (int i = 0; i < 10; i++) {
      refused(ErrorCode.LOGIN_FAILED, () -> portal.logIn("victim", "wrong", "198.51.100.1"));
    }
    refused(ErrorCode.THROTTLED, () -> portal.logIn("victim", PASSWORD, "198.51.100.1"));
    assertEquals("victim", portal.logIn("victim", PASSWORD, "192.0.2.8").userId());
    assertTrue(api.get("/audit").text().contains("From 192.0.2.8 through token:"));
  }

  @Test
  public void onlyAServiceWithTheFunctionPassesAnAddressOn() {
    admin.directory().addUser(staff("plain"));
    refused(ErrorCode.UNAUTHENTICATED, () -> anonymous.logIn("guest", "x", "192.0.2.7"));
    refused(ErrorCode.FORBIDDEN, () -> serviceOf("plain").logIn("guest", "x", "192.0.2.7"));
    refused(ErrorCode.FORBIDDEN, () -> admin.logIn("guest", "x", "192.0.2.7"));
    for (String bad :
        List.of("", "localhost", "192.0.2.7:80", "192.0.2.07", "192.0.2.7, 192.0.2.8", "1::2::3")) {
      refused(ErrorCode.INVALID, () -> portal.logIn("guest", "x", bad));
    }
  }

  private static NewUser staff(String name) {
    return NewUser.named(name).withId(name).withPassword(PASSWORD).withRoleIds(List.of("staff"));
  }

  private static GatehouseClient serviceOf(String userId) {
    return anonymous.withToken(admin.tokens().createServiceToken(userId, userId, null).token());
  }

  private static String from(GatehouseClient user) {
    return user.directory().getCurrentUser().attributes().first("from");
  }

  private static void refused(ErrorCode code, Runnable action) {
    assertEquals(code, assertThrows(GatehouseException.class, action::run).code());
  }
}
