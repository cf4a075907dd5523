package dev.gatehouse.sample.scim;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.SourceTransaction;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the pack keeps with an entry, as its {@link Owned#data}. The member names are stored, so
 * they must not change.
 */
final class StoredResource {
  private static final int MAX_LENGTH = 1_000_000;

  private final JsonObject json;
  private final @Nullable String text;

  StoredResource(@Nullable String data) {
    text = data;
    json = data == null ? new JsonObject() : JsonParser.parseString(data).getAsJsonObject();
  }

  /** A copy of the attributes as the client sent them; null if it has not sent any yet. */
  @Nullable JsonObject attributes() {
    return json.get("attributes") instanceof JsonObject attributes ? attributes.deepCopy() : null;
  }

  void setAttributes(JsonObject attributes) {
    json.add("attributes", attributes);
  }

  /** The roles or groups that a user has only because of the pack's settings. */
  List<String> given(EntryKind kind) {
    return ScimJson.items(json.get(givenKey(kind))).stream().map(JsonElement::getAsString).toList();
  }

  void setGiven(EntryKind kind, Collection<String> ids) {
    ScimJson.set(json, givenKey(kind), ScimJson.texts(ids));
  }

  /**
   * What the client said of a user as a group's member, beside the id. It is kept with the user, so
   * that a group's record does not grow with its members.
   */
  @Nullable JsonObject membership(String groupId) {
    return memberships().get(groupId) instanceof JsonObject details ? details : null;
  }

  void setMembership(String groupId, JsonObject details) {
    JsonObject all = memberships();
    if (details.isEmpty()) {
      all.remove(groupId);
    } else {
      all.add(groupId, details);
    }
    ScimJson.set(json, "memberships", all);
  }

  /** The resource as it is served: these attributes, and those that the server assigns. */
  JsonObject render(ResourceType type, String id, JsonObject attributes, String baseUrl) {
    JsonObject resource = ScimJson.message(type.schema().name());
    resource.addProperty("id", id);
    attributes.asMap().forEach(resource::add);
    attributes.keySet().stream()
        .filter(ResourceType::isUri)
        .forEach(resource.getAsJsonArray("schemas")::add);
    JsonObject meta = new JsonObject();
    meta.addProperty("resourceType", type.label());
    ScimJson.set(meta, "created", json.get("created"));
    ScimJson.set(meta, "lastModified", json.get("lastModified"));
    meta.addProperty("location", type.location(baseUrl, id));
    resource.add("meta", meta);
    return resource;
  }

  /**
   * Stores this if it differs from what was read.
   *
   * @param changed whether something that is not kept here has changed
   */
  void save(
      SourceTransaction entries,
      EntryKind kind,
      String id,
      @Nullable String externalId,
      boolean changed) {
    if (!changed && json.toString().equals(Objects.requireNonNullElse(text, "{}"))) {
      return;
    }
    String now = Instant.now().truncatedTo(ChronoUnit.MILLIS).toString();
    if (!json.has("created")) {
      json.addProperty("created", now);
    }
    json.addProperty("lastModified", now);
    String data = json.toString();
    if (data.length() > MAX_LENGTH) {
      throw new ScimException(
          413,
          null,
          "A resource's attributes may have " + MAX_LENGTH + " characters of JSON at most");
    }
    entries.describe(kind, id, externalId, data);
  }

  private JsonObject memberships() {
    return json.get("memberships") instanceof JsonObject all ? all : new JsonObject();
  }

  private static String givenKey(EntryKind kind) {
    return kind == EntryKind.ROLE ? "givenRoles" : "givenGroups";
  }
}
