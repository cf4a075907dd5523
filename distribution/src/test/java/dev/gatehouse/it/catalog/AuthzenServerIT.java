package dev.gatehouse.it.catalog;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.catalog.AuthzenFixtures.ANN;
import static dev.gatehouse.it.catalog.AuthzenFixtures.POLICY;
import static dev.gatehouse.it.catalog.AuthzenFixtures.Q1;
import static dev.gatehouse.it.catalog.AuthzenFixtures.READ;
import static dev.gatehouse.it.catalog.AuthzenFixtures.SECRET;
import static dev.gatehouse.it.catalog.AuthzenFixtures.USERS;
import static dev.gatehouse.it.catalog.AuthzenFixtures.action;
import static dev.gatehouse.it.catalog.AuthzenFixtures.json;
import static dev.gatehouse.it.catalog.AuthzenFixtures.post;
import static dev.gatehouse.it.catalog.AuthzenFixtures.semantic;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** The AuthZEN server pack in a real host. JSON is written with single quotes here. */
public class AuthzenServerIT {
  @ClassRule
  public static final HostRule HOST =
      new HostRule()
          .setting("strategy.deadline", "60s")
          .pack(Distribution.sample("authzen-server"));

  private static final String PACK = "dev.gatehouse.sample.authzenserver";
  private static final ManualPage MANUAL = new ManualPage("reference/authzen-server.md");

  private static Api client;

  @BeforeClass
  public static void organise() throws IOException {
    Api operator = HOST.operator();
    operator.post("/roles", json("{'id': 'staff', 'name': 'staff'}")).ok();
    operator
        .post(
            "/roles",
            json("{'id': 'askers', 'name': 'askers', 'functionIds': ['gatehouse.checks.ask']}"))
        .ok();
    for (String user : List.of("ann", "bob", "app")) {
      operator
          .post(
              "/users",
              Map.of(
                  "id",
                  user,
                  "name",
                  user + "@corp",
                  "enabled",
                  true,
                  "roleIds",
                  List.of(user.equals("app") ? "askers" : "staff"),
                  "attributes",
                  Map.of("title", "clerk")))
          .ok();
    }
    for (String resource :
        List.of(
            "{'id': 'plans', 'name': 'Plans', 'type': 'FOLDER', 'grants': [{'to': 'ROLE', 'id': 'staff', 'permission': 'READ'}]}",
            "{'id': 'q1', 'name': 'Q1', 'type': 'REPORT', 'parentId': 'plans', 'grants': [{'to': 'USER', 'id': 'ann', 'permission': 'WRITE'}]}",
            "{'id': 'q2', 'name': 'Q2', 'type': 'REPORT', 'parentId': 'plans'}",
            "{'id': 'secret', 'name': 'Merger', 'type': 'REPORT'}")) {
      operator.post("/resources", json(resource)).ok();
    }
    operator
        .post(
            "/extensions",
            PackJar.named("com.acme")
                .source("package com.acme;\n" + MANUAL.block("java", "SoftDeletes"))
                .source(POLICY)
                .writeTo(HOST.home().resolve("policy.jar")))
        .ok();
    client = holder(HOST.admin().get("/me").ok().path("id").asText());
    assertTrue(allowed(ANN, READ, Q1));
    configure(MANUAL.block("properties", "action.read"));
    eventually().until(() -> allowed(ANN, action("can_read"), Q1));
  }

  @Test
  public void anEvaluationHasTheAnswerAndReasonOfACheck() {
    for (String permission : List.of("READ", "GRANT")) {
      JsonNode ours =
          HOST.operator()
              .post(
                  "/checks", Map.of("userId", "ann", "resourceId", "q1", "permission", permission))
              .ok();
      JsonNode answer =
          ask("evaluation", ANN, action(permission), Q1, "'future': {'a': [1]}, 'context': null")
              .expect(200);
      assertEquals(ours.get("allowed"), answer.get("decision"));
      assertEquals(ours.get("reason"), answer.at("/context/reason"));
    }
    assertTrue(allowed(ANN, action("write"), Q1));
    assertFalse(allowed(ANN.replace("ann", "bob"), action("can_edit"), Q1));
  }

  @Test
  public void unknownThingsAreDenialsAndEmptySearches() {
    for (String unknown : List.of("nothing", "", "x".repeat(5000))) {
      for (String known : List.of("'user'", "'ann'", "'read'", "'report'", "'q1'")) {
        String body = String.join(",", ANN, READ, Q1).replace(known, "'" + unknown + "'");
        assertFalse(body, allowed(body));
        assertEquals(body, known.equals("'ann'"), !found("subject", body).isEmpty());
        assertEquals(body, known.equals("'q1'"), !found("resource", body).isEmpty());
        assertEquals(body, known.equals("'read'"), !found("action", body).isEmpty());
      }
    }
  }

