package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.FunctionPatch;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.RoleEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.LinkOrder;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lays what an {@link Entry} says over what is stored. Links come out in the order that the store
 * keeps, so saying what is already there, in whatever order, gives an equal entry.
 */
public final class EntryMerge {
  private static final List<String> ROOT_ONLY = List.of(Group.ROOT);

  private EntryMerge() {}

  /**
   * The user with the stored password value given, whatever the entry says of passwords.
   *
   * @throws GatehouseException if the user's extended text cannot hold the entry's attributes
   */
  public static Account user(
      String id, @Nullable Account stored, UserEntry entry, @Nullable String password) {
    User old =
        stored != null
            ? stored.user()
            : new User(id, "", null, null, false, null, ROOT_ONLY, List.of());
    return new Account(
        new User(
            id,
            Objects.requireNonNullElse(entry.name(), old.name()),
            text(old.alias(), entry.alias()),
            text(old.description(), entry.description()),
            Objects.requireNonNullElse(entry.enabled(), old.enabled()),
            extended(text(old.extended(), entry.extended()), entry.attributes()),
            groupIds(old.groupIds(), entry.groupIds()),
            links(old.roleIds(), entry.roleIds())),
        password);
  }

  public static Group group(String id, @Nullable Group stored, GroupEntry entry) {
    Group old =
        stored != null
            ? stored
            : new Group(
                id, id.equals(Group.ROOT) ? null : Group.ROOT, "", null, null, null, List.of());
    String parentId = entry.parentId();
    if (parentId == null
        || (id.equals(Group.ROOT) && (parentId.isEmpty() || parentId.equals(id)))) {
      parentId = old.parentId();
    } else if (parentId.isEmpty()) {
      parentId = Group.ROOT;
    }
    return new Group(
        id,
        parentId,
        Objects.requireNonNullElse(entry.name(), old.name()),
        text(old.alias(), entry.alias()),
        text(old.description(), entry.description()),
        text(old.code(), entry.code()),
        entry.roles() == null ? old.roles() : LinkOrder.roles(entry.roles()));
  }

  public static Role role(String id, @Nullable Role stored, RoleEntry entry) {
    Role old = stored != null ? stored : new Role(id, "", null, null, Group.ROOT, null, List.of());
    String groupId = entry.groupId();
    if (groupId == null || (groupId.isEmpty() && old.groupId() == null)) {
      groupId = old.groupId();
    } else if (groupId.isEmpty()) {
      groupId = Group.ROOT;
    }
    return new Role(
        id,
        Objects.requireNonNullElse(entry.name(), old.name()),
        text(old.alias(), entry.alias()),
        text(old.description(), entry.description()),
        groupId,
        text(old.systemId(), entry.systemId()),
        links(old.functionIds(), entry.functionIds()));
  }

  /** The function as a new one is stored: not built in, and with null for empty text. */
  public static FunctionNode custom(FunctionNode wanted) {
    return new FunctionNode(
        wanted.id(),
        text(null, wanted.parentId()),
        Objects.requireNonNullElse(wanted.name(), ""),
        text(null, wanted.alias()),
        text(null, wanted.description()),
        text(null, wanted.systemId()),
        false);
  }

  static FunctionNode function(FunctionNode old, FunctionPatch patch) {
    return new FunctionNode(
        old.id(),
        text(old.parentId(), patch.parentId()),
        Objects.requireNonNullElse(patch.name(), old.name()),
        text(old.alias(), patch.alias()),
        text(old.description(), patch.description()),
        text(old.systemId(), patch.systemId()),
        old.builtIn());
  }

  static <T> List<T> with(List<T> items, T item) {
    return items.contains(item) ? items : Stream.concat(items.stream(), Stream.of(item)).toList();
  }

  static <T> List<T> without(List<T> items, Predicate<T> unwanted) {
    for (T item : items) {
      if (unwanted.test(item)) {
        return items.stream().filter(unwanted.negate()).toList();
      }
    }
    return items;
  }

  /** The items that the other list lacks. */
  public static <T> List<T> minus(List<T> items, List<T> others) {
    return others.isEmpty() ? items : without(items, new HashSet<>(others)::contains);
  }

  /** A user's groups: only the first one's place matters, and none means the root. */
  static List<String> groupIds(List<String> old, @Nullable List<String> wanted) {
    if (wanted == null) {
      return old;
    }
    if (wanted.size() < 2) {
      return wanted.isEmpty() ? ROOT_ONLY : wanted;
    }
    return LinkOrder.firstThenSorted(wanted.get(0), wanted);
  }

  private static List<String> links(List<String> old, @Nullable List<String> wanted) {
    return wanted == null ? old : LinkOrder.sorted(wanted);
  }

  private static @Nullable String extended(@Nullable String text, @Nullable Attributes change) {
    return change == null ? text : change.mergeInto(text);
  }

  /** Empty text is stored as null, since Oracle cannot tell the two apart. */
  private static @Nullable String text(@Nullable String old, @Nullable String wanted) {
    if (wanted == null || wanted.equals(old)) {
      return old;
    }
    return wanted.isEmpty() ? null : wanted;
  }
}
