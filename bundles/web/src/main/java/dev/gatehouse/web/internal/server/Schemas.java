package dev.gatehouse.web.internal.server;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.Attributes;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** JSON Schemas for the records that routes take and return. */
final class Schemas {
  private final Map<Class<?>, String> names = new HashMap<>();
  private final Map<String, Object> named = new TreeMap<>();
  private boolean answers;

  static String jsonType(Class<?> type) {
    if (type == String.class || type == char[].class || type == Instant.class || type.isEnum()) {
      return "string";
    }
    if (type == boolean.class || type == Boolean.class) {
      return "boolean";
    }
    if (type == double.class || type == Double.class) {
      return "number";
    }
    if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
      return "integer";
    }
    return type.isArray() || Collection.class.isAssignableFrom(type) ? "array" : "object";
  }

  /** The schemas that {@link #of} has referred to so far, by name. */
  Map<String, Object> named() {
    return named;
  }

  /**
   * Says that every request has been described. A record met from here on is only ever an answer,
   * which holds even the members that a request could leave out.
   */
  void endOfRequests() {
    answers = true;
  }

  Map<String, Object> of(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Type item = arguments[arguments.length - 1];
      if (generic.getRawType() == Page.class) {
        return page(item);
      }
      return generic.getRawType() == Map.class
          ? Map.of("type", "object", "additionalProperties", of(item))
          : list(item);
    }
    if (!(type instanceof Class<?> plain) || plain == Object.class) {
      return Map.of();
    }
    if (plain == Attributes.class) {
      List<Object> values = new ArrayList<>(List.of(of(String.class), list(String.class)));
      if (!answers) {
        values.add(Map.of("type", "null"));
      }
      return Map.of("type", "object", "additionalProperties", Map.of("anyOf", values));
    }
    if (plain == Map.class) {
      return Map.of("type", "object", "additionalProperties", Map.of());
    }
    if (plain == long.class || plain == Long.class) {
      return Map.of("type", "integer", "format", "int64");
    }
    if (plain.isRecord()) {
      return Map.of("$ref", "#/components/schemas/" + define(plain));
    }
    if (plain.isEnum()) {
      return Map.of("type", "string", "enum", List.of(plain.getEnumConstants()));
    }
    return plain == Instant.class
        ? Map.of("type", "string", "format", "date-time")
        : Map.of("type", jsonType(plain));
  }

  Map<String, Object> list(Type item) {
    return Map.of("type", "array", "items", of(item));
  }

  Map<String, Object> page(Type item) {
    return Map.of(
        "type",
        "object",
        "required",
        List.of("items", "total", "next"),
        "properties",
        new TreeMap<>(
            Map.of(
                "items", list(item), "total", of(long.class), "next", orNull(of(String.class)))));
  }

  private String define(Class<?> record) {
    String known = names.get(record);
    if (known != null) {
      return known;
    }
    String name =
        names.containsValue(record.getSimpleName())
            ? record.getName().replace('$', '.')
            : record.getSimpleName();
    names.put(record, name);
    Map<String, Object> properties = new LinkedHashMap<>();
    List<String> required = new ArrayList<>();
    for (RecordComponent component : record.getRecordComponents()) {
      if (component.getAccessor().isAnnotationPresent(JsonIgnore.class)) {
        continue;
      }
      Map<String, Object> schema = of(component.getGenericType());
      boolean nullable = !Json.required(component) && !component.getType().isPrimitive();
      boolean omitted =
          nullable
              && (record.isAnnotationPresent(JsonInclude.class)
                  || component.getAccessor().isAnnotationPresent(JsonInclude.class));
      if (answers ? !omitted : Json.required(component)) {
        required.add(component.getName());
      }
      properties.put(component.getName(), nullable ? orNull(schema) : schema);
    }
    named.put(name, Map.of("type", "object", "properties", properties, "required", required));
    return name;
  }

  private static Map<String, Object> orNull(Map<String, Object> schema) {
    // The empty schema allows null already, and generators cannot name a union with it.
    return schema.isEmpty() ? schema : Map.of("anyOf", List.of(schema, Map.of("type", "null")));
  }
}