  @Test
  public void contextAndPropertiesReachTheStrategyButAreNoAttributes() {
    assertEquals(
        "clerk {action.name=can_read, action.properties.soft=true, resource.properties.tags=[\"a\"],"
            + " subject.properties.title=boss, tell=1.50}",
        ask(
                "evaluation",
                "'subject': {'type': 'user', 'id': 'ann', 'properties': {'title': 'boss'}}",
                "'action': {'name': 'CAN_READ', 'properties': {'soft': true}}",
                "'resource': {'type': 'report', 'id': 'secret', 'properties': {'tags': ['a'], 'none': null}}",
                "'context': {'tell': 1.50, 'action.name': 'other'}")
            .expect(200)
            .at("/context/reason")
            .asText());
    assertTrue(allowed(ANN, "'action': {'name': 'delete', 'properties': {'soft': true}}", Q1));
    assertFalse(allowed(ANN, action("Delete"), Q1));
    assertEquals(
        List.of("secret", "q1", "q2"), found("resource", ANN, READ, Q1, "'context': {'tell': 1}"));
  }

  @Test
  public void aBatchTakesDefaultsAndStopsAsItsSemanticSays() {
    String items =
        "'evaluations': [{'resource': {'id': 'q2'}}, {%s}, {'subject': 5}, {}]".formatted(SECRET);
    assertEquals("[true, false, false, true]", decisions(ANN, READ, Q1, items));
    assertEquals("[true, false]", decisions(ANN, READ, Q1, items, semantic("deny_on_first_deny")));
    assertEquals("[true]", decisions(ANN, READ, Q1, items, semantic("permit_on_first_permit")));
    assertEquals(
        "[true, false]",
        decisions(
            ANN, READ, SECRET, "'context': {'tell': 1}, 'evaluations': [{}, {'context': {}}]"));
    assertEquals(
        Api.parse(json("{'status': 400, 'message': 'resource.type is required'}")),
        ask("evaluations", ANN, READ, "'evaluations': [{}]")
            .expect(200)
            .at("/evaluations/0/context/error"));
    assertTrue(
        ask("evaluations", ANN, READ, Q1, "'evaluations': []")
            .expect(200)
            .get("decision")
            .asBoolean());
  }

  @Test
  public void searchesComeInPagesThatBelongToTheirQuestion() {
    assertEquals(List.of("ann", "bob"), found("subject", USERS, READ, Q1).subList(1, 3));
    assertEquals(
        List.of("q1", "q2"), found("resource", ANN, READ, "'resource': {'type': 'report'}"));
    assertEquals(
        List.of("GET", "can_edit", "can_read", "read", "reference", "write"),
        found("action", ANN, Q1));

    JsonNode first = ask("search/resource", ANN, READ, Q1, "'page': {'limit': 1}").expect(200);
    assertEquals(Api.parse(json("[{'type': 'report', 'id': 'q1'}]")), first.get("results"));
    assertEquals(2, first.at("/page/total").asInt());
    assertTrue(first.at("/context/reasons/q1").asText().contains("granted"));
    String token = "'token': '" + first.at("/page/next_token").asText() + "'";
    assertEquals(
        400, ask("search/resource", ANN, action("write"), Q1, "'page': {" + token + "}").status());
    assertEquals(
        400, ask("search/resource", ANN, READ, Q1, "'page': {'limit': 2, " + token + "}").status());
    assertEquals(
        0,
        ask("search/resource", ANN, READ, Q1, "'page': {'limit': 0}")
            .expect(200)
            .get("results")
            .size());
  }

  @Test
  public void aFailingStrategyIsAnErrorAndNeverAShorterList() {
    String failing = "'context': {'fail': 'ann'}";
    for (String path :
        List.of("evaluation", "search/subject", "search/resource", "search/action")) {
      Api.Response answer = ask(path, ANN, READ, Q1, failing);
      assertEquals(path, 503, answer.status());
      assertTrue(answer.text(), answer.text().contains("boom"));
    }
    String items = "'evaluations': [{}, {" + failing + "}]";
    assertEquals(
        503,
        ask("evaluations", ANN, READ, Q1, items)
            .expect(200)
            .at("/evaluations/1/context/error/status")
            .asInt());
    assertEquals("[true]", decisions(ANN, READ, Q1, items, semantic("permit_on_first_permit")));
  }

  @Test
  public void theHolderOfATokenLearnsNoMoreThanTheApiTellsThem() {
    Api ann = holder("ann");
    Api app = holder("app");
    String other = ANN.replace("ann", "bob");
    assertEquals(401, post(HOST.anonymous(), "evaluation", ANN, READ, Q1).status());
    assertEquals(403, post(HOST.admin(), "evaluation", ANN, READ, Q1).status());
    assertTrue(post(ann, "evaluation", ANN, READ, Q1).expect(200).get("decision").asBoolean());
    assertEquals(403, post(ann, "evaluation", other, action("fly"), Q1).status());
    assertEquals(
        403,
        post(ann, "evaluations", ANN, READ, Q1, "'evaluations': [{}, {" + other + "}]").status());
    assertEquals(403, post(ann, "search/resource", ANN, READ, Q1).status());
    assertEquals(
        post(ann, "evaluation", ANN, READ, SECRET.replace("secret", "absent")).text(),
        post(ann, "evaluation", ANN, READ, SECRET).text().replace("secret", "absent"));
    assertEquals(200, post(app, "search/resource", other, READ, Q1).status());
    assertEquals(403, post(app, "search/subject", USERS, READ, Q1).status());
  }

