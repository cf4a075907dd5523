package dev.gatehouse.store.internal.rows;

import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user, with its group and role links. */
final class UserMapping implements EntryMapping<Account> {
  private static final int ENABLED = 4;
  private static final int PASSWORD = 6;

  @Override
  public MirroredTable table() {
    return MirroredTable.USER;
  }

  @Override
  public List<MirroredTable> parts() {
    return List.of(MirroredTable.USER_GROUP, MirroredTable.USER_ROLE);
  }

  @Override
  public @Nullable Account find(Snapshot snapshot, String id) {
    return snapshot.directory().account(id);
  }

  @Override
  public Stream<String> ids(Snapshot snapshot) {
    return snapshot.directory().accounts().stream().map(account -> account.user().id());
  }

  @Override
  public void put(Edits edits, Account account) {
    edits.putAccount(account);
  }

  @Override
  public void putAll(MemoryImage.Builder edits, List<Account> accounts) {
    edits.putAccounts(accounts);
  }

  @Override
  public void remove(Edits edits, String id) {
    edits.removeAccount(id);
  }

  @Override
  public TextRow row(Account account) {
    User user = account.user();
    return new TextRow(
        user.id(),
        user.name(),
        user.alias(),
        user.description(),
        TextRow.flag(user.enabled()),
        user.extended(),
        account.password());
  }

  @Override
  public List<TextRow> rows(Account account, MirroredTable part) {
    User user = account.user();
    List<TextRow> rows = new ArrayList<>(2);
    if (part == MirroredTable.USER_ROLE) {
      user.roleIds().forEach(roleId -> rows.add(new TextRow(user.id(), roleId)));
    } else {
      user.groupIds()
          .forEach(id -> rows.add(new TextRow(user.id(), id, TextRow.flag(rows.isEmpty()))));
    }
    return rows;
  }

  @Override
  public Account entry(TextRow row, Function<MirroredTable, Links> parts) {
    Links memberships = parts.apply(MirroredTable.USER_GROUP);
    List<String> groupIds = memberships.targets();
    if (groupIds.size() > 1) {
      List<String> defaults =
          EntryMapping.targets(memberships.rows().stream().filter(link -> link.isSet(2)).toList());
      if (!defaults.isEmpty()) {
        groupIds = LinkOrder.firstThenSorted(defaults.get(0), groupIds);
      }
    }
    // Texts that are the same are kept once.
    String id = row.text(0);
    String name = id.equals(row.text(1)) ? id : row.text(1);
    return new Account(
        new User(
            id,
            name,
            name.equals(row.get(2)) ? name : row.get(2),
            row.get(3),
            row.isSet(ENABLED),
            row.get(5),
            groupIds,
            parts.apply(MirroredTable.USER_ROLE).targets()),
        row.get(PASSWORD));
  }

  @Override
  public TextRow disarmed(TextRow row) {
    return row.with(ENABLED, "0").with(PASSWORD, null);
  }
}
