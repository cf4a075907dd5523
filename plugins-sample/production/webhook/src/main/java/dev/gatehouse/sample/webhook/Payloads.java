package dev.gatehouse.sample.webhook;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.event.Event;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON of a post: its {@code type}, its {@code timestamp} and its {@code data}. */
final class Payloads {
  static final String TEST = "webhook.test";

  private final Gson json = new GsonBuilder().serializeNulls().disableHtmlEscaping().create();

  /** Null for a kind of event that is newer than this pack. */
  @Nullable String of(Event event) {
    JsonObject data = new JsonObject();
    data.addProperty("actor", event.actor());
    if (event instanceof Event.UserChanged user) {
      addChange(data, user.before(), user.after());
    } else if (event instanceof Event.GroupChanged group) {
      addChange(data, group.before(), group.after());
    } else if (event instanceof Event.RoleChanged role) {
      addChange(data, role.before(), role.after());
    } else if (event instanceof Event.ResourceChanged resource) {
      addChange(data, resource.before(), resource.after());
    } else if (event instanceof Event.LoggedIn login) {
      data.addProperty("id", login.userId());
      data.addProperty("method", login.method());
    } else if (event instanceof Event.Missed missed) {
      data.addProperty("count", missed.count());
    } else {
      return null;
    }
    return envelope(event.type(), event.time(), data);
  }

  String test() {
    return envelope(TEST, Instant.now(), new JsonObject());
  }

  private void addChange(JsonObject data, @Nullable Object before, @Nullable Object after) {
    JsonElement was = entry(before);
    JsonElement is = entry(after);
    data.add("id", (after == null ? was : is).getAsJsonObject().get("id"));
    data.add("before", was);
    data.add("after", is);
  }

  private JsonElement entry(@Nullable Object entry) {
    JsonElement fields = json.toJsonTree(entry);
    if (entry instanceof User user) {
      fields
          .getAsJsonObject()
          .add("attributes", json.toJsonTree(user.attributes().asMap(), Map.class));
    }
    return fields;
  }

  private String envelope(String type, Instant time, JsonObject data) {
    JsonObject payload = new JsonObject();
    payload.addProperty("type", type);
    payload.addProperty("timestamp", time.toString());
    payload.add("data", data);
    return json.toJson(payload);
  }
}
