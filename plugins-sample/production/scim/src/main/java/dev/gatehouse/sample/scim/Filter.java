package dev.gatehouse.sample.scim;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A condition on a resource, or on one value of a multi-valued attribute. */
sealed interface Filter {
  boolean matches(JsonElement subject);

  /**
   * The ids among which all matches are, as far as indexes tell.
   *
   * @param index the ids for which a dotted path has a value, or null if it has no index
   * @return null if every entry must be tried
   */
  @Nullable Set<String> candidates(ValueIndex index);

  /** The comparisons in this filter, each with its path from the subject. */
  Stream<Comparison> comparisons();

  /** Whether {@code not} occurs in it. */
  default boolean negates() {
    return this instanceof Not
        || (this instanceof AnyValue any && any.condition().negates())
        || (this instanceof And and && and.parts().stream().anyMatch(Filter::negates))
        || (this instanceof Or or && or.parts().stream().anyMatch(Filter::negates));
  }

  /** Finds entries by the value of an attribute. */
  @FunctionalInterface
  interface ValueIndex {
    @Nullable Collection<String> find(String path, String value);
  }

  /** All values at a path, with those of lists one by one. */
  static List<JsonElement> values(JsonElement subject, List<Attribute> path) {
    List<JsonElement> values = List.of(subject);
    for (Attribute step : path) {
      List<JsonElement> next = new ArrayList<>();
      values.forEach(holder -> next.addAll(ScimJson.items(ScimJson.get(holder, step.name()))));
      values = next;
    }
    return values;
  }

  static String dotted(List<Attribute> path) {
    return path.stream().map(Attribute::name).collect(Collectors.joining("."));
  }

  /** Holds if all parts do. */
  record And(List<Filter> parts) implements Filter {
    @Override
    public boolean matches(JsonElement subject) {
      return parts.stream().allMatch(part -> part.matches(subject));
    }

    @Override
    public @Nullable Set<String> candidates(ValueIndex index) {
      return parts.stream()
          .flatMap(part -> Stream.ofNullable(part.candidates(index)))
          .findFirst()
          .orElse(null);
    }

    @Override
    public Stream<Comparison> comparisons() {
      return parts.stream().flatMap(Filter::comparisons);
    }
  }

  /** Holds if any part does. */
  record Or(List<Filter> parts) implements Filter {
    @Override
    public boolean matches(JsonElement subject) {
      return parts.stream().anyMatch(part -> part.matches(subject));
    }

    @Override
    public @Nullable Set<String> candidates(ValueIndex index) {
      Set<String> all = new TreeSet<>();
      for (Filter part : parts) {
        Set<String> ids = part.candidates(index);
        if (ids == null) {
          return null;
        }
        all.addAll(ids);
      }
      return all;
    }

    @Override
    public Stream<Comparison> comparisons() {
      return parts.stream().flatMap(Filter::comparisons);
    }
  }

  /** Holds if its part does not. */
  record Not(Filter part) implements Filter {
    @Override
    public boolean matches(JsonElement subject) {
      return !part.matches(subject);
    }

    @Override
    public @Nullable Set<String> candidates(ValueIndex index) {
      return null;
    }

    @Override
    public Stream<Comparison> comparisons() {
      return part.comparisons();
    }
  }

  /**
   * Holds if one value at the path meets the whole condition, as in {@code emails[type eq "work"]}.
   */
  record AnyValue(List<Attribute> path, Filter condition) implements Filter {
    @Override
    public boolean matches(JsonElement subject) {
      return values(subject, path).stream().anyMatch(condition::matches);
    }

    @Override
    public @Nullable Set<String> candidates(ValueIndex index) {
      return condition.candidates((below, value) -> index.find(dotted(path) + "." + below, value));
    }

    @Override
    public Stream<Comparison> comparisons() {
      return condition
          .comparisons()
          .map(
              each ->
                  new Comparison(
                      Stream.concat(path.stream(), each.path().stream()).toList(),
                      each.operator(),
                      each.operand()));
    }
  }

  /** Compares the values at a path with an operand, which is JSON's null for {@code pr}. */
  record Comparison(List<Attribute> path, FilterOperator operator, JsonElement operand)
      implements Filter {
    @Override
    public boolean matches(JsonElement subject) {
      List<JsonElement> values = values(subject, path);
      if (operand.isJsonNull()) {
        boolean present =
            values.stream()
                .anyMatch(
                    value -> !ScimJson.isUnassigned(value) && !"".equals(ScimJson.text(value)));
        return present != (operator == FilterOperator.EQ);
      }
      Attribute attribute = path.get(path.size() - 1);
      return values.isEmpty()
          ? operator == FilterOperator.NE
          : values.stream()
              .anyMatch(value -> operator.holds(attribute, value, operand.getAsJsonPrimitive()));
    }

    /** The text that this asks the attribute to equal; null if it asks anything else. */
    @Nullable String equalText() {
      return operator == FilterOperator.EQ ? ScimJson.text(operand) : null;
    }

    @Override
    public @Nullable Set<String> candidates(ValueIndex index) {
      String text = equalText();
      Collection<String> ids = text == null ? null : index.find(dotted(path), text);
      return ids == null ? null : new TreeSet<>(ids);
    }

    @Override
    public Stream<Comparison> comparisons() {
      return Stream.of(this);
    }
  }
}