  @Test
  public void faultyAndOversizedRequestsAreRefusedWithTheirRequestId() {
    Api tagged = client.withHeader("X-Request-ID", "r-7");
    String good = String.join(",", ANN, READ, Q1);
    for (String body :
        List.of(
            ANN + "," + READ,
            good.replace("'type': 'user',", ""),
            good.replace("'read'", "7"),
            good + ", 'options': {'evaluations_semantic': 'some'}",
            good + ", 'evaluations': {}",
            good + ", 'x': " + "[".repeat(100_000),
            good + ", 'context': {'a': '" + "x".repeat(40_000) + "'}")) {
      Api.Response answer = post(tagged, "evaluations", body);
      assertEquals(answer.text(), 400, answer.status());
      assertEquals(List.of("r-7"), answer.headers().allValues("X-Request-ID"));
    }
    assertEquals(
        List.of("r-7"), post(tagged, "evaluation", good).headers().allValues("X-Request-ID"));
    assertEquals(
        400, post(tagged.withHeader("Content-Type", "text/plain"), "evaluation", good).status());
    assertEquals(
        413,
        ask("evaluations", good, "'evaluations': " + Collections.nCopies(1001, "{}")).status());
    assertEquals(404, ask("nothing", good).status());
    assertEquals(405, client.withoutPrefix().get("/access/v1/evaluation").status());
  }

  @Test
  public void theMetadataNamesEveryEndpointToAnyone() {
    Api anyone = HOST.anonymous().withoutPrefix();
    JsonNode metadata = anyone.get("/.well-known/authzen-configuration").expect(200);
    assertEquals(HOST.url().toString(), metadata.path("policy_decision_point").asText());
    assertEquals(
        HOST.url() + "/access/v1/search/action", metadata.path("search_action_endpoint").asText());
    assertEquals(6, metadata.size());
    assertEquals(404, anyone.get("/.well-known/authzen-configuration/other").status());
  }

  @Test
  public void subjectsCanGoByTheirLoginNames() throws IOException {
    String settings = MANUAL.block("properties", "action.read");
    String named = ANN.replace("ann", "Ann@corp");
    Api ann = holder("ann");
    configure(settings + "subject-id = name");
    try {
      eventually().until(() -> allowed(named, READ, Q1));
      assertFalse(allowed(ANN, READ, Q1));
      assertEquals(List.of("admin", "ann@corp", "bob@corp"), found("subject", USERS, READ, Q1));
      assertEquals(200, post(ann, "evaluation", named, READ, Q1).status());
      assertEquals(403, post(ann, "evaluation", ANN.replace("ann", "nobody"), READ, Q1).status());
    } finally {
      configure(settings);
      eventually().until(() -> allowed(ANN, READ, Q1));
    }
  }

  @Test
  public void swapsUnderLoadLoseNoRequest() throws IOException {
    String settings = MANUAL.block("properties", "action.read");
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger answered = new AtomicInteger();
    Runnable traffic =
        () -> {
          while (!done.get()) {
            assertEquals(
                "[true, false]", decisions(ANN, READ, Q1, "'evaluations': [{}, {" + SECRET + "}]"));
            answered.incrementAndGet();
          }
        };
    List<CompletableFuture<Void>> callers =
        Stream.generate(() -> CompletableFuture.runAsync(traffic, task -> new Thread(task).start()))
            .limit(3)
            .toList();
    try {
      eventually().until(() -> answered.get() > 0);
      configure(settings + "subject-types = person, user");
      eventually().until(() -> allowed(ANN.replace("user", "person"), READ, Q1));
      configure(settings);
      eventually().until(() -> !allowed(ANN.replace("user", "person"), READ, Q1));
    } finally {
      done.set(true);
    }
    callers.forEach(CompletableFuture::join);
  }

  private static void configure(String settings) {
    HOST.file("conf/extensions/" + PACK + ".properties", settings);
  }

  private static Api holder(String userId) {
    return HOST.anonymous()
        .withToken(
            HOST.operator()
                .post("/service-tokens", Map.of("userId", userId, "label", "t"))
                .ok()
                .path("token")
                .asText());
  }

  /** The ids or names on all pages of a search. */
  private static List<String> found(String kind, String... members) {
    List<String> ids = new ArrayList<>();
    String page = "'page': {'limit': 2}";
    while (!page.contains("''")) {
      JsonNode answer = ask("search/" + kind, String.join(",", members), page).expect(200);
      ids.addAll(answer.get("results").findValuesAsText(kind.equals("action") ? "name" : "id"));
      page = "'page': {'token': '" + answer.get("page").get("next_token").asText() + "'}";
    }
    return ids;
  }

  private static boolean allowed(String... members) {
    return ask("evaluation", members).expect(200).get("decision").booleanValue();
  }

  private static String decisions(String... members) {
    return ask("evaluations", members).expect(200).findValuesAsText("decision").toString();
  }

  private static Api.Response ask(String path, String... members) {
    return post(client, path, members);
  }
}
