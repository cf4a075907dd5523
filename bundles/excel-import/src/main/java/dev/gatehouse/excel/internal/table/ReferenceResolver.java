package dev.gatehouse.excel.internal.table;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.excel.internal.table.NameIndex.Item;
import dev.gatehouse.store.Directory;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds groups and roles by id, name, alias or path, and makes up the groups that are missing. */
final class ReferenceResolver {
  private static final Pattern STEP = Pattern.compile("[/\\\\>／＞]");
  private static final int MAX_DEPTH = 32;

  private final NameIndex groups;
  private final NameIndex roles;
  private final List<GroupEntry> created = new ArrayList<>();

  ReferenceResolver(Directory directory, List<Entry> entries) {
    List<Item> newGroups = new ArrayList<>();
    List<Item> newRoles = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry instanceof GroupEntry group) {
        newGroups.add(new Item(group.id(), group.name(), group.alias(), group.parentId()));
      } else if (entry instanceof RoleEntry role) {
        newRoles.add(new Item(role.id(), role.name(), role.alias(), role.groupId()));
      }
    }
    groups =
        new NameIndex(
            directory.groups().stream()
                .map(g -> new Item(g.id(), g.name(), g.alias(), g.parentId()))
                .toList(),
            newGroups);
    roles =
        new NameIndex(
            directory.roles().stream()
                .map(r -> new Item(r.id(), r.name(), r.alias(), r.groupId()))
                .toList(),
            newRoles);
  }

  boolean isId(boolean group, String text) {
    return (group ? groups : roles).has(text);
  }

  /** The ids of all that the text may mean. A role's path leads through the group that owns it. */
  List<String> find(boolean group, String text) {
    NameIndex index = group ? groups : roles;
    List<String> whole =
        Stream.concat(Stream.of(text).filter(index::has), index.called(text).stream())
            .distinct()
            .toList();
    List<String> steps = steps(text);
    if (!whole.isEmpty()
        || steps.isEmpty()
        || steps.size() > MAX_DEPTH
        || steps.get(0).equals(text)) {
      return whole;
    }
    int last = steps.size() - 1;
    if (last == 0) {
      return find(group, steps.get(0));
    }
    List<String> parents = start(steps.get(0));
    for (String step : steps.subList(1, last)) {
      parents = within(groups, parents, step);
    }
    return within(index, parents, steps.get(last));
  }

  /** Creates what is missing of a path, as far as it means one group. */
  void create(String path) {
    List<String> steps = steps(path);
    if (steps.isEmpty() || steps.size() > MAX_DEPTH) {
      return;
    }
    List<String> at = List.of(Group.ROOT);
    for (int i = 0; i < steps.size() && at.size() == 1; i++) {
      List<String> next = i == 0 ? start(steps.get(0)) : within(groups, at, steps.get(i));
      at = next.isEmpty() ? List.of(add(steps.subList(0, i + 1), at.get(0))) : next;
    }
  }

  List<GroupEntry> created() {
    return created;
  }

  static List<String> steps(String path) {
    return STEP.splitAsStream(path).map(CellQuoting::trim).filter(step -> !step.isEmpty()).toList();
  }

  /** A path starts at the root, or right below it, or else anywhere. */
  private List<String> start(String step) {
    List<String> anywhere = find(true, step);
    List<String> top =
        anywhere.stream()
            .filter(id -> id.equals(Group.ROOT) || ownerOf(groups, id).equals(Group.ROOT))
            .toList();
    return top.isEmpty() ? anywhere : top;
  }

  private List<String> within(NameIndex index, List<String> parents, String step) {
    return Stream.concat(Stream.of(step).filter(index::has), index.called(step).stream())
        .distinct()
        .filter(id -> !id.equals(Group.ROOT) && parents.contains(ownerOf(index, id)))
        .toList();
  }

  private static String ownerOf(NameIndex index, String id) {
    String owner = index.groupOf(id);
    return owner == null || owner.isEmpty() ? Group.ROOT : owner;
  }

  /**
   * Names are unique in the whole tree, so a second Finance is named by its path. The id is the
   * name, so that a dry run shows the id which the import then gives.
   */
  private String add(List<String> path, String parentId) {
    String label = path.get(path.size() - 1);
    String wanted = isTaken(label) ? String.join("/", path) : label;
    String name = wanted;
    for (int number = 2; isTaken(name); number++) {
      name = wanted + " " + number;
    }
    String alias = name.equals(label) ? null : label;
    groups.add(new Item(name, name, alias, parentId));
    created.add(new GroupEntry(0, name, name, alias, null, null, parentId, null));
    return name;
  }

  private boolean isTaken(String name) {
    return groups.has(name) || !groups.called(name).isEmpty();
  }
}
