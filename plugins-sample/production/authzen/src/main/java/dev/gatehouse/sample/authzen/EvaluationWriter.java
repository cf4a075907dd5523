package dev.gatehouse.sample.authzen;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.module.PackSettings;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes checks as evaluation requests, in the service's names. The same facts give one text. */
final class EvaluationWriter {
  private static final Gson GSON = new Gson();
  private static final String LEFT_OUT = "-";

  /** The properties of one kind of entity, by the names under which they are sent. */
  private static final class PropertyTable<T> {
    private final Map<String, Function<T, @Nullable Object>> values = new LinkedHashMap<>();

    void add(PackSettings settings, String key, Function<T, @Nullable Object> value) {
      add(key, settings.required(key), value);
    }

    void add(String key, String name, Function<T, @Nullable Object> value) {
      if (!name.equals(LEFT_OUT) && values.put(name, value) != null) {
        throw PackSettings.invalid(key, "names the property " + name + ", which is sent already");
      }
    }

    JsonObject of(T entity) {
      JsonObject properties = new JsonObject();
      values.forEach(
          (name, fact) -> {
            Object value = fact.apply(entity);
            if (value != null) {
              properties.add(name, GSON.toJsonTree(value));
            }
          });
      return properties;
    }
  }

  private final String subjectType;
  private final boolean subjectByName;
  private final Map<Permission, String> actions = new EnumMap<>(Permission.class);
  private final PropertyTable<Subject> ofUser = new PropertyTable<>();
  private final PropertyTable<Resource> ofResource = new PropertyTable<>();

  EvaluationWriter(PackSettings settings) {
    subjectType = settings.required("subject-type");
    subjectByName = settings.choice("subject-id", "id", "name").equals("name");
    for (Permission permission : Permission.values()) {
      String name = permission.name().toLowerCase(Locale.ROOT);
      actions.put(permission, settings.required("action." + name));
    }
    ofUser.add(settings, "property.user-name", Subject::name);
    ofUser.add(settings, "property.roles", user -> new TreeSet<>(user.roleIds()));
    ofUser.add(settings, "property.groups", user -> new TreeSet<>(user.groupIds()));
    ofUser.add(
        settings, "property.enclosing-groups", user -> new TreeSet<>(user.enclosingGroupIds()));
    for (String item : settings.list("attributes")) {
      List<String> sides = List.of(item.split("\\s*=>\\s*", -1));
      if (sides.size() > 2 || sides.contains("")) {
        throw PackSettings.invalid(
            "attributes", "has \"" + item + "\"; write an attribute, or attribute => property");
      }
      ofUser.add(
          "attributes",
          sides.get(sides.size() - 1),
          user -> user.attributes().asMap().get(sides.get(0)));
    }
    ofResource.add(settings, "property.resource-name", Resource::name);
    ofResource.add(settings, "property.path", Resource::path);
    ofResource.add(settings, "property.owner", Resource::ownerId);
  }

  String of(AccessRequest request) {
    Subject user = request.subject();
    Resource resource = request.resource();
    JsonObject question =
        question(
            entity(subjectType, subjectByName ? user.name() : user.id(), ofUser.of(user)),
            entity(resource.type(), resource.id(), ofResource.of(resource)),
            request.permission());
    if (!request.context().isEmpty()) {
      question.add("context", GSON.toJsonTree(new TreeMap<>(request.context())));
    }
    return question.toString();
  }

  /** An evaluation request that says nothing but the two ids. */
  String mayRead(String user, String folder) {
    return question(
            entity(subjectType, user, new JsonObject()),
            entity("FOLDER", folder, new JsonObject()),
            Permission.READ)
        .toString();
  }

  private JsonObject question(JsonObject subject, JsonObject resource, Permission permission) {
    JsonObject action = new JsonObject();
    action.addProperty("name", actions.get(permission));
    JsonObject question = new JsonObject();
    question.add("subject", subject);
    question.add("resource", resource);
    question.add("action", action);
    return question;
  }

  private static JsonObject entity(String type, String id, JsonObject properties) {
    JsonObject entity = new JsonObject();
    entity.addProperty("type", type);
    entity.addProperty("id", id);
    entity.add("properties", properties);
    return entity;
  }
}
