package dev.gatehouse.users.internal.directory;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Owned;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.DraftEntries.Edit;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One source's entries as a draft would leave them. */
class OwnedEntries implements SourceView {
  private final DirectoryDraft draft;
  private final String source;

  OwnedEntries(DirectoryDraft draft, String source) {
    this.draft = draft;
    this.source = source;
  }

  @Override
  public final @Nullable Owned<User> user(String id) {
    Account account = draft.users().get(id);
    return account == null ? null : owned(account.user(), origin(EntryKind.USER, id));
  }

  @Override
  public final @Nullable Owned<Group> group(String id) {
    Group group = draft.groups().get(id);
    return group == null ? null : owned(group, origin(EntryKind.GROUP, id));
  }

  @Override
  public final List<String> ids(EntryKind kind) {
    return select(
        kind,
        draft.base().origins().stream().filter(origin -> origin.kind() == kind).map(Origin::id),
        origin -> true);
  }

  @Override
  public final List<String> idsByName(EntryKind kind, String name) {
    String folded = Names.fold(name);
    return select(
        kind,
        draft.base().idsNamed(kind, name).stream(),
        origin -> folded.equals(Names.fold(String.valueOf(draft.nameOf(kind, origin.id())))));
  }

  @Override
  public final List<String> idsByExternalId(EntryKind kind, String externalId) {
    return select(
        kind,
        draft.base().origins(kind, source, externalId).stream().map(Origin::id),
        origin -> !externalId.isEmpty() && origin.externalId().equals(externalId));
  }

  @Override
  public final List<String> memberIds(String groupId) {
    if (origin(EntryKind.GROUP, groupId) == null) {
      return List.of();
    }
    return select(
        EntryKind.USER,
        draft.base().memberIds(groupId).stream(),
        origin -> {
          Account account = draft.users().get(origin.id());
          return account != null && account.user().groupIds().contains(groupId);
        });
  }

  /** Null unless the entry exists and is this source's. No stray row makes a built-in one so. */
  final @Nullable Origin origin(EntryKind kind, String id) {
    Origin origin = draft.origin(kind, id);
    boolean builtIn = id.equals(kind == EntryKind.USER ? User.ADMIN : Group.ROOT);
    return origin == null
            || builtIn
            || kind == EntryKind.ROLE
            || !origin.source().equals(source)
            || draft.nameOf(kind, id) == null
        ? null
        : origin;
  }

  /** An index knows only what is stored, so all that the draft touched is tried too. */
  private List<String> select(EntryKind kind, Stream<String> stored, Predicate<Origin> wanted) {
    DraftEntries<?> layer = kind == EntryKind.USER ? draft.users() : draft.groups();
    Stream<String> touched =
        Stream.concat(
            layer.edits().stream().map(Edit::id), draft.origins().stream().map(Origin::id));
    return Stream.concat(stored, touched)
        .filter(
            id -> {
              Origin origin = origin(kind, id);
              return origin != null && wanted.test(origin);
            })
        .sorted()
        .distinct()
        .toList();
  }

  private static <T> @Nullable Owned<T> owned(T entry, @Nullable Origin origin) {
    return origin == null
        ? null
        : new Owned<>(
            entry, origin.externalId().isEmpty() ? null : origin.externalId(), origin.data());
  }
}
