package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.api.ErrorCode;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the names, paths and ids on a command line into ids. */
public final class EntryLookup {
  /** The one way in which a text may be read. */
  enum By {
    ID,
    NAME;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final int SHOWN_MATCHES = 10;

  private final HostClient host;
  private final @Nullable By by;

  EntryLookup(HostClient host, @Nullable By by) {
    this.host = host;
    this.by = by;
  }

  /** The id of the one entry that the text stands for. Several are refused, never guessed among. */
  public String id(EntryNoun noun, String text) throws IOException {
    if (text.isBlank()) {
      throw new CommandFailure(Exit.USAGE, "The name or id of a " + noun + " must not be empty");
    }
    if (by == By.ID) {
      return text;
    }
    Map<String, JsonNode> matches = new LinkedHashMap<>();
    try {
      JsonNode withId = by == By.NAME ? null : withId(noun, text);
      if (withId != null) {
        matches.put(text, withId);
      }
      // Resources share names freely, so a name must not get in the way of an id.
      if (withId == null || noun != EntryNoun.RESOURCE) {
        named(noun, text).forEach(entry -> matches.put(entry.path("id").asText(), entry));
      }
    } catch (CommandFailure e) {
      // A caller may be allowed to use an id without being allowed to look anything up.
      if (e.exit() == Exit.NOT_ALLOWED && by == null) {
        return text;
      }
      throw e;
    }
    if (matches.size() != 1) {
      throw matches.isEmpty() ? missing(noun, text) : ambiguous(noun, text, matches.values());
    }
    return matches.keySet().iterator().next();
  }

  /**
   * For a command without {@code --by}, where an id always wins over a name. A text that is
   * neither, or that the caller may not look up, is left for the host to judge.
   */
  public static String userId(HostClient host, String idOrName) throws IOException {
    EntryLookup entries = new EntryLookup(host, null);
    try {
      if (idOrName.isBlank() || entries.withId(EntryNoun.USER, idOrName) != null) {
        return idOrName;
      }
      List<JsonNode> named = entries.named(EntryNoun.USER, idOrName);
      return named.size() == 1 ? named.get(0).path("id").asText() : idOrName;
    } catch (CommandFailure e) {
      if (e.exit() == Exit.NOT_ALLOWED || e.exit() == Exit.REFUSED) {
        return idOrName;
      }
      throw e;
    }
  }

  /** The ids of several, in their order and each once. */
  public List<String> ids(EntryNoun noun, List<String> texts) throws IOException {
    Set<String> ids = new LinkedHashSet<>();
    for (String text : texts) {
      ids.add(id(noun, text));
    }
    return List.copyOf(ids);
  }

  /** For an option that may be left out, which gives null. */
  public @Nullable String idIfGiven(EntryNoun noun, @Nullable String text) throws IOException {
    return text == null ? null : id(noun, text);
  }

  /** For an option that may be left out, or be empty to clear a field: those stay as they are. */
  public @Nullable String idOrEmpty(EntryNoun noun, @Nullable String text) throws IOException {
    return text == null || text.isEmpty() ? text : id(noun, text);
  }

  private @Nullable JsonNode withId(EntryNoun noun, String text) throws IOException {
    try {
      return host.send(ApiRequest.get(noun.one(), text));
    } catch (CommandFailure e) {
      // Not only 404: a name may be a text that no id can be.
      if (e.exit() == Exit.REFUSED) {
        return null;
      }
      throw e;
    }
  }

  private List<JsonNode> named(EntryNoun noun, String text) throws IOException {
    ApiRequest all = ApiRequest.get(noun.all());
    Predicate<JsonNode> byName = entry -> entry.path("name").asText().equalsIgnoreCase(text);
    return switch (noun) {
      case USER, GROUP, ROLE -> matching(all.query("name", text), entry -> true);
      case FUNCTION -> matching(all, byName);
      case RESOURCE ->
          text.startsWith("/")
              ? matching(
                  all.query("q", text.equals("/") ? "ROOT" : lastName(text)),
                  entry -> entry.path("path").asText().equalsIgnoreCase(text))
              : matching(all.query("q", text), byName);
    };
  }

  private List<JsonNode> matching(ApiRequest list, Predicate<JsonNode> test) throws IOException {
    return host.list(list).path("items").valueStream().filter(test).toList();
  }

  /** In a path, a slash or backslash within a name has a backslash before it. */
  static String lastName(String path) {
    StringBuilder name = new StringBuilder();
    boolean escaped = false;
    for (char c : path.toCharArray()) {
      if (escaped || (c != '/' && c != '\\')) {
        name.append(c);
      } else if (c == '/') {
        name.setLength(0);
      }
      escaped = !escaped && c == '\\';
    }
    return name.toString();
  }

  private CommandFailure missing(EntryNoun noun, String text) {
    String ways = noun == EntryNoun.RESOURCE ? "path or name" : "name";
    return CommandFailure.of(
        ErrorCode.NOT_FOUND,
        "There is no %s with the %s '%s'. See 'gatehouse %s list'"
            .formatted(noun, by == null ? "id or " + ways : ways, text, noun));
  }

  private static CommandFailure ambiguous(
      EntryNoun noun, String text, Collection<JsonNode> matches) {
    return CommandFailure.of(
        ErrorCode.CONFLICT,
        "'%s' stands for %d %ss: %s. Give the id of one, with --by id"
            .formatted(
                text,
                matches.size(),
                noun,
                matches.stream()
                    .limit(SHOWN_MATCHES)
                    .map(
                        entry ->
                            entry.path(entry.has("path") ? "path" : "name").asText()
                                + " (id "
                                + entry.path("id").asText()
                                + ")")
                    .collect(Collectors.joining(", "))));
  }
}
