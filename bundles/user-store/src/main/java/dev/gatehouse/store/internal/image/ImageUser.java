package dev.gatehouse.store.internal.image;

import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import org.jspecify.annotations.Nullable;

/** A stored user, with the keys last derived for it. */
final class ImageUser extends Keyed {
  final Account account;
  final long key;
  final String foldedName;
  private @Nullable EffectiveKeys effectiveKeys;

  ImageUser(Account account, long key) {
    super(account.user().id());
    this.account = account;
    this.key = key;
    foldedName = Names.fold(account.user().name());
  }

  /** How the user stands to a place among the {@link SortedUsers}. */
  int compareTo(String otherName, String otherId) {
    int byName = foldedName.compareTo(otherName);
    return byName != 0 ? byName : id.compareTo(otherId);
  }

  EffectiveKeys keysIn(Organisation organisation) {
    EffectiveKeys known = effectiveKeys;
    if (known == null || known.organisation != organisation) {
      known = new EffectiveKeys(account.user(), key, organisation);
      effectiveKeys = known;
    }
    return known;
  }
}
