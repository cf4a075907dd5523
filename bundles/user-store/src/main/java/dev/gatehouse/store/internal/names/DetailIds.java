package dev.gatehouse.store.internal.names;

import static dev.gatehouse.store.internal.names.NamedKind.FUNCTION;
import static dev.gatehouse.store.internal.names.NamedKind.GROUP;
import static dev.gatehouse.store.internal.names.NamedKind.RESOURCE;
import static dev.gatehouse.store.internal.names.NamedKind.ROLE;
import static dev.gatehouse.store.internal.names.NamedKind.TOKEN;
import static dev.gatehouse.store.internal.names.NamedKind.USER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ids in an event's detail, as this and every earlier release words it. Only the place of
 * a text makes it an id, so an alias that happens to equal one is left alone.
 */
final class DetailIds {
  /** An id, and where it starts in the detail. */
  record Mention(NamedId id, int start) {
    int end() {
      return start + id.id().length();
    }
  }

  /** In the details of actions with this prefix, each group of the pattern is an id. */
  private record Phrase(String action, NamedKind kind, Pattern pattern) {
    Phrase(String action, NamedKind kind, String pattern) {
      this(action, kind, Pattern.compile(pattern));
    }
  }

  private static final List<Phrase> PHRASES =
      List.of(
          new Phrase("resource.create", RESOURCE, "\" under (.{1,255}?); owner: "),
          new Phrase("resource.create", USER, "; owner: (?!none;)(.{1,255}?); inherits: "),
          new Phrase("resource.move", RESOURCE, "^(.{1,255}?) -> (.+)"),
          new Phrase("resource.owner", USER, "^(?:none|(.{1,255}?)) -> (?:none$|(.+))"),
          new Phrase("token.", USER, "^(?:For|Of) user (.{1,255}?): "),
          new Phrase("ticket.", USER, "^With a token of user (.+)"),
          new Phrase("login.", TOKEN, " through token:(.+)"),
          new Phrase(
              "application.", RESOURCE, "resourceId\"?: ?\"([^\"]+)\"(?: -> \"([^\"]+)\")?"));

  private static final Pattern GRANT =
      Pattern.compile(
          "\\b[A-Z]+ to (USER|GROUP|ROLE) (.{1,255}?)(?: and subgroups)?(?=, [A-Z]+ to |; removed: |$)");
  private static final Pattern PROFILE =
      Pattern.compile(", groups \\[([^\\]]*)], roles \\[([^\\]]*)]");
  private static final Pattern QUOTED_OR_WORD =
      Pattern.compile("'(.{0,65536}?)'(?=[ ,;)]|$)|[\\w.]+");
  private static final Pattern ITEM = Pattern.compile("[^;]+");
  private static final Pattern LISTED = Pattern.compile("[^, ][^,]*");
  private static final String DESCEND = " (descend)";

  private final String detail;
  private final List<Mention> found = new ArrayList<>();

  private DetailIds(String detail) {
    this.detail = detail;
  }

  /** In order, and without overlaps. */
  static List<Mention> in(String action, String detail) {
    DetailIds ids = new DetailIds(detail);
    ids.findQuoted(action);
    ids.findUnquoted(action);
    ids.found.sort(Comparator.comparingInt(Mention::start));
    List<Mention> apart = new ArrayList<>();
    for (Mention mention : ids.found) {
      if (apart.isEmpty() || apart.get(apart.size() - 1).end() <= mention.start()) {
        apart.add(mention);
      }
    }
    return apart;
  }

  /** The detail with a name in place of each id that has one. */
  static String named(
      String detail, List<Mention> mentions, Function<NamedId, @Nullable String> names) {
    StringBuilder text = new StringBuilder();
    int from = 0;
    for (Mention mention : mentions) {
      String name = names.apply(mention.id());
      if (name != null) {
        text.append(detail, from, mention.start()).append(name);
        from = mention.end();
      }
    }
    return text.append(detail, from, detail.length()).toString();
  }

  /** Reads texts such as {@code changed user 'u1' (roleIds added 'r1' 'r2')}. */
  private void findQuoted(String action) {
    NamedKind entry = NamedKind.ofAction(action);
    NamedKind listed = action.endsWith(".users") ? USER : action.endsWith(".groups") ? GROUP : null;
    boolean grants = false;
    Matcher token = QUOTED_OR_WORD.matcher(detail);
    while (token.find()) {
      if (token.start(1) < 0) {
        String word = token.group();
        switch (word) {
          case "added", "removed", "to", "none" -> {}
          case "user", "group", "role", "function", "resource" -> {
            entry = kindNamed(word);
            listed = entry;
            grants = false;
          }
          default -> {
            listed = kindOfField(word, entry);
            grants = word.equals("grants");
          }
        }
      } else if (grants) {
        addGrants(token.start(1), token.end(1));
      } else if (listed != null) {
        // 1.0.0 joined the lists of a created or deleted entry with semicolons.
        addEach(listed, ITEM, token.start(1), token.end(1));
      }
    }
  }

  private static @Nullable NamedKind kindOfField(String word, @Nullable NamedKind entry) {
    return switch (word) {
      case "ownerId" -> USER;
      case "groupId", "groupIds" -> GROUP;
      case "roles", "roleIds" -> ROLE;
      case "functionIds" -> FUNCTION;
      case "parentId" -> entry;
      // As in "part of role.delete 'r1'".
      default -> word.indexOf('.') < 0 ? null : NamedKind.ofAction(word);
    };
  }

  private void findUnquoted(String action) {
    for (Phrase phrase : PHRASES) {
      if (action.startsWith(phrase.action())) {
        Matcher match = phrase.pattern().matcher(detail);
        while (match.find()) {
          for (int group = 1; group <= match.groupCount(); group++) {
            if (match.start(group) >= 0) {
              add(phrase.kind(), match.start(group), match.end(group));
            }
          }
        }
      }
    }
    if (action.startsWith("resource.") && detail.matches("(?s)added: .*|.*; grants: .*")) {
      addGrants(0, detail.length());
    }
    Matcher profile = PROFILE.matcher(detail);
    if (action.startsWith("user.") && detail.startsWith("From ") && profile.find()) {
      addEach(GROUP, LISTED, profile.start(1), profile.end(1));
      addEach(ROLE, LISTED, profile.start(2), profile.end(2));
    }
  }

  private void addGrants(int start, int end) {
    Matcher grant = GRANT.matcher(detail).region(start, end);
    while (grant.find()) {
      add(kindNamed(grant.group(1)), grant.start(2), grant.end(2));
    }
  }

  private void addEach(NamedKind kind, Pattern item, int start, int end) {
    Matcher each = item.matcher(detail).region(start, end);
    while (each.find()) {
      add(kind, each.start(), each.end() - (each.group().endsWith(DESCEND) ? DESCEND.length() : 0));
    }
  }

  private void add(NamedKind kind, int start, int end) {
    found.add(new Mention(new NamedId(kind, detail.substring(start, end)), start));
  }

  private static NamedKind kindNamed(String word) {
    return NamedKind.valueOf(word.toUpperCase(Locale.ROOT));
  }
}
