package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import dev.gatehouse.sample.scim.Attribute.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One change of a resource (RFC 7644, section 3.5.2). A whole resource is read as a list of these
 * too, so that one set of rules judges all that clients send.
 */
record PatchOperation(Kind kind, PatchPath path, JsonElement value) {
  static final int MAX_OPERATIONS = 10_000;

  /** What the operation does. */
  enum Kind {
    ADD,
    REPLACE,
    REMOVE
  }

  /** The operations of a PATCH. One without a path becomes one for each attribute of its value. */
  static List<PatchOperation> ofPatch(String text, ResourceType type) {
    JsonObject body = ScimJson.body(text, ScimJson.MESSAGES + "PatchOp");
    if (!(ScimJson.get(body, "Operations") instanceof JsonArray given) || given.isEmpty()) {
      throw ScimException.invalidSyntax("Operations must be a list of one or more operations");
    }
    List<PatchOperation> operations = new ArrayList<>();
    for (JsonElement each : given) {
      operations.addAll(read(each, type));
      requireFew(operations.size());
    }
    return operations;
  }

  /** The operations that build the resource of a POST or a PUT from nothing. */
  static List<PatchOperation> ofResource(String text, ResourceType type) {
    return ofAttributes(Kind.REPLACE, ScimJson.body(text, type.schema().name()), type);
  }

  private static List<PatchOperation> read(JsonElement given, ResourceType type) {
    String op = ScimJson.text(given, "op");
    Kind kind =
        Stream.of(Kind.values())
            .filter(each -> each.name().equalsIgnoreCase(op))
            .findFirst()
            .orElseThrow(
                () ->
                    ScimException.invalidSyntax(
                        "Each operation's op must be add, replace or remove"));
    JsonObject operation = given.getAsJsonObject();
    JsonElement value = operation.get(ScimJson.key(operation, "value"));
    if (value == null && kind != Kind.REMOVE) {
      throw ScimException.invalidValue("An operation that adds or replaces needs a value");
    }
    String path = ScimJson.get(operation, "path") == null ? "" : ScimJson.text(operation, "path");
    if (path == null) {
      throw ScimException.invalidPath("An operation's path must be a text");
    }
    if (path.isBlank() || path.equalsIgnoreCase(type.schema().name())) {
      if (kind == Kind.REMOVE) {
        throw ScimException.noTarget("An operation that removes needs a path");
      }
      if (!(value instanceof JsonObject attributes)) {
        throw ScimException.invalidValue("Without a path, an operation's value must be an object");
      }
      return ofAttributes(kind, attributes, type);
    }
    PatchPath target = FilterParser.path(path, type);
    if (target.first().is(Trait.READ_ONLY)) {
      throw ScimException.mutability(target.first().name() + " is read-only");
    }
    if (kind == Kind.REMOVE && target.first().is(Trait.REQUIRED)) {
      throw ScimException.mutability(target.first().name() + " is required, and cannot be removed");
    }
    return List.of(new PatchOperation(kind, target, value == null ? JsonNull.INSTANCE : value));
  }

  /** Clients send back what they read, so read-only and unknown attributes are passed over. */
  private static List<PatchOperation> ofAttributes(
      Kind kind, JsonObject attributes, ResourceType type) {
    requireFew(attributes.size());
    List<PatchOperation> operations = new ArrayList<>();
    for (Map.Entry<String, JsonElement> member : attributes.entrySet()) {
      JsonElement value = member.getValue();
      if (member.getKey().equalsIgnoreCase(type.schema().name())
          && value instanceof JsonObject core) {
        operations.addAll(ofAttributes(kind, core, type));
        continue;
      }
      PatchPath path = pathOf(member.getKey(), value, type);
      if (path != null && !path.first().is(Trait.READ_ONLY)) {
        operations.add(new PatchOperation(kind, path, value));
      }
    }
    return operations;
  }

  private static @Nullable PatchPath pathOf(String name, JsonElement value, ResourceType type) {
    if (name.contains("[")) {
      return FilterParser.path(name, type);
    }
    List<Attribute> steps = type.resolve(name);
    boolean defined = steps != null && steps.get(0).type() != Attribute.Type.ANY;
    if (!defined && ResourceType.isUri(name) && value.isJsonObject()) {
      return PatchPath.of(List.of(type.extension(name)));
    }
    return steps == null ? null : PatchPath.of(steps);
  }

  private static void requireFew(int operations) {
    if (operations > MAX_OPERATIONS) {
      throw new ScimException(
          413, null, "A request may change " + MAX_OPERATIONS + " attributes at most; split it");
    }
  }
}
