package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.Owned;
import dev.gatehouse.api.directory.User;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates between a SCIM user and the alias and attributes that the rest of the host sees. */
final class UserProfile {
  private static final int MAX_ALIAS_LENGTH = 255;

  private UserProfile() {}

  /** The attributes that strategies see. */
  static Map<String, String> attributes(JsonObject user) {
    JsonElement name = user.get("name");
    JsonElement enterprise = user.get(CoreSchemas.ENTERPRISE_USER.name());
    Map<String, String> attributes = new LinkedHashMap<>();
    BiConsumer<String, @Nullable String> put =
        (key, value) -> {
          if (value != null && !value.isEmpty()) {
            attributes.put(key, value);
          }
        };
    put.accept("email", preferred(user.get("emails")));
    put.accept("givenName", ScimJson.text(name, "givenName"));
    put.accept("familyName", ScimJson.text(name, "familyName"));
    put.accept("phone", preferred(user.get("phoneNumbers")));
    put.accept("manager", ScimJson.text(ScimJson.get(enterprise, "manager"), "value"));
    for (String key : List.of("title", "userType")) {
      put.accept(key, ScimJson.text(user, key));
    }
    for (String key :
        List.of("employeeNumber", "costCenter", "organization", "division", "department")) {
      put.accept(key, ScimJson.text(enterprise, key));
    }
    return attributes;
  }

  /** The name to show, fitted to its column; empty if there is none. */
  static String alias(JsonObject user) {
    JsonElement name = user.get("name");
    String parts =
        Stream.of("givenName", "familyName")
            .flatMap(part -> Stream.ofNullable(ScimJson.text(name, part)))
            .collect(Collectors.joining(" "));
    String alias =
        Optional.ofNullable(ScimJson.text(user, "displayName"))
            .or(() -> Optional.ofNullable(ScimJson.text(name, "formatted")))
            .orElse(parts);
    return ScimJson.cut(alias.replaceAll("\\p{Cc}", " ").strip(), MAX_ALIAS_LENGTH);
  }

  /** A user whom a login created, and whom no client has written yet. */
  static JsonObject of(Owned<User> owned) {
    Attributes known = owned.entry().attributes();
    JsonObject user = new JsonObject();
    ScimJson.setText(user, "externalId", owned.externalId());
    ScimJson.setText(user, "displayName", owned.entry().alias());
    JsonObject name = new JsonObject();
    ScimJson.setText(name, "givenName", known.first("givenName"));
    ScimJson.setText(name, "familyName", known.first("familyName"));
    ScimJson.set(user, "name", name);
    ScimJson.setText(user, "title", known.first("title"));
    ScimJson.set(user, "emails", atWork(known.first("email")));
    ScimJson.set(user, "phoneNumbers", atWork(known.first("phone")));
    user.addProperty("active", owned.entry().enabled());
    return user;
  }

  /** The primary value, or else the one for work, or else the first. */
  private static @Nullable String preferred(@Nullable JsonElement list) {
    List<JsonElement> values = ScimJson.items(list);
    return Stream.of(
            values.stream().filter(each -> ScimJson.isTrue(each, "primary")),
            values.stream().filter(each -> "work".equalsIgnoreCase(ScimJson.text(each, "type"))),
            values.stream())
        .flatMap(Function.identity())
        .flatMap(each -> Stream.ofNullable(ScimJson.text(each, "value")))
        .findFirst()
        .orElse(null);
  }

  private static JsonArray atWork(@Nullable String value) {
    JsonArray list = new JsonArray();
    if (value != null) {
      JsonObject item = new JsonObject();
      item.addProperty("value", value);
      item.addProperty("type", "work");
      item.addProperty("primary", true);
      list.add(item);
    }
    return list;
  }
}
