package dev.gatehouse.sample.scim;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.gatehouse.api.directory.SourceView;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query (RFC 7644, sections 3.4.2 and 3.4.3). Results are in the order of their ids. */
final class Search {
  static final int MAX_RESULTS = 1000;

  private final Function<String, @Nullable String> parameters;

  Search(Function<String, @Nullable String> parameters) {
    this.parameters = parameters;
  }

  /** The query in the body of a {@code POST} to {@code .search}. */
  static Search of(String text) {
    JsonObject body = ScimJson.body(text, ScimJson.MESSAGES + "SearchRequest");
    return new Search(
        name -> {
          JsonElement value = ScimJson.get(body, name);
          List<JsonElement> items = ScimJson.items(value);
          if (!items.stream().allMatch(JsonElement::isJsonPrimitive)) {
            throw ScimException.invalidSyntax(name + " must not hold an object or a nested list");
          }
          return value == null
              ? null
              : items.stream().map(JsonElement::getAsString).collect(Collectors.joining(","));
        });
  }

  Projection projection(ResourceType type) {
    return new Projection(
        type, parameters.apply("attributes"), parameters.apply("excludedAttributes"));
  }

  JsonObject run(SourceView view, List<ScimResources> kinds) {
    int start = number("startIndex", 1, 1, Integer.MAX_VALUE);
    int count = number("count", MAX_RESULTS, 0, MAX_RESULTS);
    List<JsonObject> page = new ArrayList<>();
    int total = 0;
    for (ScimResources resources : kinds) {
      Projection projection = projection(resources.type());
      for (String id : matches(view, resources, kinds)) {
        if (++total >= start && page.size() < count) {
          ScimException.throwIfInterrupted();
          page.add(resources.render(view, id, projection));
        }
      }
    }
    return ScimJson.list(page, total, start);
  }

  private List<String> matches(
      SourceView view, ScimResources resources, List<ScimResources> kinds) {
    String text = parameters.apply("filter");
    if (text == null) {
      return view.ids(resources.type().kind());
    }
    // In a search of all kinds, an attribute that only another kind has is just unassigned.
    Filter filter =
        FilterParser.filter(
            text,
            path ->
                Stream.concat(Stream.of(resources), kinds.stream())
                    .flatMap(each -> Stream.ofNullable(each.type().resolve(path)))
                    .findFirst()
                    .orElse(null));
    Set<String> indexed = filter.candidates((path, value) -> resources.find(view, path, value));
    return (indexed == null ? view.ids(resources.type().kind()) : indexed)
        .stream()
            .filter(
                id -> {
                  ScimException.throwIfInterrupted();
                  return resources.matches(view, id, filter);
                })
            .toList();
  }

  /** A number out of range stands for the nearest in range, as the standard says. */
  private int number(String name, int fallback, int min, int max) {
    String text = parameters.apply(name);
    if (text == null || text.isEmpty()) {
      return fallback;
    }
    if (!text.matches("-?\\d{1,30}")) {
      throw ScimException.invalidValue(name + " must be a whole number");
    }
    return new BigInteger(text)
        .max(BigInteger.valueOf(min))
        .min(BigInteger.valueOf(max))
        .intValue();
  }
}
