package dev.gatehouse.it.web;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.ManualPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** Walks every route of the OpenAPI document, and holds the host to what the document says. */
public class RoutesIT {
  @ClassRule public static final HostRule HOST = new HostRule().demo();

  private static JsonNode document;
  private static final List<RouteOperation> OPERATIONS = new ArrayList<>();

  @BeforeClass
  public static void readTheDocument() {
    document = HOST.anonymous().get("/openapi.json").ok();
    OPERATIONS.addAll(RouteOperation.allIn(document));
  }

  private static Api.Response call(Api caller, RouteOperation operation, Object body) {
    return caller
        .withoutPrefix()
        .send(
            operation.method(),
            operation.path(),
            operation.spec().has("requestBody") ? body : null);
  }

  private static Set<String> with(String access) {
    return OPERATIONS.stream()
        .filter(operation -> operation.access().equals(access))
        .map(operation -> operation.toString().replace("/api/v1", ""))
        .collect(Collectors.toSet());
  }

  @Test
  public void theManualListsEveryRouteAsItIsDeclared() throws IOException {
    Map<String, String> tables = new TreeMap<>();
    for (RouteOperation operation : OPERATIONS) {
      tables.merge(
          operation.path().replace("/api/v1", "").split("/", -1)[1],
          operation.row(),
          String::concat);
    }
    StringBuilder text = new StringBuilder();
    tables.forEach(
        (first, rows) ->
            text.append(
                "\n## /%s\n\n| Route | Needs | Does |\n|---|---|---|\n%s".formatted(first, rows)));
    new ManualPage("reference/api-routes.md").assertGenerated(text.toString());
  }

  @Test
  public void onlyTheseRoutesNeedNoFunction() {
    assertEquals(
        Set.of(
            "GET /health/live",
            "GET /health/ready",
            "GET /openapi.json",
            "POST /sessions",
            "GET /login-options",
            "POST /tickets/preview"),
        with("ANYONE"));
    assertEquals(
        Set.of(
            "GET /me",
            "GET /me/functions",
            "GET /me/applications",
            "GET /console-pages",
            "GET /console-pages/{id}/script",
            "PUT /me/password",
            "GET /sessions/current",
            "DELETE /sessions/current",
            "GET /jobs/{id}",
            "GET /jobs/{id}/file",
            "DELETE /jobs/{id}"),
        with("SIGNED_IN"));
  }

  @Test
  public void anAnonymousCallerIsRefusedEverywhereElse() {
    for (RouteOperation operation : OPERATIONS) {
      if (!operation.access().equals("ANYONE")) {
        assertEquals(operation.toString(), 401, call(HOST.anonymous(), operation, "{}").status());
        assertEquals(
            operation.toString(),
            401,
            call(HOST.anonymous().withToken("guess"), operation, "{}").status());
      }
    }
  }

  @Test
  public void aPowerlessCallerLearnsNothingOfOthersAndChangesNothing() {
    HOST.admin().patch("/users/analyst", Map.of("password", "a long enough password")).ok();
    Api powerless = HOST.login("analyst", "a long enough password");
    Map<String, String> check =
        Map.of("userId", "manager", "resourceId", "handbook", "permission", "READ");
    Map<String, Object> bodies =
        Map.of(
            "check",
            check,
            "explain",
            check,
            "checkAll",
            List.of(check),
            "checkFunction",
            Map.of("userId", "manager", "functionId", "gatehouse"));
    for (RouteOperation operation : OPERATIONS) {
      if (!Set.of("ANYONE", "SIGNED_IN").contains(operation.access())) {
        RouteOperation asked =
            operation.template().endsWith("visible-children")
                ? new RouteOperation(
                    "GET", operation.template() + "?userId=manager", operation.spec())
                : operation;
        Api.Response response =
            call(
                powerless,
                asked,
                bodies.getOrDefault(operation.spec().path("operationId").asText(), "{}"));
        assertEquals(operation + " " + response.text(), 403, response.status());
      }
    }
  }

  @Test
  public void everyFunctionTogetherStillChangesNoPackOrStrategy() {
    HOST.admin()
        .post(
            "/roles",
            Map.of(
                "id",
                "all",
                "name",
                "all",
                "functionIds",
                HOST.admin().get("/me/functions").ok().path("items")))
        .ok();
    HOST.admin()
        .post(
            "/users",
            Map.of(
                "name",
                "deputy",
                "password",
                "a long enough password",
                "enabled",
                true,
                "roleIds",
                List.of("all")))
        .ok();
    Api deputy = HOST.login("deputy", "a long enough password");
    List<RouteOperation> changes =
        OPERATIONS.stream()
            .filter(
                operation ->
                    !operation.method().equals("GET")
                        && operation.template().matches("/api/v1/(extensions|strategies).*"))
            .toList();
    assertTrue(changes.size() >= 8);
    changes.forEach(
        operation ->
            assertEquals(operation.toString(), 403, call(deputy, operation, "{}").status()));
  }

