package dev.gatehouse.store.internal.changes;

import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Entries that have changed since an older image. Mixed with older entries they make a state that
 * the tables never had, in which even a loss can make a strategy allow more. So they are kept
 * beside the image, as its {@link Snapshot#pending}, and serve only to deny.
 *
 * @param deleted those of the entries whose own row was deleted, though their id may be back
 * @param stored those of the entries that exist, as they are now
 */
public record Revocations(IdsByTopic ids, IdsByTopic deleted, MemoryImage stored) {
  /** The older image, without the rights and passwords that these changes end. */
  public MemoryImage takeFrom(MemoryImage older) {
    MemoryImage pending = applyTo(older);
    MemoryImage.Builder served = older.edit();
    for (String id : ids.of(Topic.USER)) {
      Account old = older.directory().account(id);
      Account now = pending.directory().account(id);
      // No strategy can read a password.
      if (old != null && now != null && !Objects.equals(old.password(), now.password())) {
        served.putAccount(new Account(old.user(), null));
      }
    }
    return served.build().withPending(pending);
  }

  private MemoryImage applyTo(MemoryImage older) {
    MemoryImage.Builder edits = older.edit();
    Directory was = older.directory();
    Directory is = stored.directory();
    copy(Topic.USER, was::account, is::account, edits::putAccount, edits::removeAccount);
    copy(Topic.GROUP, was::group, is::group, edits::putGroup, edits::removeGroup);
    copy(Topic.ROLE, was::role, is::role, edits::putRole, edits::removeRole);
    copy(Topic.FUNCTION, was::function, is::function, edits::putFunction, edits::removeFunction);
    copy(
        Topic.RESOURCE,
        older.resources()::node,
        stored.resources()::node,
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

  private <T> void copy(
      Topic topic,
      Function<String, @Nullable T> was,
      Function<String, @Nullable T> is,
      Consumer<T> put,
      Consumer<String> remove) {
    for (String id : ids.of(topic)) {
      T old = was.apply(id);
      T now = is.apply(id);
      if (old != null && now == null) {
        remove.accept(id);
      } else if (now != null && !now.equals(old)) {
        put.accept(now);
      }
    }
  }
}
