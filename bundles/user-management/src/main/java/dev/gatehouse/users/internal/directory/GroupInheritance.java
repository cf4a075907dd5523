package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Directory;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What groups give their members, in one state of the directory. It follows the store's reading of
 * dirty rows: a missing entry gives nothing, and a group in or below a cycle stands alone. Each
 * group is walked once, without recursion.
 */
public final class GroupInheritance {
  /** Something a user has through a link: a role, or the resource grants to a group. */
  record Holding(Kind kind, String id) {
    /** {@code SUBTREE} stands for only those grants to a group that reach its subgroups. */
    enum Kind {
      ROLE,
      GROUP,
      SUBTREE
    }
  }

  private record Line(
      Group group,
      @Nullable String aboveId,
      boolean broken,
      boolean passesRole,
      boolean passesAdmins) {}

  private final Function<String, @Nullable Group> groups;
  private final Predicate<String> roleExists;
  private final Map<String, Line> lines = new HashMap<>();
  private final Map<String, List<String>> rolesOfMembers = new HashMap<>();
  private final Set<String> onCycle = new HashSet<>();

  GroupInheritance(Function<String, @Nullable Group> groups, Predicate<String> roleExists) {
    this.groups = groups;
    this.roleExists = roleExists;
  }

  public static GroupInheritance of(Directory directory) {
    return new GroupInheritance(directory::group, id -> directory.role(id) != null);
  }

  /** The group and all below it, each once even in a cycle. */
  static Set<String> subtree(Directory directory, String groupId) {
    Set<String> found = new LinkedHashSet<>(List.of(groupId));
    Deque<String> pending = new ArrayDeque<>(found);
    while (!pending.isEmpty()) {
      directory.childGroupIds(pending.pop()).stream().filter(found::add).forEach(pending::add);
    }
    return found;
  }

  public boolean hasAnyRole(User user) {
    return has(user, roleExists, Line::passesRole);
  }

  /** The user's own roles, and those that come through groups. */
  public Set<String> roleIds(User user) {
    Set<String> ids = new HashSet<>();
    user.roleIds().stream().filter(roleExists).forEach(ids::add);
    user.groupIds().forEach(id -> ids.addAll(rolesOfMembers.computeIfAbsent(id, this::roleIds)));
    return ids;
  }

  private List<String> roleIds(String groupId) {
    return heldByMembers(groupId).stream()
        .filter(held -> held.kind() == Holding.Kind.ROLE)
        .map(Holding::id)
        .toList();
  }

  boolean hasAdmins(User user) {
    return roleExists.test(Role.ADMINS) && has(user, Role.ADMINS::equals, Line::passesAdmins);
  }

  boolean isOwnAncestor(String groupId) {
    return line(groupId) != null && onCycle.contains(groupId);
  }

  boolean isInOrBelowCycle(String groupId) {
    Line line = line(groupId);
    return line != null && line.broken();
  }

  /** What the group's own members hold through it. */
  Set<Holding> heldByMembers(String groupId) {
    Line line = line(groupId);
    Set<Holding> held = descending(line);
    if (line != null) {
      held.add(new Holding(Holding.Kind.GROUP, groupId));
      line.group().roles().forEach(link -> addRole(held, link));
    }
    return held;
  }

  /** What the members of its subgroups hold through it. */
  Set<Holding> passedDown(String groupId) {
    return descending(isInOrBelowCycle(groupId) ? null : line(groupId));
  }

  private Set<Holding> descending(@Nullable Line from) {
    Set<Holding> held = new LinkedHashSet<>();
    for (Line at = from; at != null; at = at.aboveId() == null ? null : lines.get(at.aboveId())) {
      at.group().roles().stream()
          .filter(RoleForGroup::descend)
          .forEach(link -> addRole(held, link));
      held.add(new Holding(Holding.Kind.SUBTREE, at.group().id()));
    }
    return held;
  }

  private void addRole(Set<Holding> held, RoleForGroup link) {
    if (roleExists.test(link.roleId())) {
      held.add(new Holding(Holding.Kind.ROLE, link.roleId()));
    }
  }

  private boolean has(User user, Predicate<String> wanted, Predicate<Line> inherited) {
    for (String roleId : user.roleIds()) {
      if (wanted.test(roleId)) {
        return true;
      }
    }
    for (String groupId : user.groupIds()) {
      Line line = line(groupId);
      if (line != null
          && (inherited.test(line)
              || line.group().roles().stream().anyMatch(link -> wanted.test(link.roleId())))) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Line line(String groupId) {
    Line above = lines.get(groupId);
    if (above != null) {
      return above;
    }
    List<Group> path = new ArrayList<>();
    Map<String, Integer> places = new HashMap<>();
    boolean broken = false;
    for (Group at = groups.apply(groupId); at != null; at = parent(at)) {
      above = lines.get(at.id());
      Integer earlier = places.putIfAbsent(at.id(), path.size());
      if (earlier != null) {
        path.subList(earlier, path.size()).forEach(group -> onCycle.add(group.id()));
      }
      if (above != null || earlier != null) {
        broken = above == null || above.broken();
        break;
      }
      path.add(at);
    }
    for (int i = path.size() - 1; i >= 0; i--) {
      above = below(broken ? null : above, path.get(i), broken);
      lines.put(path.get(i).id(), above);
    }
    return above;
  }

  private Line below(@Nullable Line above, Group group, boolean broken) {
    List<String> descending =
        group.roles().stream()
            .filter(RoleForGroup::descend)
            .map(RoleForGroup::roleId)
            .filter(roleExists)
            .toList();
    return new Line(
        group,
        above == null ? null : above.group().id(),
        broken,
        !descending.isEmpty() || (above != null && above.passesRole()),
        descending.contains(Role.ADMINS) || (above != null && above.passesAdmins()));
  }

  private @Nullable Group parent(Group group) {
    return group.parentId() == null || group.id().equals(Group.ROOT)
        ? null
        : groups.apply(group.parentId());
  }
}
