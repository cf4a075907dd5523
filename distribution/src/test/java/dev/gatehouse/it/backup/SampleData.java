package dev.gatehouse.it.backup;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.cluster.Hosts;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Something of each kind that a host stores, written through routes that 1.0.0 has, and what the
 * host then said about it.
 */
public record SampleData(
    Map<String, JsonNode> answers, JsonNode audit, String login, String token) {
  private static final String PACK = "dev.gatehouse.sample.openreports";
  private static final List<String> PATHS =
      List.of(
          "/users",
          "/groups",
          "/roles/staff",
          "/functions/wiki.edit",
          "/users/clerk/effective-roles",
          "/resources/report",
          "/resources/report/grants",
          "/resources/payroll/grants",
          "/service-tokens",
          "/sync/jobs/hr");

  /** The pack is the sample {@code open-reports}. The last write takes a right away. */
  public static SampleData write(HostRule host, Path pack) {
    Api api = host.admin();
    Hosts.seed(api);
    Hosts.addUser(api, "clerk");
    api.patch("/users/clerk", Map.of("alias", "经理 😀 O'Neil\\ ", "extended", "é".repeat(70_000)))
        .ok();
    api.post("/users", Map.of("id", "CLERK", "name", "disabled", "enabled", false)).ok();
    api.post("/groups", Map.of("id", "sales", "name", "销售", "parentId", "DEPARTMENT")).ok();
    api.put("/groups/sales/roles", List.of(Map.of("roleId", "staff", "descend", true))).ok();
    api.put("/groups/sales/users/clerk", Map.of()).ok();
    api.post("/functions", Map.of("id", "wiki.edit", "name", "Edit the wiki")).ok();
    api.put("/roles/staff/functions", List.of("wiki.edit")).ok();
    Map<String, String> grant = Map.of("to", "USER", "id", "clerk", "permission", "WRITE");
    api.post("/resources", Map.of("id", "payroll", "name", "Payroll", "grants", List.of(grant)))
        .ok();
    Map<String, String> source =
        Map.of("url", "jdbc:h2:mem:hr", "users-query", "SELECT 'hr-1' AS id, 'hired' AS name");
    api.post("/sync/jobs", Map.of("id", "hr", "type", "sql", "settings", source)).ok();
    api.post("/resources", Map.of("id", "news", "name", "News", "type", "REPORT")).ok();
    api.post("/extensions?fileName=open-reports.jar", pack).expect(201);
    String token = issue(api, "/service-tokens", Map.of("userId", "clerk", "label", "wiki"));
    String login = issue(api, "/sessions", Map.of("userName", "clerk", "password", Hosts.PASSWORD));
    api.put("/resources/payroll/grants", List.of()).ok();

    Map<String, JsonNode> answers = new LinkedHashMap<>();
    PATHS.forEach(path -> answers.put(path, api.get(path).ok()));
    return new SampleData(answers, events(api), login, token);
  }

  /** Adds what 1.0.0 could not store. */
  SampleData withApplication(HostRule host) {
    host.admin()
        .post(
            "/applications",
            Map.of(
                "id",
                "wiki",
                "name",
                "维基",
                "url",
                "https://wiki.test",
                "resourceId",
                "report",
                "paths",
                List.of(Map.of("prefix", "/static", "anonymous", true))))
        .expect(201);
    Map<String, JsonNode> all = new LinkedHashMap<>(answers);
    Hosts.addUser(host.admin(), "starter");
    host.login("starter", Hosts.PASSWORD);
    host.admin().put("/users/starter/temporary-password", Map.of()).ok();
    host.admin().patch("/users/starter", Map.of("name", "renamed")).ok();
    host.admin().patch("/users/starter", Map.of("name", "again")).ok();
    for (String path : List.of("/users/starter/login-status", "/audit?target=renamed")) {
      all.put(path, host.admin().get(path).ok());
    }
    // The new user has changed lists and counts.
    PATHS.forEach(path -> all.put(path, host.admin().get(path).ok()));
    all.put("/applications", host.admin().get("/applications").ok());
    return new SampleData(all, audit, login, token);
  }

  /** Later versions may say more, but nothing less and nothing else. */
  public void assertWholeIn(HostRule host) {
    Api api = host.admin();
    answers.forEach((path, answer) -> assertWithin(path, answer, api.get(path).ok()));
    Map<Long, JsonNode> kept = new LinkedHashMap<>();
    events(api).forEach(event -> kept.put(event.path("id").asLong(), event));
    assertTrue(audit.size() > 10);
    for (JsonNode event : audit) {
      assertTrue("Lost from the audit log: " + event, kept.containsKey(event.path("id").asLong()));
      assertWithin("/audit", event, kept.get(event.path("id").asLong()));
    }
    host.anonymous().withToken(login).get("/me").ok();
    host.anonymous().withToken(token).get("/me").ok();
    host.login("clerk", Hosts.PASSWORD);
    assertTrue(Hosts.allowed(api, "clerk"));
    Map<String, String> open =
        Map.of("userId", "clerk", "resourceId", "news", "permission", "READ");
    assertEquals("ACTIVE", api.get("/extensions/" + PACK).ok().path("state").asText());
    assertEquals(PACK + ".OpenReports", api.post("/checks", open).ok().path("decidedBy").asText());
    Map<String, String> revoked =
        Map.of("userId", "clerk", "resourceId", "payroll", "permission", "WRITE");
    assertFalse(api.post("/checks", revoked).ok().path("allowed").asBoolean());

    // New rows must be numbered after the old ones.
    api.post("/roles", Map.of("id", "later", "name", "Later")).expect(201);
    assertEquals("later", events(api).path(0).path("target").asText());
  }

  private static String issue(Api api, String path, Map<String, String> body) {
    return api.post(path, body).expect(201).path("token").asText();
  }

  private static JsonNode events(Api api) {
    return api.get("/audit?limit=1000").ok().path("items");
  }

  private static void assertWithin(String where, JsonNode earlier, JsonNode now) {
    if (earlier.isObject()) {
      earlier
          .properties()
          .forEach(
              member ->
                  assertWithin(
                      where + "." + member.getKey(), member.getValue(), now.path(member.getKey())));
    } else if (earlier.isArray()) {
      assertEquals(where, earlier.size(), now.size());
      for (int i = 0; i < earlier.size(); i++) {
        assertWithin(where + "[" + i + "]", earlier.get(i), now.path(i));
      }
    } else {
      assertEquals(where, earlier, now);
    }
  }
}
