package dev.gatehouse.sample.scim;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.gatehouse.sample.scim.Attribute.Trait;
import dev.gatehouse.sample.scim.Attribute.Type;
import dev.gatehouse.sample.scim.PatchOperation.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies an operation to a resource's JSON. Names and flags get the spelling of the schema. */
final class Patcher {
  /** The most values in a list or members in an object, as each is compared with the others. */
  static final int MAX_VALUES = 1000;

  private static final String VALUE = "value";
  private static final String PRIMARY = "primary";

  private Patcher() {}

  static void applyAll(JsonObject resource, List<PatchOperation> operations) {
    ComparisonLimit limit = new ComparisonLimit();
    for (PatchOperation operation : operations) {
      limit.add(comparisons(resource, operation));
      apply(resource, operation);
    }
  }

  /** Each stored value on the path meets each part of the filter, or each value that was sent. */
  private static long comparisons(JsonObject resource, PatchOperation operation) {
    List<Attribute> steps = operation.path().steps();
    long stored = 0;
    for (int length = 1; length <= steps.size(); length++) {
      stored = Math.max(stored, Filter.values(resource, steps.subList(0, length)).size());
    }
    Filter filter = operation.path().filter();
    int sent = operation.kind() == Kind.REPLACE ? 1 : ScimJson.items(operation.value()).size();
    return stored * Math.max(1, filter == null ? sent : filter.comparisons().count());
  }

  static void apply(JsonObject resource, PatchOperation operation) {
    ScimException.throwIfInterrupted();
    PatchPath path = operation.path();
    if (path.first().type() == Type.ANY && path.steps().size() == 2) {
      // What looked like an extension's attribute may be the last part of a stored extension's URN.
      String urn = path.first().name() + ":" + path.steps().get(1).name();
      path =
          ScimJson.get(resource, urn) == null
              ? path
              : PatchPath.of(List.of(Attribute.undefined(urn)));
    }
    apply(resource, operation.kind(), path, operation.value());
  }

  /** One value of an attribute as it is stored; null if it counts as unassigned. */
  static @Nullable JsonElement read(Attribute attribute, JsonElement value) {
    if (value.isJsonNull()) {
      return null;
    }
    String text = ScimJson.text(value);
    return switch (attribute.type()) {
      case ANY -> value.deepCopy();
      case COMPLEX -> {
        JsonObject object = new JsonObject();
        merge(object, Kind.REPLACE, attribute, value);
        yield object.isEmpty() ? null : object;
      }
      case BOOLEAN -> {
        // Entra sends "True" and "False".
        if (!value.isJsonPrimitive() || !value.getAsString().matches("(?i)true|false")) {
          throw ScimException.invalidValue(attribute.name() + " must be true or false");
        }
        yield new JsonPrimitive(value.getAsBoolean());
      }
      default -> {
        if (text == null) {
          throw ScimException.invalidValue(attribute.name() + " must be a text");
        }
        yield value;
      }
    };
  }

  private static void apply(JsonObject holder, Kind kind, PatchPath path, JsonElement value) {
    Attribute attribute = path.first();
    JsonElement old = ScimJson.get(holder, attribute.name());
    boolean last = path.steps().size() == 1;
    boolean list =
        attribute.is(Trait.MULTI_VALUED)
            || (attribute.type() == Type.ANY
                && (old instanceof JsonArray
                    || (last && (value.isJsonArray() || path.filter() != null))));
    JsonElement changed;
    if (list) {
      changed = list(old, kind, path, value);
    } else if (!last) {
      JsonObject object = old instanceof JsonObject stored ? stored : new JsonObject();
      apply(object, kind, path.rest(), value);
      changed = object.isEmpty() && old instanceof JsonPrimitive ? old : object;
    } else if (path.filter() != null) {
      throw ScimException.invalidPath(attribute.name() + " has one value, and so takes no filter");
    } else {
      changed = kind == Kind.REMOVE ? null : single(old, kind, attribute, value);
    }
    ScimJson.set(holder, attribute.name(), changed);
    requireFew(attribute, holder.size());
  }

  private static @Nullable JsonElement single(
      @Nullable JsonElement old, Kind kind, Attribute attribute, JsonElement given) {
    boolean complex = attribute.type() == Type.COMPLEX;
    // Entra's older form wraps the manager in a list.
    JsonElement value =
        complex && given instanceof JsonArray array && array.size() == 1 ? array.get(0) : given;
    boolean merges = value.isJsonObject() && (complex || attribute.type() == Type.ANY);
    if (!merges || !(old instanceof JsonObject stored)) {
      return read(attribute, value);
    }
    JsonElement target = ScimJson.get(value, VALUE);
    if (complex
        && target != null
        && !target.equals(stored.get(VALUE))
        && attribute.child(VALUE) != null) {
      // The old manager's name and URL are not the new one's.
      return read(attribute, value);
    }
    merge(stored, kind, attribute, value);
    return stored;
  }

  private static void merge(JsonObject object, Kind kind, Attribute attribute, JsonElement value) {
    String id = attribute.child("$ref") == null ? null : ScimJson.text(value);
    if (id != null) {
      // Entra sends a link as the bare id, and an empty one to clear it.
      ScimJson.setText(object, VALUE, id.isEmpty() ? null : id);
    } else if (value instanceof JsonObject members) {
      for (Map.Entry<String, JsonElement> member : members.entrySet()) {
        Attribute child = attribute.child(member.getKey());
        if (child != null) {
          apply(object, kind, PatchPath.of(List.of(child)), member.getValue());
        }
      }
    } else {
      throw ScimException.invalidValue(attribute.name() + " must be given as an object");
    }
  }

