package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.gatehouse.api.module.PackSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes that an answer holds (RFC 7644, section 3.9). Unknown names choose nothing. */
final class Projection {
  private static final Set<String> ALWAYS = Set.of("schemas", "id");

  private final @Nullable List<List<Attribute>> wanted;
  private final List<List<Attribute>> excluded;

  /** Takes the two parameters, each a list separated by commas. */
  Projection(ResourceType type, @Nullable String attributes, @Nullable String excludedAttributes) {
    wanted = attributes == null || attributes.isBlank() ? null : paths(type, attributes);
    excluded = excludedAttributes == null ? List.of() : paths(type, excludedAttributes);
  }

  /** Whether the client chose attributes at all. */
  boolean isChosen() {
    return wanted != null || !excluded.isEmpty();
  }

  /** Whether any part of an attribute at the top is shown. */
  boolean shows(Attribute attribute) {
    return (wanted == null || !below(wanted, attribute.name()).isEmpty())
        && !below(excluded, attribute.name()).contains(List.of());
  }

  JsonObject of(JsonObject resource) {
    JsonObject shown = new JsonObject();
    for (Map.Entry<String, JsonElement> member : resource.entrySet()) {
      String name = member.getKey();
      JsonElement value =
          ALWAYS.contains(name)
              ? member.getValue()
              : select(name, member.getValue(), wanted, excluded);
      if (value != null) {
        shown.add(name, value);
      }
    }
    return shown;
  }

  /** What is shown of a member. Null for {@code wanted} stands for everything. */
  private static @Nullable JsonElement select(
      String name,
      JsonElement value,
      @Nullable List<List<Attribute>> wanted,
      List<List<Attribute>> excluded) {
    List<List<Attribute>> in = wanted == null ? null : below(wanted, name);
    List<List<Attribute>> out = below(excluded, name);
    if ((in != null && in.isEmpty()) || out.contains(List.of())) {
      return null;
    }
    return parts(value, in == null || in.contains(List.of()) ? null : in, out);
  }

  private static @Nullable JsonElement parts(
      JsonElement value, @Nullable List<List<Attribute>> wanted, List<List<Attribute>> excluded) {
    if (wanted == null && excluded.isEmpty()) {
      return value;
    }
    if (value instanceof JsonArray array) {
      JsonArray kept =
          ScimJson.array(
              array.asList().stream()
                  .flatMap(each -> Stream.ofNullable(parts(each, wanted, excluded)))
                  .toList());
      return kept.isEmpty() ? null : kept;
    }
    if (value instanceof JsonObject object) {
      JsonObject kept = new JsonObject();
      object
          .asMap()
          .forEach((name, each) -> ScimJson.set(kept, name, select(name, each, wanted, excluded)));
      return kept.isEmpty() ? null : kept;
    }
    return wanted == null ? value : null;
  }

  /** The rest of the paths that start with a name. */
  private static List<List<Attribute>> below(List<List<Attribute>> paths, String name) {
    return paths.stream()
        .filter(path -> path.get(0).name().equalsIgnoreCase(name))
        .map(path -> path.subList(1, path.size()))
        .toList();
  }

  /** Microsoft's tests put a filter in brackets after a name. All its values are shown. */
  private static List<List<Attribute>> paths(ResourceType type, String list) {
    if (list.length() > FilterParser.MAX_LENGTH) {
      throw ScimException.invalidValue(
          "A list of attributes may have " + FilterParser.MAX_LENGTH + " characters at most");
    }
    List<List<Attribute>> paths = new ArrayList<>();
    for (String name : PackSettings.split(list.replaceAll("\\[[^\\[\\]]*]", ""))) {
      List<Attribute> path = type.resolve(name);
      if (path != null) {
        paths.add(path);
      }
      if (ResourceType.isUri(name)) {
        paths.add(List.of(type.extension(name)));
      }
    }
    return paths;
  }
}
