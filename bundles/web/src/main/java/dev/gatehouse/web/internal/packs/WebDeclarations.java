package dev.gatehouse.web.internal.packs;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.web.ConsolePage;
import dev.gatehouse.api.web.WebAccess;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.api.web.WebRoute;
import dev.gatehouse.web.internal.route.PathTemplate;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one extension in one version of a pack has declared. */
public final class WebDeclarations {
  /** A route at the path of a request. */
  public record Hit(WebRoute route, String shape, Map<String, String> variables) {}

  record Mapping(WebRoute route, PathTemplate path) {}

  record ScriptedPage(ConsolePage page, String script, String revision) {
    ScriptedPage(ConsolePage page, String script) {
      this(
          page, script, UUID.nameUUIDFromBytes(script.getBytes(StandardCharsets.UTF_8)).toString());
    }
  }

  private static final int MAX_SCRIPT_BYTES = 4 << 20;

  private final List<Mapping> mappings;
  private final List<NewFunction> functions;
  private final List<ScriptedPage> pages = new ArrayList<>();

  /** Runs the pack's code, and throws if what it declares is faulty. */
  WebDeclarations(WebExtension extension) throws IOException {
    mappings =
        List.copyOf(extension.routes()).stream()
            .map(route -> new Mapping(route, new PathTemplate(route.path())))
            .sorted(Comparator.comparing(mapping -> mapping.path().shape()))
            .toList();
    functions = List.copyOf(extension.functions());
    for (ConsolePage page : List.copyOf(extension.pages())) {
      pages.add(new ScriptedPage(page, script(extension, page)));
    }
    requireDistinct();
    requireDeclaredFunctions();
  }

  List<Mapping> mappings() {
    return mappings;
  }

  List<NewFunction> functions() {
    return functions;
  }

  List<ScriptedPage> pages() {
    return pages;
  }

  /** The routes at this path, whatever their method, the most exact first. */
  public List<Hit> at(List<String> segments) {
    List<Hit> exact = at(segments, false);
    return exact.isEmpty() ? at(segments, true) : exact;
  }

  private List<Hit> at(List<String> segments, boolean byRest) {
    List<Hit> hits = new ArrayList<>();
    for (Mapping mapping : mappings) {
      PathTemplate path = mapping.path();
      Map<String, String> variables = path.hasRest() == byRest ? path.match(segments) : null;
      if (variables != null) {
        hits.add(new Hit(mapping.route(), path.shape(), variables));
      }
    }
    return hits;
  }

  /** The hit that answers this method, or null. A more exact path wins over a named method. */
  public static @Nullable Hit forMethod(List<Hit> hits, String method) {
    if (hits.size() == 1 && hits.get(0).route().method().equals(method)) {
      return hits.get(0);
    }
    List<String> fitting =
        List.of(method, method.equals("HEAD") ? "GET" : method, WebRoute.ANY_METHOD);
    return hits.stream()
        .filter(hit -> fitting.contains(hit.route().method()))
        .min(
            Comparator.comparing(Hit::shape)
                .thenComparing(hit -> fitting.indexOf(hit.route().method())))
        .orElse(null);
  }

  /** Says which path of this offer the other one could be asked for too, or returns null. */
  @Nullable String clashWith(List<PathTemplate> taken) {
    for (Mapping mapping : mappings) {
      for (PathTemplate other : taken) {
        if (mapping.path().overlaps(other)) {
          return "The route "
              + mapping.route().method()
              + " "
              + mapping.path()
              + " clashes with "
              + other;
        }
      }
    }
    return null;
  }

  /** The same for another offer, whose pages count too. */
  @Nullable String clashWith(WebDeclarations other) {
    for (ScriptedPage own : pages) {
      if (other.pages.stream().anyMatch(theirs -> theirs.page().id().equals(own.page().id()))) {
        return "The id " + own.page().id() + " clashes with a page";
      }
    }
    return clashWith(other.mappings.stream().map(Mapping::path).toList());
  }

  private void requireDistinct() {
    Set<String> seen = new HashSet<>();
    for (Mapping mapping : mappings) {
      String method = mapping.route().method();
      if (!seen.add(method + " " + mapping.path().shape())) {
        throw faulty("Two routes serve " + method + " " + mapping.path() + "; keep one");
      }
    }
    for (ScriptedPage each : pages) {
      if (!seen.add(each.page().id())) {
        throw faulty("Two pages have the id " + each.page().id() + "; rename one");
      }
    }
  }

  /** What is stored does not count: a pack that deploys here must deploy on any host. */
  private void requireDeclaredFunctions() {
    Set<String> known = new HashSet<>();
    Stream.of(BuiltInFunction.values()).forEach(function -> known.add(function.id()));
    for (NewFunction function : functions) {
      if (function.id() == null) {
        throw faulty("The function " + function.name() + " needs an id; give it one with withId");
      }
      known.add(function.id());
    }
    Stream.concat(
            mappings.stream().map(each -> each.route().access()),
            pages.stream().map(each -> each.page().access()))
        .map(WebAccess::functionId)
        .filter(id -> id != null && !known.contains(id))
        .findFirst()
        .ifPresent(
            id -> {
              throw faulty(
                  "The function " + id + " is needed but not built in; list it in functions()");
            });
  }

  private static String script(WebExtension extension, ConsolePage page) throws IOException {
    String subject = "The script " + page.script() + " of the page " + page.id();
    try (InputStream in = extension.getClass().getResourceAsStream(page.script())) {
      if (in == null) {
        throw faulty(
            subject
                + " is not in the jar; a name without a leading / is looked for beside the class");
      }
      byte[] bytes = in.readNBytes(MAX_SCRIPT_BYTES + 1);
      if (bytes.length > MAX_SCRIPT_BYTES) {
        throw faulty(subject + " is over 4 MiB; import its larger parts from a route");
      }
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw faulty(subject + " is not UTF-8; save it in that encoding");
    }
  }

  private static GatehouseException faulty(String message) {
    return new GatehouseException(ErrorCode.INVALID, message);
  }
}
