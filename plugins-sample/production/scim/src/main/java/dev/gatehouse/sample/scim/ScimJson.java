package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.gatehouse.api.web.WebResponse;
import java.io.IOException;
import java.io.StringReader;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SCIM's JSON, whose names are the same in any letter case. */
final class ScimJson {
  static final String MESSAGES = "urn:ietf:params:scim:api:messages:2.0:";
  static final int MAX_DEPTH = 32;

  private static final String MEDIA_TYPE = "application/scim+json";

  private ScimJson() {}

  /** Reads a request's body. It may leave out {@code schemas}, but not name only others. */
  static JsonObject body(String text, String schema) {
    JsonElement body;
    try {
      body = strict(text);
    } catch (JsonParseException e) {
      // The parser's message can quote the body, and so a password.
      throw ScimException.invalidSyntax(
          "The body is not well-formed JSON, or is nested more than " + MAX_DEPTH + " deep");
    }
    if (!(body instanceof JsonObject object)) {
      throw ScimException.invalidSyntax("The body must be a JSON object");
    }
    JsonElement schemas = get(object, "schemas");
    if (schemas != null
        && items(schemas).stream().noneMatch(each -> schema.equalsIgnoreCase(text(each)))) {
      throw ScimException.invalidSyntax("schemas must hold " + schema);
    }
    return object;
  }

  static JsonElement strict(String text) {
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setStrictness(Strictness.STRICT);
    reader.setNestingLimit(MAX_DEPTH);
    JsonElement value = JsonParser.parseReader(reader);
    try {
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        throw new JsonParseException("Text follows the value");
      }
    } catch (IOException e) {
      throw new JsonParseException(e);
    }
    return value;
  }

  /** The spelling that the object has for a name, or else the name. */
  static String key(JsonObject object, String name) {
    return object.has(name)
        ? name
        : object.keySet().stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
  }

  /** A member; null if it is null or absent, or if there is no object. */
  static @Nullable JsonElement get(@Nullable JsonElement holder, String name) {
    JsonElement value = holder instanceof JsonObject object ? object.get(key(object, name)) : null;
    return value == null || value.isJsonNull() ? null : value;
  }

  static @Nullable String text(@Nullable JsonElement value) {
    return value instanceof JsonPrimitive primitive && primitive.isString()
        ? primitive.getAsString()
        : null;
  }

  static @Nullable String text(@Nullable JsonElement holder, String name) {
    return text(get(holder, name));
  }

  static boolean isTrue(JsonElement holder, String name) {
    return new JsonPrimitive(true).equals(get(holder, name));
  }

  /** The items of a list, one value as the only item, and none for null. */
  static List<JsonElement> items(@Nullable JsonElement value) {
    if (value instanceof JsonArray array) {
      return array.asList();
    }
    return value == null || value.isJsonNull() ? List.of() : List.of(value);
  }

  /** Whether a value counts as unassigned (RFC 7643, section 2.5). */
  static boolean isUnassigned(JsonElement value) {
    return value.isJsonNull()
        || (value instanceof JsonArray array && array.isEmpty())
        || (value instanceof JsonObject object && object.isEmpty());
  }

  /** Sets a member, or removes it if the value counts as unassigned. */
  static void set(JsonObject object, String name, @Nullable JsonElement value) {
    if (value == null || isUnassigned(value)) {
      object.remove(key(object, name));
    } else {
      object.add(key(object, name), value);
    }
  }

  static void setText(JsonObject object, String name, @Nullable String text) {
    set(object, name, text == null ? null : new JsonPrimitive(text));
  }

  static JsonArray array(Collection<? extends JsonElement> items) {
    JsonArray array = new JsonArray();
    items.forEach(array::add);
    return array;
  }

  static JsonArray texts(Collection<String> texts) {
    return array(texts.stream().map(JsonPrimitive::new).toList());
  }

  static JsonObject message(String schema) {
    JsonObject message = new JsonObject();
    message.add("schemas", texts(List.of(schema)));
    return message;
  }

  static JsonObject list(List<JsonObject> page, int total, int startIndex) {
    JsonObject list = message(MESSAGES + "ListResponse");
    list.addProperty("totalResults", total);
    list.addProperty("startIndex", startIndex);
    list.addProperty("itemsPerPage", page.size());
    list.add("Resources", array(page));
    return list;
  }

  static WebResponse response(int status, JsonObject body) {
    return WebResponse.of(status, MEDIA_TYPE, body.toString());
  }

  /** Some clients take an answer without the media type for a failure, even an empty one. */
  static WebResponse noContent() {
    return WebResponse.of(204, MEDIA_TYPE, "");
  }

  /** At most this many characters of a text, without half of a surrogate pair at the end. */
  static String cut(String text, int length) {
    return text.length() <= length
        ? text
        : text.substring(
            0, Character.isHighSurrogate(text.charAt(length - 1)) ? length - 1 : length);
  }
}
