package dev.gatehouse.it.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes the schemas of the OpenAPI document as TypeScript interfaces. */
final class TypeScriptShapes {
  private static final String HEADER =
      """
      // Generated from the HTTP API's OpenAPI document by "npm run typings". Do not edit.
      // After a merge conflict here, take either side and generate it again.
      """;

  private TypeScriptShapes() {}

  static String of(JsonNode document) {
    Set<String> answered = new HashSet<>();
    document.path("paths").findValues("responses").forEach(all -> follow(document, all, answered));
    StringBuilder text = new StringBuilder(HEADER);
    document
        .at("/components/schemas")
        .forEachEntry(
            (name, schema) -> text.append(declaration(name, schema, !answered.contains(name))));
    return text.toString();
  }

  /** Collects the names of the schemas that a part of the document leads to. */
  private static void follow(JsonNode document, JsonNode part, Set<String> names) {
    for (JsonNode link : part.findValues("$ref")) {
      if (names.add(name(link))) {
        follow(document, document.at(link.asText().substring(1)), names);
      }
    }
  }

  /** What is only sent takes read-only lists and maps too. */
  private static String declaration(String name, JsonNode schema, boolean readOnly) {
    return "\nexport interface " + name + " {\n" + members(schema, readOnly, "  %s;\n") + "}\n";
  }

  private static String members(JsonNode schema, boolean readOnly, String layout) {
    Set<String> required =
        schema.path("required").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
    return schema
        .path("properties")
        .propertyStream()
        .map(
            member ->
                member.getKey()
                    + (required.contains(member.getKey()) ? ": " : "?: ")
                    + type(member.getValue(), readOnly))
        .map(layout::formatted)
        .collect(Collectors.joining());
  }

  private static String type(JsonNode schema, boolean readOnly) {
    if (schema.has("$ref")) {
      return name(schema.path("$ref"));
    }
    if (schema.has("anyOf")) {
      return schema
          .path("anyOf")
          .valueStream()
          .map(option -> type(option, readOnly))
          .collect(Collectors.joining(" | "));
    }
    if (schema.has("enum")) {
      return schema
          .path("enum")
          .valueStream()
          .map(JsonNode::toString)
          .collect(Collectors.joining(" | "));
    }
    String kind = schema.path("type").asText();
    return switch (kind) {
      case "" -> "unknown";
      case "integer" -> "number";
      case "string", "number", "boolean", "null" -> kind;
      case "array" -> list(type(schema.path("items"), readOnly), readOnly);
      case "object" -> object(schema, readOnly);
      default -> throw new IllegalArgumentException("No TypeScript type for " + schema);
    };
  }

  private static String list(String item, boolean readOnly) {
    return (readOnly ? "readonly " : "") + (item.contains(" ") ? "(" + item + ")" : item) + "[]";
  }

  private static String object(JsonNode schema, boolean readOnly) {
    if (schema.has("properties")) {
      return "{" + members(schema, readOnly, " %s;") + " }";
    }
    String map = "Record<string, " + type(schema.path("additionalProperties"), readOnly) + ">";
    return readOnly ? "Readonly<" + map + ">" : map;
  }

  private static String name(JsonNode link) {
    return link.asText().replaceFirst(".*/", "");
  }
}
