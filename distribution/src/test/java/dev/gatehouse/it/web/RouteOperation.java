package dev.gatehouse.it.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One method on one path of the OpenAPI document. */
record RouteOperation(String method, String template, JsonNode spec) {
  static List<RouteOperation> allIn(JsonNode document) {
    List<RouteOperation> all = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : document.path("paths").properties()) {
      path.getValue()
          .forEachEntry(
              (method, spec) ->
                  all.add(
                      new RouteOperation(method.toUpperCase(Locale.ROOT), path.getKey(), spec)));
    }
    return all;
  }

  String path() {
    return template.replaceAll("\\{\\w+}", "1");
  }

  String access() {
    return spec.path("x-access").asText();
  }

  /** Its line in the manual. */
  String row() {
    String function = "`" + spec.path("x-function").asText() + "`";
    String needs =
        switch (access()) {
          case "ANYONE" -> "nothing";
          case "SIGNED_IN" -> "a token";
          case "OPERATOR" -> "the operator";
          case "FUNCTION" -> function;
          case "SELF_OR_FUNCTION" -> function + ", or self";
          default -> "`" + access() + "`";
        };
    List<String> query = new ArrayList<>();
    for (JsonNode parameter : spec.path("parameters")) {
      if (parameter.path("in").asText().equals("query")) {
        query.add("`" + parameter.path("name").asText() + "`");
      }
    }
    return "| `%s %s` | %s | %s%s |\n"
        .formatted(
            method,
            template.replace("/api/v1", ""),
            needs,
            spec.path("summary").asText(),
            query.isEmpty() ? "" : " Query: " + String.join(", ", query));
  }

  @Override
  public String toString() {
    return method + " " + template;
  }
}