  @Test
  public void everyRouteIsServedAndNoInputIsAServerError() {
    List<String> bodies =
        List.of(
            "",
            "{",
            "{}",
            "[]",
            "[null]",
            "[{}]",
            "[\"\"]",
            "7",
            "{\"name\":\"\"}",
            "{\"name\":\"" + "x".repeat(5000) + "\"}");
    for (RouteOperation operation : OPERATIONS) {
      assertFalse(operation.toString(), operation.spec().path("summary").asText().isBlank());
      for (String body : operation.spec().has("requestBody") ? bodies : List.of("")) {
        if (!operation.spec().path("operationId").asText().equals("resetAdminPassword")) {
          assertAnswered(operation + " " + body, call(HOST.operator(), operation, body));
        }
      }
      for (JsonNode parameter : operation.spec().path("parameters")) {
        if (parameter.path("in").asText().equals("query") && operation.method().equals("GET")) {
          for (String value :
              List.of("-1", "99999999999999999999", "%27%25_%5C", "%F0%9F%98%80", "%00")) {
            String path = operation.path() + "?" + parameter.path("name").asText() + "=" + value;
            assertAnswered(path, HOST.admin().withoutPrefix().get(path));
          }
        }
      }
    }
  }

  @Test
  public void answersMatchTheirSchemas() {
    Map<String, String> ids =
        Map.of(
            "users",
            "accountant",
            "groups",
            "finance",
            "roles",
            "auditors",
            "functions",
            "gatehouse",
            "resources",
            "finance-reports",
            "strategies",
            "resource");
    int checked = 0;
    for (RouteOperation operation : OPERATIONS) {
      JsonNode schema = operation.spec().at("/responses/200/content/application~1json/schema");
      if (operation.method().equals("GET") && !schema.isMissingNode()) {
        Api.Response response =
            HOST.admin()
                .withoutPrefix()
                .get(
                    operation
                        .template()
                        .replaceAll(
                            "\\{\\w+}",
                            ids.getOrDefault(operation.spec().at("/tags/0").asText(), "none")));
        JsonNode expected =
            response.status() == 200
                ? schema
                : operation
                    .spec()
                    .at("/responses/default/content/application~1problem+json/schema");
        assertTrue(operation + " " + response.text(), matches(expected, response.json()));
        checked += response.status() == 200 ? 1 : 0;
      }
    }
    assertTrue(checked + " answers", checked >= 25);
  }

  @Test
  public void everyBodyHasASchemaAndAFileIsBinary() {
    for (RouteOperation operation : OPERATIONS) {
      for (JsonNode content : operation.spec().findValues("content")) {
        assertFalse(operation.toString(), content.isEmpty());
        content.forEachEntry(
            (type, body) -> {
              JsonNode schema = body.path("schema");
              assertTrue(operation + " " + type, schema.has("type") || schema.has("$ref"));
              assertEquals(
                  operation + " " + type,
                  !type.matches(".*json|text/(plain|javascript).*"),
                  schema.path("format").asText().equals("binary"));
            });
      }
    }
  }

  @Test
  public void everySchemaHasANameThatAGeneratedClassCanTake() {
    document
        .at("/components/schemas")
        .forEachEntry(
            (name, schema) ->
                assertTrue(
                    "Two records share a name; rename the newer: " + name, name.matches("\\w+")));
  }

  @Test
  public void theTypingsAreCurrent() throws IOException {
    Path file = Distribution.checkout().resolve("framework/client/src/main/js/types/shapes.d.ts");
    String current = TypeScriptShapes.of(document);
    if (Boolean.getBoolean("typings.write")) {
      Files.writeString(file, current);
    }
    assertTrue(file + " is stale: run \"npm run typings\"", current.equals(Files.readString(file)));
  }

  private static void assertAnswered(String request, Api.Response response) {
    String outcome = request + " -> " + response.text();
    assertTrue(outcome, response.status() < 500 && response.status() != 405);
    assertFalse(
        outcome,
        response.status() >= 400 && response.text().matches("(?s).*(No route has|Exception).*"));
  }

  /** The part of JSON Schema that the document uses. An undescribed field is a mismatch. */
  private static boolean matches(JsonNode schema, JsonNode value) {
    if (schema.has("$ref")) {
      return matches(document.at(schema.path("$ref").asText().substring(1)), value);
    }
    if (schema.has("anyOf")) {
      return schema.path("anyOf").valueStream().anyMatch(option -> matches(option, value));
    }
    return switch (schema.path("type").asText()) {
      case "object" ->
          value.isObject()
              && schema.path("required").valueStream().allMatch(name -> value.has(name.asText()))
              && value
                  .propertyStream()
                  .allMatch(
                      field ->
                          matches(
                              schema.has("properties")
                                  ? schema.path("properties").path(field.getKey())
                                  : schema.path("additionalProperties"),
                              field.getValue()));
      case "array" ->
          value.isArray()
              && value.valueStream().allMatch(item -> matches(schema.path("items"), item));
      case "string" ->
          value.isTextual()
              && (!schema.has("enum") || schema.path("enum").valueStream().anyMatch(value::equals));
      case "integer", "number" -> value.isNumber();
      case "boolean" -> value.isBoolean();
      case "null" -> value.isNull();
      default -> schema.isObject();
    };
  }
}
