package dev.gatehouse.client;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonSerializer;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.directory.Attributes;
import java.io.IOException;
import java.util.Map;

/** Writes requests' bodies. What is not set is left out, since an older host would refuse it. */
final class Bodies {
  private static final Gson WITH_NULLS = new GsonBuilder().serializeNulls().create();
  private static final Gson JSON =
      new GsonBuilder()
          .disableHtmlEscaping()
          .registerTypeAdapter(Attributes.class, new AttributesWriter().nullSafe())
          .registerTypeAdapter(
              Check.class, (JsonSerializer<Check>) (check, type, context) -> tree(check))
          .create();

  private Bodies() {}

  static String json(Object body) {
    return JSON.toJson(body);
  }

  private static JsonElement tree(Check check) {
    JsonObject tree = WITH_NULLS.toJsonTree(check).getAsJsonObject();
    if (check.context().isEmpty()) {
      tree.remove("context");
    }
    return tree;
  }

  /** Here a null is sent, as it removes the attribute. */
  private static final class AttributesWriter extends TypeAdapter<Attributes> {
    @Override
    public void write(JsonWriter out, Attributes attributes) throws IOException {
      WITH_NULLS.toJson(attributes.asMap(), Map.class, out);
    }

    @Override
    public Attributes read(JsonReader in) {
      throw new UnsupportedOperationException("Attributes are read from a user's extended text");
    }
  }
}
