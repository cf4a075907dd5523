package dev.gatehouse.sample.authzen;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JSON of the AuthZEN Authorization API 1.0. */
final class Messages {
  /**
   * The service's answer to one question.
   *
   * @param failed whether the service could not decide; that is a denial, but not one to remember
   */
  record Answer(Decision decision, boolean failed) {}

  private static final Gson STRICT = new GsonBuilder().setStrictness(Strictness.STRICT).create();
  private static final int MAX_REASON = 500;

  private final String subjectType;
  private final boolean subjectByName;
  private final Map<Permission, String> actions = new EnumMap<>(Permission.class);

  Messages(PackSettings settings) {
    subjectType = settings.required("subject-type");
    subjectByName = settings.choice("subject-id", "id", "name").equals("name");
    for (Permission permission : Permission.values()) {
      String name = permission.name().toLowerCase(Locale.ROOT);
      actions.put(permission, settings.required("action." + name));
    }
  }

  /** An evaluation request. The same facts always give the same text. */
  String question(AccessRequest request) {
    Subject user = request.subject();
    JsonObject ofUser = new JsonObject();
    ofUser.addProperty("name", user.name());
    ofUser.add("roles", sorted(user.roleIds()));
    ofUser.add("groups", sorted(user.groupIds()));
    ofUser.add("enclosingGroups", sorted(user.enclosingGroupIds()));
    Resource resource = request.resource();
    JsonObject ofResource = new JsonObject();
    ofResource.addProperty("name", resource.name());
    ofResource.addProperty("path", resource.path());
    if (resource.ownerId() != null) {
      ofResource.addProperty("ownerId", resource.ownerId());
    }
    return question(
        entity(subjectType, subjectByName ? user.name() : user.id(), ofUser),
        entity(resource.type(), resource.id(), ofResource),
        request.permission());
  }

  /** An evaluation request that says nothing but the two ids. */
  String mayRead(String user, String folder) {
    return question(
        entity(subjectType, user, new JsonObject()),
        entity("FOLDER", folder, new JsonObject()),
        Permission.READ);
  }

  private String question(JsonObject subject, JsonObject resource, Permission permission) {
    JsonObject action = new JsonObject();
    action.addProperty("name", actions.get(permission));
    JsonObject question = new JsonObject();
    question.add("subject", subject);
    question.add("resource", resource);
    question.add("action", action);
    return question.toString();
  }

  /** An evaluations request. By default the service answers every item, in order. */
  static String batch(List<String> questions) {
    return "{\"evaluations\":[" + String.join(",", questions) + "]}";
  }

  static Answer answer(String body) throws IOException {
    return read(parse(body));
  }

  static List<Answer> answers(String body, int count) throws IOException {
    if (!(member(parse(body), "evaluations") instanceof JsonArray items) || items.size() != count) {
      throw new IOException("did not give one answer for each of " + count + " questions");
    }
    return items.asList().stream().map(Messages::read).toList();
  }

  private static Answer read(@Nullable JsonElement answer) {
    if (!(member(answer, "decision") instanceof JsonPrimitive decision) || !decision.isBoolean()) {
      return new Answer(
          Decision.deny("The permission service answered without a decision of true or false"),
          true);
    }
    JsonElement context = member(answer, "context");
    JsonElement error = member(context, "error");
    if (error != null && !error.isJsonNull()) {
      return new Answer(
          Decision.deny(
              "The permission service could not decide" + detail(member(error, "message"), error)),
          true);
    }
    // reason_admin is never shown: whoever asked may be the user.
    String detail = detail(member(context, "reason_user"), member(context, "reason"));
    return new Answer(
        decision.getAsBoolean()
            ? Decision.allow("The permission service allowed it" + detail)
            : Decision.deny("The permission service denied it" + detail),
        false);
  }

  /** The first text among the values, each of which may also be an object of texts by language. */
  private static String detail(@Nullable JsonElement... values) {
    return Stream.of(values)
        .flatMap(
            value ->
                value instanceof JsonObject texts
                    ? texts.asMap().values().stream()
                    : Stream.ofNullable(value))
        .filter(value -> value instanceof JsonPrimitive text && text.isString())
        .map(JsonElement::getAsString)
        .findFirst()
        .map(
            text ->
                ": " + (text.length() > MAX_REASON ? text.substring(0, MAX_REASON) + "..." : text))
        .orElse("");
  }

  private static @Nullable JsonElement parse(String body) throws IOException {
    try {
      return STRICT.fromJson(body, JsonElement.class);
    } catch (JsonParseException e) {
      throw new IOException("answered with something other than JSON", e);
    }
  }

  private static @Nullable JsonElement member(@Nullable JsonElement value, String name) {
    return value instanceof JsonObject object ? object.get(name) : null;
  }

  private static JsonObject entity(String type, String id, JsonObject properties) {
    JsonObject entity = new JsonObject();
    entity.addProperty("type", type);
    entity.addProperty("id", id);
    entity.add("properties", properties);
    return entity;
  }

  private static JsonArray sorted(Set<String> ids) {
    JsonArray array = new JsonArray();
    ids.stream().sorted().forEach(array::add);
    return array;
  }
}
