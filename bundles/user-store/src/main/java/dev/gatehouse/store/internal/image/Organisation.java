package dev.gatehouse.store.internal.image;

import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.RoleSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups, roles and functions of an image: all that a user's keys are derived from. What is
 * derived is kept on the entries and marked with this object, so a change here costs nothing at
 * once and is seen by the next check. Threads may race to derive the same immutable value.
 */
final class Organisation {
  static final class GroupEntry extends Keyed {
    final Group group;
    final long key;
    private @Nullable InheritedValues passed;
    private @Nullable InheritedValues held;

    GroupEntry(Group group, long key) {
      super(group.id());
      this.group = group;
      this.key = key;
    }
  }

  static final class RoleEntry extends Keyed {
    final Role role;
    final long key;
    final Set<String> functionIds;

    RoleEntry(Role role, long key) {
      super(role.id());
      this.role = role;
      this.key = key;
      this.functionIds = Set.copyOf(role.functionIds());
    }
  }

  final GranteeKeys keys;
  final Trie<GroupEntry> groups;
  final Trie<RoleEntry> roles;
  final Trie<Keyed.Value<FunctionNode>> functions;

  Organisation(
      GranteeKeys keys,
      Trie<GroupEntry> groups,
      Trie<RoleEntry> roles,
      Trie<Keyed.Value<FunctionNode>> functions) {
    this.keys = keys;
    this.groups = groups;
    this.roles = roles;
    this.functions = functions;
  }

  /** The root has no parent, whatever its row says. */
  static @Nullable String parentId(Group group) {
    return group.id().equals(Group.ROOT) ? null : group.parentId();
  }

  /** The keys that the group's own members hold through it. */
  InheritedValues heldByMembers(GroupEntry group) {
    InheritedValues known = group.held;
    if (known == null || known.epoch() != this) {
      InheritedValues passed = passedBy(group);
      known = passed.broken() ? InheritedValues.start(this).plus(keysOf(group, true)) : passed;
      known = known.plus(keysOf(group, false));
      group.held = known;
    }
    return known;
  }

  /** The keys that members of the group and of all below it hold; broken by a cycle. */
  private InheritedValues passedBy(GroupEntry group) {
    Deque<GroupEntry> pending = new ArrayDeque<>();
    InheritedValues chain = InheritedValues.start(this);
    for (GroupEntry at = group; at != null; at = parent(at)) {
      InheritedValues known = at.passed;
      if (known != null && known.epoch() == this) {
        chain = known;
        break;
      }
      if (pending.size() > groups.size()) {
        chain = InheritedValues.fault(this);
        break;
      }
      pending.push(at);
    }
    for (GroupEntry at : pending) {
      chain = chain.plus(keysOf(at, true));
      at.passed = chain;
    }
    return chain;
  }

  /** The keys of the group and its roles that do, or do not, reach its subgroups. Sorted. */
  private long[] keysOf(GroupEntry group, boolean descending) {
    LongStream.Builder found = LongStream.builder();
    found.add(descending ? GranteeKeys.subtree(group.key) : group.key);
    for (RoleForGroup link : group.group.roles()) {
      RoleEntry role = link.descend() == descending ? roles.get(link.roleId()) : null;
      if (role != null) {
        found.add(role.key);
      }
    }
    long[] sorted = found.build().toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  /** The group and those above it, nearest first. A group in or below a cycle stands alone. */
  List<Group> lineage(String groupId) {
    GroupEntry group = groups.get(groupId);
    if (group == null) {
      return List.of();
    }
    if (passedBy(group).broken()) {
      return List.of(group.group);
    }
    List<Group> lineage = new ArrayList<>();
    for (GroupEntry at = group; at != null; at = parent(at)) {
      lineage.add(at.group);
    }
    return lineage;
  }

  List<RoleSource> roleSources(User user) {
    Set<RoleSource> sources = new LinkedHashSet<>();
    for (String roleId : ownRoleIds(user)) {
      sources.add(new RoleSource(roleId, List.of()));
    }
    for (String groupId : user.groupIds()) {
      List<Group> lineage = lineage(groupId);
      List<String> ids = lineage.stream().map(Group::id).toList();
      for (int level = 0; level < lineage.size(); level++) {
        for (RoleForGroup link : lineage.get(level).roles()) {
          if (level == 0 || link.descend()) {
            sources.add(new RoleSource(link.roleId(), ids.subList(0, level + 1)));
          }
        }
      }
    }
    return sources.stream().filter(source -> roles.get(source.roleId()) != null).toList();
  }

  /** The built-in admin needs no link: a job that empties the links must leave a way back in. */
  static List<String> ownRoleIds(User user) {
    return user.id().equals(User.ADMIN) && !user.roleIds().contains(Role.ADMINS)
        ? Stream.concat(user.roleIds().stream(), Stream.of(Role.ADMINS)).toList()
        : user.roleIds();
  }

  private @Nullable GroupEntry parent(GroupEntry group) {
    String parentId = parentId(group.group);
    return parentId == null ? null : groups.get(parentId);
  }
}
