package dev.gatehouse.sample.authzen;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpExchange;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.AccessRequest;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.Test;

public class RemoteDeciderTest extends StubService {
  @Test
  public void aCheckIsAnEvaluationRequest() {
    settings.putAll(Map.of("token", "s3cret", "action.read", "can_read", "subject-id", "name"));
    assertEquals(Decision.allow("The permission service allowed it"), check(decider(), 2));
    JsonElement expected =
        JsonParser.parseString(
            """
            {"subject": {"type": "user", "id": "分析\\"师", "properties": {"name": "分析\\"师",
               "roles": ["staff"], "groups": ["finance"], "enclosingGroups": ["DEPARTMENT", "finance"]}},
             "resource": {"type": "REPORT", "id": "r2", "properties": {"name": "Q3", "path": "/Q3"}},
             "action": {"name": "can_read"}}""");
    assertEquals(
        List.of(new Seen("/pdp/access/v1/evaluation", "Bearer s3cret", expected.getAsJsonObject())),
        seen);
  }

  @Test
  public void batchesKeepTheirOrderAndAskOnlyWhatIsNew() {
    settings.put("batch-size", "7");
    RemoteDecider decider = decider();
    Random random = new Random(3);
    Set<Integer> asked = new HashSet<>();
    for (int round = 0; round < 5; round++) {
      List<Integer> numbers = random.ints(30, 0, 60).boxed().toList();
      asked.addAll(numbers);
      assertEquals(
          numbers.stream().map(n -> n % 2 == 0).toList(),
          decider.authorizeAll(numbers.stream().map(n -> request(n, "staff")).toList()).stream()
              .map(decision -> decision.kind() == Decision.Kind.ALLOW)
              .toList());
    }
    IntSummaryStatistics sizes = seen.stream().mapToInt(Seen::size).summaryStatistics();
    assertEquals(asked.size(), sizes.getSum());
    assertEquals(7, sizes.getMax());
  }

  @Test
  public void theCacheIsShortBoundedAndForgetsAUserWhoseRolesChange() {
    settings.put("cache-size", "2");
    RemoteDecider decider = decider();
    check(decider, 1);
    check(decider, 1);
    assertEquals(1, seen.size());
    now.addAndGet(TimeUnit.SECONDS.toNanos(2));
    check(decider, 1);
    assertEquals(2, seen.size());
    decider.authorizeAll(List.of(request(1, "guest")));
    assertEquals(3, seen.size());
    check(decider, 2);
    check(decider, 1);
    assertEquals(5, seen.size());
  }

  @Test
  public void theCacheDoesNotHideAnOutageFromTheHostsQuestionAboutTheRoot() {
    RemoteDecider decider = decider();
    handler = exchange -> reply(exchange, 200, "{\"decision\":true}");
    assertEquals(Decision.Kind.ALLOW, decider.authorize(aboutTheRoot()).kind());
    handler = exchange -> reply(exchange, 500, "");
    assertTrue(decider.authorize(aboutTheRoot()).failed());
  }

  @Test
  public void anythingButAClearAnswerIsAFailureThatIsNotRemembered() {
    RemoteDecider decider = decider();
    for (String body :
        List.of(
            "",
            "true",
            "{}",
            "[]",
            "<html>",
            "{\"decision\":\"true\"}",
            "{\"decision\":1}",
            "{decision:true}",
            "{\"decision\":true} x",
            "{\"decision\":true",
            "[".repeat(50_000),
            "{\"decision\":true,\"context\":{\"error\":{\"status\":500}}}",
            "{\"decision\":true}" + " ".repeat(5 << 20))) {
      handler = exchange -> reply(exchange, 200, body);
      assertTrue(body.strip(), check(decider, 2).failed());
    }
    for (int status : List.of(201, 302, 400, 401, 500)) {
      handler = exchange -> reply(exchange, status, "{\"decision\":true}");
      assertTrue(
          check(decider, 2).reason().startsWith("The permission service answered HTTP " + status));
    }
    handler =
        exchange -> {
          exchange.getResponseHeaders().set("X-Request-ID", "another");
          decide(exchange);
        };
    assertTrue(check(decider, 2).failed());
    handler = this::decide;
    assertEquals(Decision.Kind.ALLOW, check(decider, 2).kind());
  }

