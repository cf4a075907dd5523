package dev.gatehouse.web.internal.server;

import dev.gatehouse.web.internal.route.PathTemplate;
import dev.gatehouse.web.internal.route.Route;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the route for a method and a path. */
final class Router {
  /** A route with the values of its path variables. */
  record Match(Route route, Map<String, String> variables) {}

  private record Template(Route route, PathTemplate path) {}

  private final List<Template> templates;
  private final Map<String, Map<String, Match>> literal = new HashMap<>();

  Router(List<Route> routes) {
    templates =
        routes.stream()
            .map(route -> new Template(route, new PathTemplate(route.path())))
            .sorted(Comparator.comparing(template -> template.path().shape()))
            .toList();
    Set<String> seen = new HashSet<>();
    for (Template template : templates) {
      Route route = template.route();
      if (!seen.add(route.method() + " " + template.path().shape()) || !seen.add(route.name())) {
        throw new IllegalArgumentException(
            "Two routes are named "
                + route.name()
                + " or serve "
                + route.method()
                + " "
                + route.path());
      }
      if (!route.path().contains("{")) {
        literal
            .computeIfAbsent(route.method(), method -> new HashMap<>())
            .put(Route.PREFIX + route.path(), new Match(route, Map.of()));
      }
    }
  }

  /** The route for a path as it was sent, still percent-encoded; or null. */
  @Nullable Match find(String method, String rawPath) {
    Match direct = literal.getOrDefault(method, Map.of()).get(rawPath);
    return direct != null
        ? direct
        : matches(rawPath)
            .filter(match -> match.route().method().equals(method))
            .findFirst()
            .orElse(null);
  }

  /** The methods that the path does take. */
  List<String> methods(String rawPath) {
    return matches(rawPath).map(match -> match.route().method()).distinct().sorted().toList();
  }

  private Stream<Match> matches(String rawPath) {
    List<String> segments = PathTemplate.segments(rawPath.substring(Route.PREFIX.length()));
    return templates.stream()
        .flatMap(
            template ->
                Stream.ofNullable(template.path().match(segments))
                    .map(variables -> new Match(template.route(), variables)));
  }
}
