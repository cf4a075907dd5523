package dev.gatehouse.it.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds what would break a client that was written against an earlier OpenAPI document. */
final class OpenApiBaseline {
  private final JsonNode released;
  private final JsonNode current;
  private final List<String> breaks = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();

  private OpenApiBaseline(JsonNode released, JsonNode current) {
    this.released = released;
    this.current = current;
  }

  static List<String> breaks(JsonNode released, JsonNode current) {
    OpenApiBaseline baseline = new OpenApiBaseline(released, current);
    released
        .path("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, operation) ->
                        baseline.operation(
                            method + " " + path,
                            operation,
                            current.path("paths").path(path).path(method))));
    return baseline.breaks;
  }

  private void operation(String where, JsonNode old, JsonNode now) {
    if (now.isMissingNode()) {
      breaks.add(where + " is gone");
      return;
    }
    // Generated clients name their methods after it.
    require(old.path("operationId").equals(now.path("operationId")), where, "has another id");
    require(old.path("security").equals(now.path("security")), where, "has other security");
    for (JsonNode parameter : old.path("parameters")) {
      String name = where + " " + parameter.path("name").asText();
      schema(name, parameter.path("schema"), same(parameter, now).path("schema"), true);
    }
    for (JsonNode parameter : now.path("parameters")) {
      require(
          !isRequired(parameter) || isRequired(same(parameter, old)),
          where,
          "now requires " + parameter.path("name"));
    }
    JsonNode body = now.path("requestBody");
    require(!isRequired(body) || isRequired(old.path("requestBody")), where, "now requires a body");
    content(where + " request", old.path("requestBody"), body, true);
    old.path("responses")
        .forEachEntry(
            (status, answer) -> {
              require(now.path("responses").has(status), where, "no longer answers " + status);
              content(where + " " + status, answer, now.path("responses").path(status), false);
            });
  }

  private void content(String where, JsonNode old, JsonNode now, boolean sent) {
    old.path("content")
        .forEachEntry(
            (type, media) -> {
              JsonNode kept = now.path("content").path(type);
              require(!kept.isMissingNode(), where, "has lost " + type);
              if (media.has("schema")) {
                schema(where, media.path("schema"), kept.path("schema"), sent);
              }
            });
  }

  /** What a client sends may not gain a required member, and what it gets may not lose one. */
  private void schema(String where, JsonNode oldOrLink, JsonNode nowOrLink, boolean sent) {
    if (oldOrLink.has("$ref") && !seen.add(oldOrLink + " " + nowOrLink + " " + sent)) {
      return;
    }
    JsonNode old = resolve(released, oldOrLink);
    JsonNode now = resolve(current, nowOrLink);
    if (now.isMissingNode()) {
      breaks.add(where + " is gone");
      return;
    }
    if (!sent && old.isEmpty()) {
      // An answer that could be anything.
      return;
    }
    if (old.has("anyOf") || now.has("anyOf")) {
      require(
          sent ? now.has("anyOf") : old.has("anyOf"), where, "has changed whether it may be null");
      schema(where, withoutNull(old), withoutNull(now), sent);
      return;
    }
    require(old.path("type").equals(now.path("type")), where, "has another type");
    require(texts(now, "enum").containsAll(texts(old, "enum")), where, "has lost a value");
    require(
        texts(sent ? old : now, "required").containsAll(texts(sent ? now : old, "required")),
        where,
        "has other required members");
    old.path("properties")
        .forEachEntry(
            (name, member) ->
                schema(where + "." + name, member, now.path("properties").path(name), sent));
    for (String inner : List.of("items", "additionalProperties")) {
      if (old.has(inner)) {
        schema(where + "[]", old.path(inner), now.path(inner), sent);
      }
    }
  }

  private void require(boolean holds, String where, String otherwise) {
    if (!holds) {
      breaks.add(where + " " + otherwise);
    }
  }

  private static JsonNode withoutNull(JsonNode schema) {
    return schema.has("anyOf") ? schema.path("anyOf").path(0) : schema;
  }

  private static JsonNode resolve(JsonNode document, JsonNode schema) {
    return schema.has("$ref") ? document.at(schema.path("$ref").asText().substring(1)) : schema;
  }

  /** The operation's parameter of the same name and place, or a missing node. */
  private static JsonNode same(JsonNode parameter, JsonNode operation) {
    return operation
        .path("parameters")
        .valueStream()
        .filter(each -> each.path("name").equals(parameter.path("name")))
        .filter(each -> each.path("in").equals(parameter.path("in")))
        .findFirst()
        .orElse(operation.path(-1));
  }

  private static boolean isRequired(JsonNode part) {
    return part.path("required").asBoolean();
  }

  private static List<String> texts(JsonNode schema, String list) {
    return schema.path(list).valueStream().map(JsonNode::asText).toList();
  }
}