  @Test
  public void aBatchWithAnAnswerMissingFailsWhole() {
    handler =
        exchange ->
            reply(exchange, 200, "{\"decision\":true,\"evaluations\":[{\"decision\":true}]}");
    Decision denial =
        Decision.fail("The permission service did not give one answer for each of 2 questions");
    assertEquals(
        List.of(denial, denial),
        decider().authorizeAll(List.of(request(2, "staff"), request(4, "staff"))));
  }

  @Test
  public void reasonsForUsersAreShownAndThoseForAdministratorsAreNot() {
    handler =
        exchange ->
            reply(
                exchange,
                200,
                """
                {"evaluations": [
                  {"decision": false, "context": {"reason_admin": {"en": "rule 7"}, "reason_user": {"en": "not yours"}}},
                  {"decision": false, "context": {"error": {"status": 404, "message": "no such report"}}},
                  {"decision": true, "context": {"reason": "owner"}}]}""");
    assertEquals(
        List.of(
            Decision.deny("The permission service denied it: not yours"),
            Decision.deny("The permission service could not decide: no such report"),
            Decision.allow("The permission service allowed it: owner")),
        decider()
            .authorizeAll(List.of(request(1, "staff"), request(2, "staff"), request(3, "staff"))));
  }

  @Test
  public void aBodyThatStallsFailsAtTheTimeOut() {
    settings.put("timeout", "300ms");
    handler = exchange -> exchange.sendResponseHeaders(200, 100);
    assertEquals(
        Decision.fail("The permission service did not answer within 300 ms"), check(decider(), 2));
  }

  @Test
  public void aDroppedConnectionIsTriedOnceMoreAndThenFails() {
    handler =
        exchange -> {
          handler = this::decide;
          exchange.close();
        };
    RemoteDecider decider = decider();
    assertEquals(Decision.Kind.ALLOW, check(decider, 2).kind());
    handler = HttpExchange::close;
    assertEquals(
        Decision.fail("The permission service could not be reached; the host's log has the cause"),
        check(decider, 4));
  }

  @Test
  public void propertiesGoByTheNamesThatAreSetWithChosenAttributesAndTheContext() {
    settings.putAll(
        Map.of(
            "property.roles",
            "cerbos.roles",
            "property.user-name",
            "-",
            "property.groups",
            "-",
            "property.enclosing-groups",
            "units",
            "property.path",
            "at",
            "attributes",
            "title, sites => places, absent"));
    RemoteDecider decider = decider();
    AccessRequest plain = request(2, "staff");
    for (String amount : List.of("9", "9", "900")) {
      decider.authorize(
          new AccessRequest(
              plain.subject(), plain.resource(), plain.permission(), Map.of("amount", amount)));
    }
    assertEquals(2, seen.size());
    assertEquals(
        JsonParser.parseString(
            """
            {"subject": {"type": "user", "id": "u1", "properties": {"cerbos.roles": ["staff"],
               "units": ["DEPARTMENT", "finance"], "title": "clerk", "places": ["Oslo"]}},
             "resource": {"type": "REPORT", "id": "r2", "properties": {"name": "Q3", "at": "/Q3"}},
             "action": {"name": "read"}, "context": {"amount": "900"}}"""),
        seen.get(1).body());
  }

  @Test
  public void settingsThatContradictEachOtherAreRefusedByName() {
    for (List<String> bad :
        List.of(
            List.of("attributes", "title => roles", "attributes"),
            List.of("attributes", "title =>", "attributes"),
            List.of("property.groups", "roles", "property.groups"),
            List.of("client-id", "gate", "token-url"),
            List.of("token-url", origin, "client-id"))) {
      settings.put(bad.get(0), bad.get(1));
      assertEquals(bad.get(2), assertThrows(GatehouseException.class, this::decider).field());
      settings.remove(bad.get(0));
    }
  }
}
