package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the users' rows call their groups and roles into ids, and gives a new person in a list
 * without login names their id as one.
 */
final class UserLinks {
  /** Splits after a comma, which may yet prove to be part of a name. */
  private static final Pattern AFTER_COMMA = Pattern.compile("(?<=[,，、])");

  private static final Pattern LAST_COMMA = Pattern.compile("[,，、]$");
  private static final int MAX_COMMAS_IN_NAME = 4;

  private final WorkbookContents contents;
  private final TableLocation layout;
  private final Directory directory;
  private final boolean createGroups;
  private final ReferenceResolver references;
  private final Field groups;
  private final Field roles;

  /** One column of links. */
  private final class Field {
    private final String name;
    private final boolean group;
    private final boolean idsFirst;
    private final Map<String, List<String>> pieces = new HashMap<>();
    private final Map<String, List<String>> found = new HashMap<>();

    Field(String name, boolean group) {
      this.name = name;
      this.group = group;
      Header.Slot slot = layout.header().slot(name);
      idsFirst =
          !layout.header().staff()
              || (slot != null && LabelMatcher.fold(slot.label()).matches(".*ids?"));
    }

    boolean isSettled(String item) {
      return idsFirst && references.isId(group, item);
    }

    boolean areSettled(@Nullable List<String> items) {
      for (int i = 0; items != null && i < items.size(); i++) {
        if (!isSettled(items.get(i))) {
          return false;
        }
      }
      return true;
    }

    /** The longest runs between commas that name something, and the other pieces one by one. */
    List<String> split(String item) {
      return pieces.computeIfAbsent(
          item,
          text -> {
            List<String> parts = List.of(AFTER_COMMA.split(text));
            List<String> names = new ArrayList<>();
            for (int start = 0, end; start < parts.size(); start = end) {
              end = Math.min(parts.size(), start + 1 + MAX_COMMAS_IN_NAME);
              while (end > start + 1 && references.find(group, join(parts, start, end)).isEmpty()) {
                end--;
              }
              names.add(join(parts, start, end));
            }
            names.removeIf(String::isEmpty);
            // A cell of nothing but commas is a slip, and must not clear the list.
            return names.isEmpty() ? List.of(text) : names;
          });
    }

    /** A stored link stays valid though its target is gone, as SQL may leave it. */
    @Nullable List<String> ids(UserEntry user, @Nullable List<String> items, List<String> stored) {
      if (items == null || areSettled(items)) {
        return items;
      }
      Set<String> ids = new LinkedHashSet<>();
      for (String item : items) {
        if (isSettled(item) || (stored.contains(item) && !references.isId(group, item))) {
          ids.add(item);
          continue;
        }
        for (String piece : split(item)) {
          List<String> meant =
              isSettled(piece)
                  ? List.of(piece)
                  : found.computeIfAbsent(piece, text -> references.find(group, text));
          if (meant.size() != 1) {
            refuse(user, piece, meant);
            return null;
          }
          ids.add(meant.get(0));
        }
      }
      return List.copyOf(ids);
    }

    private void refuse(UserEntry user, String text, List<String> meant) {
      String noun = group ? "group" : "role";
      String quoted = '"' + LabelMatcher.brief(text) + '"';
      Header.Slot id = layout.header().slot("id");
      String whose =
          id == null
              ? ""
              : ", named for " + id.label() + " \"" + LabelMatcher.brief(user.id()) + '"';
      String message =
          meant.isEmpty()
              ? "There is no "
                  + noun
                  + " with the id, name or path "
                  + quoted
                  + whose
                  + ". "
                  + (group
                      ? "Correct it, or ask for missing departments to be created (--create-groups)."
                      : "Correct it, or create the role first.")
              : quoted
                  + " may mean any of the "
                  + noun
                  + "s "
                  + LabelMatcher.quoted(meant)
                  + ". Give its path, or its id in a column of ids.";
      String code = (meant.isEmpty() ? "UNKNOWN_" : "AMBIGUOUS_") + (group ? "GROUP" : "ROLE");
      contents.fail(layout.note(code, user.row(), name, message));
    }
  }

  UserLinks(
      WorkbookContents contents, TableLocation layout, Directory directory, boolean createGroups) {
    this.contents = contents;
    this.layout = layout;
    this.directory = directory;
    this.createGroups = createGroups;
    references = new ReferenceResolver(directory, contents.entries());
    groups = new Field("groupIds", true);
    roles = new Field("roleIds", false);
  }

  void resolve() {
    if (createGroups) {
      createMissing();
    }
    contents
        .entries()
        .replaceAll(entry -> entry instanceof UserEntry user ? resolved(user) : entry);
    contents.entries().addAll(references.created());
  }

  /** The longest paths go first, so that Finance in one row is Head office/Finance in another. */
  private void createMissing() {
    Set<String> wanted = new LinkedHashSet<>();
    for (Entry entry : contents.entries()) {
      if (entry instanceof UserEntry user && user.groupIds() != null) {
        user.groupIds().stream()
            .filter(item -> !groups.isSettled(item))
            .forEach(item -> wanted.addAll(groups.split(item)));
      }
    }
    wanted.stream()
        .sorted(Comparator.comparingInt(path -> -ReferenceResolver.steps(path).size()))
        .forEachOrdered(
            path -> {
              if (references.find(true, path).isEmpty()
                  && !path.equalsIgnoreCase("N/A")
                  && path.codePoints().anyMatch(Character::isLetterOrDigit)) {
                references.create(path);
              }
            });
  }

  private UserEntry resolved(UserEntry user) {
    if (!layout.header().staff()
        && groups.areSettled(user.groupIds())
        && roles.areSettled(user.roleIds())) {
      return user;
    }
    Account account = directory.account(user.id());
    User stored = account == null ? null : account.user();
    boolean unnamed =
        stored == null
            && !user.id().isEmpty()
            && layout.header().staff()
            && layout.header().slot("name") == null;
    return new UserEntry(
        user.row(),
        user.id(),
        unnamed ? user.id() : user.name(),
        user.alias(),
        user.description(),
        user.password(),
        user.enabled(),
        user.extended(),
        groups.ids(user, user.groupIds(), stored == null ? List.of() : stored.groupIds()),
        roles.ids(user, user.roleIds(), stored == null ? List.of() : stored.roleIds()),
        user.attributes());
  }

  private static String join(List<String> parts, int start, int end) {
    return CellQuoting.trim(
        LAST_COMMA.matcher(String.join("", parts.subList(start, end))).replaceFirst(""));
  }
}
