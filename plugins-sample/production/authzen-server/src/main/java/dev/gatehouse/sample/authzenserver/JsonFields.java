package dev.gatehouse.sample.authzenserver;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.ToNumberPolicy;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An object in a request. Null counts as absent, and a member of the wrong type is refused by name.
 *
 * @param path what leads to the object, with a final dot; empty for the body
 */
record JsonFields(JsonObject members, String path) {
  private static final int MAX_DEPTH = 32;

  /** Megabytes of tiny values would take fifty times their size as a tree. */
  private static final int MAX_VALUES = 500_000;

  /**
   * Reads a tree as Gson would, but refuses a repeated name, which a proxy might read otherwise.
   */
  private static final class TreeReader {
    private final JsonReader in;
    private int values;

    TreeReader(JsonReader in) {
      this.in = in;
    }

    JsonElement read(int depth) throws IOException {
      if (++values > MAX_VALUES) {
        throw new GatehouseException(
            ErrorCode.TOO_LARGE, "The body has more than " + MAX_VALUES + " values");
      }
      JsonToken next = in.peek();
      if (depth == MAX_DEPTH && (next == JsonToken.BEGIN_OBJECT || next == JsonToken.BEGIN_ARRAY)) {
        throw invalid("The body", "is nested more than " + MAX_DEPTH + " deep");
      }
      return switch (next) {
        case BEGIN_OBJECT -> object(depth + 1);
        case BEGIN_ARRAY -> array(depth + 1);
        case STRING -> new JsonPrimitive(in.nextString());
        case NUMBER -> new JsonPrimitive(ToNumberPolicy.LAZILY_PARSED_NUMBER.readNumber(in));
        case BOOLEAN -> new JsonPrimitive(in.nextBoolean());
        default -> {
          in.nextNull();
          yield JsonNull.INSTANCE;
        }
      };
    }

    private JsonObject object(int depth) throws IOException {
      JsonObject object = new JsonObject();
      in.beginObject();
      while (in.hasNext()) {
        String name = in.nextName();
        if (object.has(name)) {
          throw invalid("The member " + quoted(name), "is given twice");
        }
        object.add(name, read(depth));
      }
      in.endObject();
      return object;
    }

    private JsonArray array(int depth) throws IOException {
      JsonArray array = new JsonArray();
      in.beginArray();
      while (in.hasNext()) {
        array.add(read(depth));
      }
      in.endArray();
      return array;
    }
  }

  static JsonFields parse(String body) {
    JsonReader in = new JsonReader(new StringReader(body));
    in.setStrictness(Strictness.STRICT);
    try {
      if (new TreeReader(in).read(0) instanceof JsonObject object
          && in.peek() == JsonToken.END_DOCUMENT) {
        return new JsonFields(object, "");
      }
    } catch (IOException e) {
      throw invalid("The body", "is not valid JSON, at " + quoted(in.getPath()));
    }
    throw invalid("The body", "must be one JSON object");
  }

  static JsonFields of(JsonElement value, String name) {
    if (value instanceof JsonObject object) {
      return new JsonFields(object, name + ".");
    }
    throw invalid(name, "must be an object");
  }

  static GatehouseException invalid(String what, String fault) {
    return new GatehouseException(ErrorCode.INVALID, what + " " + fault);
  }

  /** The caller's text for a message, cut short: a batch may repeat it a thousand times. */
  static String quoted(String text) {
    return "\"" + (text.length() > 255 ? text.substring(0, 255) + "..." : text) + "\"";
  }

  @Nullable JsonFields object(String name) {
    JsonElement value = get(name);
    return value == null ? null : of(value, path + name);
  }

  List<JsonElement> list(String name) {
    JsonElement value = get(name);
    if (value instanceof JsonArray array) {
      return array.asList();
    }
    requireAbsent(name, "an array");
    return List.of();
  }

  @Nullable String text(String name) {
    if (get(name) instanceof JsonPrimitive value && value.isString()) {
      return value.getAsString();
    }
    requireAbsent(name, "a string");
    return null;
  }

  /** A whole number of zero or more, and at most {@code max} however large it was given. */
  @Nullable Integer count(String name, int max) {
    if (get(name) instanceof JsonPrimitive value && value.isNumber()) {
      double number = value.getAsDouble();
      if (number >= 0 && number == Math.floor(number)) {
        return (int) Math.min(number, max);
      }
    }
    requireAbsent(name, "a whole number, 0 or more");
    return null;
  }

  /** The members of an object as texts under a prefix. What is no string keeps its JSON form. */
  Map<String, String> texts(String name, String prefix) {
    JsonFields object = object(name);
    if (object == null) {
      return Map.of();
    }
    Map<String, String> texts = new HashMap<>();
    for (Map.Entry<String, JsonElement> member : object.members.entrySet()) {
      JsonElement value = member.getValue();
      if (!value.isJsonNull()) {
        texts.put(
            prefix + member.getKey(),
            value.isJsonPrimitive() ? value.getAsString() : value.toString());
      }
    }
    return texts;
  }

  private void requireAbsent(String name, String expected) {
    if (get(name) != null) {
      throw invalid(path + name, "must be " + expected);
    }
  }

  private @Nullable JsonElement get(String name) {
    JsonElement value = members.get(name);
    return value == null || value.isJsonNull() ? null : value;
  }
}