  private static JsonArray list(
      @Nullable JsonElement old, Kind kind, PatchPath path, JsonElement value) {
    Attribute attribute = path.first();
    List<JsonElement> values = new ArrayList<>(ScimJson.items(old));
    List<JsonElement> written;
    if (path.steps().size() > 1) {
      written = changeChosen(values, kind, attribute, null, path.rest(), value);
    } else if (path.filter() != null) {
      PatchPath below = path.below().isEmpty() ? null : PatchPath.of(path.below());
      written = changeChosen(values, kind, attribute, path.filter(), below, value);
    } else {
      written = changeAll(values, kind, attribute, value);
    }
    if (attribute.type() != Type.ANY) {
      values.removeIf(ScimJson::isUnassigned);
      keepOnePrimary(attribute, values, written);
    }
    requireFew(attribute, values.size());
    return ScimJson.array(values);
  }

  private static List<JsonElement> changeAll(
      List<JsonElement> values, Kind kind, Attribute attribute, JsonElement value) {
    requireFew(attribute, ScimJson.items(value).size());
    List<JsonElement> given =
        ScimJson.items(value).stream()
            .flatMap(each -> Stream.ofNullable(read(attribute, each)))
            .toList();
    if (kind == Kind.REMOVE) {
      // With a list of values, only those go.
      values.removeIf(
          each ->
              value.isJsonNull() || given.stream().anyMatch(one -> covers(attribute, each, one)));
      return List.of();
    }
    if (kind == Kind.REPLACE) {
      values.clear();
    }
    List<JsonElement> added = given.stream().filter(each -> !values.contains(each)).toList();
    values.addAll(added);
    return added;
  }

  /** Whether a stored value has all that a given one says. */
  private static boolean covers(Attribute attribute, JsonElement stored, JsonElement given) {
    if (attribute.type() == Type.ANY || !(given instanceof JsonObject parts)) {
      return stored.equals(given);
    }
    return attribute.children().stream()
        .filter(child -> parts.has(child.name()))
        .allMatch(
            child ->
                new Filter.Comparison(List.of(child), FilterOperator.EQ, parts.get(child.name()))
                    .matches(stored));
  }

  /** Changes the values that a filter chooses, or all, and returns them. */
  private static List<JsonElement> changeChosen(
      List<JsonElement> values,
      Kind kind,
      Attribute attribute,
      @Nullable Filter filter,
      @Nullable PatchPath below,
      JsonElement value) {
    Predicate<JsonElement> chosen =
        each -> each.isJsonObject() && (filter == null || filter.matches(each));
    boolean removes = kind == Kind.REMOVE || value.isJsonNull();
    if (removes && below == null) {
      values.removeIf(chosen);
      return List.of();
    }
    List<JsonElement> targets = values.stream().filter(chosen).toList();
    if (targets.isEmpty() && !removes) {
      // Entra sets emails[type eq "work"].value whether or not there is such an address yet.
      JsonObject created = new JsonObject();
      if ((kind == Kind.REPLACE && below == null)
          || (filter != null && !describe(filter, created))) {
        throw ScimException.noTarget("No value of " + attribute.name() + " matches the filter");
      }
      values.add(created);
      targets = List.of(created);
    }
    for (JsonElement target : targets) {
      JsonObject object = target.getAsJsonObject();
      if (below != null) {
        apply(object, kind, below, value);
        continue;
      }
      if (kind == Kind.REPLACE) {
        object.asMap().clear();
      }
      merge(
          object,
          kind,
          attribute,
          value instanceof JsonArray array && array.size() == 1 ? array.get(0) : value);
    }
    return targets;
  }

  /** Gives an object what a filter asks for, if that is only equalities. */
  private static boolean describe(Filter filter, JsonObject object) {
    if (filter instanceof Filter.Comparison each && each.operator() == FilterOperator.EQ) {
      apply(object, Kind.REPLACE, PatchPath.of(each.path()), each.operand());
      return true;
    }
    return filter instanceof Filter.And all
        && all.parts().stream().allMatch(part -> describe(part, object))
        && filter.matches(object);
  }

  private static void keepOnePrimary(
      Attribute attribute, List<JsonElement> values, List<JsonElement> written) {
    List<JsonElement> primary =
        written.stream().filter(each -> ScimJson.isTrue(each, PRIMARY)).toList();
    if (primary.size() > 1) {
      throw ScimException.invalidValue("Only one value of " + attribute.name() + " may be primary");
    }
    if (primary.size() == 1) {
      values.stream()
          .filter(each -> ScimJson.isTrue(each, PRIMARY))
          .toList()
          .forEach(each -> each.getAsJsonObject().addProperty(PRIMARY, false));
      primary.get(0).getAsJsonObject().addProperty(PRIMARY, true);
    }
  }

  private static void requireFew(Attribute attribute, int values) {
    if (values > MAX_VALUES) {
      throw ScimException.invalidValue(
          "At "
              + ScimException.quoted(attribute.name())
              + " there would be more than "
              + MAX_VALUES
              + " values");
    }
  }
}
