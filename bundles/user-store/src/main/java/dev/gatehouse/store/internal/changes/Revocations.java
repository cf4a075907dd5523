package dev.gatehouse.store.internal.changes;

import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some entries have lost, to be taken from an older image. Nothing that they have gained is
 * given: together with older entries, it could allow what no state of the tables ever did.
 *
 * @param deleted those of the entries whose own row was deleted, though their id may be back
 * @param stored those of the entries that exist, as they are now
 */
record Revocations(IdsByTopic ids, IdsByTopic deleted, MemoryImage stored) {
  MemoryImage takeFrom(MemoryImage older) {
    MemoryImage.Builder edits = older.edit();
    Directory was = older.directory();
    Directory is = stored.directory();
    narrow(
        Topic.USER,
        was::account,
        is::account,
        Revocations::common,
        edits::putAccount,
        edits::removeAccount);
    narrow(
        Topic.GROUP,
        was::group,
        is::group,
        Revocations::common,
        edits::putGroup,
        edits::removeGroup);
    narrow(Topic.ROLE, was::role, is::role, Revocations::common, edits::putRole, edits::removeRole);
    narrow(
        Topic.FUNCTION,
        was::function,
        is::function,
        (old, now) -> old,
        edits::putFunction,
        edits::removeFunction);
    narrow(
        Topic.RESOURCE,
        older.resources()::node,
        stored.resources()::node,
        Revocations::common,
        edits::putResource,
        edits::removeResource);
    replaced(older, Topic.USER).forEach(edits::removeAccount);
    replaced(older, Topic.GROUP).forEach(edits::removeGroup);
    replaced(older, Topic.ROLE).forEach(edits::removeRole);
    return edits.build();
  }

  /** The removed entries whose id has gone to another name, which must not bring them back. */
  private Stream<String> replaced(MemoryImage older, Topic topic) {
    return deleted.of(topic).stream()
        .filter(
            id -> {
              String old = HolderRows.nameIn(older, topic, id);
              String now = HolderRows.nameIn(stored, topic, id);
              return old != null && now != null && !Names.fold(old).equals(Names.fold(now));
            });
  }

  private <T> void narrow(
      Topic topic,
      Function<String, @Nullable T> was,
      Function<String, @Nullable T> is,
      BinaryOperator<T> common,
      Consumer<T> put,
      Consumer<String> remove) {
    for (String id : ids.of(topic)) {
      T old = was.apply(id);
      T now = is.apply(id);
      if (old != null && now == null) {
        remove.accept(id);
      } else if (old != null && now != null && !old.equals(now)) {
        put.accept(common.apply(old, now));
      }
    }
  }

  private static Account common(Account old, Account now) {
    User user = old.user();
    return new Account(
        new User(
            user.id(),
            user.name(),
            user.alias(),
            user.description(),
            user.enabled() && now.user().enabled() && !moved(user, now.user()),
            user.extended(),
            inBoth(user.groupIds(), now.user().groupIds()),
            inBoth(user.roleIds(), now.user().roleIds())),
        ifSame(old.password(), now.password()));
  }

  /**
   * Whether the user both lost and gained a group or role. With neither, they could pass a strategy
   * that denies the holders of each, so they are denied everything for now.
   */
  private static boolean moved(User old, User now) {
    return !hasAllLinksOf(old, now) && !hasAllLinksOf(now, old);
  }

  private static boolean hasAllLinksOf(User user, User other) {
    return user.groupIds().containsAll(other.groupIds())
        && user.roleIds().containsAll(other.roleIds());
  }

  private static Group common(Group old, Group now) {
    List<String> kept = inBoth(roleIds(old), roleIds(now));
    return new Group(
        old.id(),
        ifSame(old.parentId(), now.parentId()),
        old.name(),
        old.alias(),
        old.description(),
        old.code(),
        LinkOrder.roles(
            Stream.concat(old.roles().stream(), now.roles().stream())
                .filter(link -> kept.contains(link.roleId()))
                .toList()));
  }

  private static Role common(Role old, Role now) {
    return LinkOrder.withFunctions(old, inBoth(old.functionIds(), now.functionIds()));
  }

  private static ResourceNode common(ResourceNode old, ResourceNode now) {
    return new ResourceNode(
        old.id(),
        old.parentId(),
        old.name(),
        old.type(),
        ifSame(old.ownerId(), now.ownerId()),
        old.inherits() && now.inherits() && Objects.equals(old.parentId(), now.parentId()),
        inBoth(old.grants(), now.grants()));
  }

  private static List<String> roleIds(Group group) {
    return group.roles().stream().map(RoleForGroup::roleId).toList();
  }

  private static <T> List<T> inBoth(List<T> old, List<T> now) {
    return old.stream().filter(now::contains).toList();
  }

  private static @Nullable String ifSame(@Nullable String old, @Nullable String now) {
    return Objects.equals(old, now) ? old : null;
  }
}
