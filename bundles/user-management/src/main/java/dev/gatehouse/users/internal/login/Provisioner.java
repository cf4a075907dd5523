package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.auth.AccountPolicy;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.DatedProfile;
import dev.gatehouse.store.DatedProfile.Age;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Transaction;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Creates and updates the accounts of people whom a pack vouches for. */
final class Provisioner {

  private final Store store;

  Provisioner(Store store) {
    this.store = store;
  }

  /** Brings the person's account up to date, and returns its id. */
  String provision(ExternalUser profile) throws LoginRefusedException {
    return provision(profile, false);
  }

  /**
   * As above.
   *
   * @param confirmed whether the source has just said that the account is enabled, which ends a
   *     suspension by that source
   */
  String provision(ExternalUser profile, boolean confirmed) throws LoginRefusedException {
    // What a dated profile says is not news, and one that owns no account changes only its links.
    boolean resume =
        confirmed && profile.statedAt() == null && profile.policy() == AccountPolicy.OWN;
    requireStorable("source", profile.source());
    requireStorable("external id", profile.externalId());
    requireStorable("name", profile.name());
    Instant statedAt = profile.statedAt();
    DatedProfile dated =
        statedAt == null
            ? null
            : new DatedProfile(profile.source(), profile.externalId(), profile.name(), statedAt);
    if (dated != null) {
      store.note(dated);
    }
    Directory directory = store.snapshot().directory();
    Account stored = accountOf(directory, profile, resume);
    try {
      if (stored != null
          && !isToClaim(directory, stored, profile)
          && ProfileMerge.wanted(directory, profile, stored).equals(stored)) {
        return stored.user().id();
      }
    } catch (LoginRefusedException e) {
      // An outdated token may still carry a name that has since gone to someone else.
      if (dated == null) {
        throw e;
      }
    }
    AtomicReference<LoginRefusedException> refusal = new AtomicReference<>();
    Optional<String> id =
        store.write(
            transaction -> {
              try {
                return Optional.of(write(transaction, profile, dated, resume));
              } catch (LoginRefusedException e) {
                refusal.set(e);
                return Optional.empty();
              }
            });
    return id.orElseThrow(refusal::get);
  }

  /** Decides again, as another login or a sync may have come first. */
  private static String write(
      Transaction transaction, ExternalUser profile, @Nullable DatedProfile dated, boolean resume)
      throws LoginRefusedException {
    Directory directory = transaction.before().directory();
    Account stored = accountOf(directory, profile, resume);
    Age age =
        dated == null
            ? Age.CURRENT
            : transaction.dateBy(dated, stored == null ? null : stored.user().id());
    Account wanted =
        age == Age.CURRENT
            ? ProfileMerge.wanted(directory, profile, stored)
            : ProfileMerge.late(directory, profile, stored, age);
    User user = wanted.user();
    boolean claims = age == Age.CURRENT && stored != null && isToClaim(directory, stored, profile);
    if (wanted.equals(stored) && !claims) {
      return user.id();
    }
    transaction.putAccount(wanted);
    boolean resumed = stored != null && !stored.user().enabled();
    Origin origin = directory.origin(EntryKind.USER, user.id());
    if (origin == null) {
      for (Origin orphan :
          directory.origins(EntryKind.USER, profile.source(), profile.externalId())) {
        transaction.removeOrigin(EntryKind.USER, orphan.id());
      }
      transaction.putOrigin(
          new Origin(EntryKind.USER, user.id(), profile.source(), profile.externalId(), false));
    } else if (resumed || claims) {
      transaction.putOrigin(origin.withExternalId(profile.externalId()).withSuspended(false));
    }
    transaction.audit(
        Caller.system("login"),
        stored == null ? "user.create" : "user.update",
        user.id(),
        "From "
            + profile.source()
            + ": name "
            + user.name()
            + ", groups "
            + user.groupIds()
            + ", roles "
            + user.roleIds()
            + (resumed ? ", enabled again" : ""));
    return user.id();
  }

  /** The person's account, or null if this login is to create it. */
  private static @Nullable Account accountOf(
      Directory directory, ExternalUser profile, boolean resume) throws LoginRefusedException {
    Origin origin =
        profile.policy() == AccountPolicy.EXISTING_BY_NAME
            ? originNamed(directory, profile)
            : originIdentified(directory, profile);
    Account stored = origin == null ? null : directory.account(origin.id());
    if (Names.fold(profile.name().strip()).equals(User.ADMIN)
        || (stored != null && stored.user().id().equals(User.ADMIN))) {
      throw new LoginRefusedException("no pack may log anyone in as admin");
    }
    if (stored == null
        && profile.policy() != AccountPolicy.OWN
        && profile.policy() != AccountPolicy.SHARED) {
      throw new LoginRefusedException(
          "the source %s has no account for %s (id %s), and this login creates none"
              .formatted(profile.source(), profile.name(), profile.externalId()));
    }
    if (stored != null
        && !stored.user().enabled()
        && !(resume && origin != null && origin.suspended())) {
      throw new LoginRefusedException("user " + stored.user().name() + " is disabled");
    }
    return stored;
  }

  private static @Nullable Origin originIdentified(Directory directory, ExternalUser profile)
      throws LoginRefusedException {
    List<Origin> live =
        directory.origins(EntryKind.USER, profile.source(), profile.externalId()).stream()
            .filter(origin -> directory.account(origin.id()) != null)
            .toList();
    if (live.size() == 1) {
      return live.get(0);
    }
    Origin named = originNamed(directory, profile);
    if (live.isEmpty()) {
      return named != null && named.externalId().isEmpty() ? named : null;
    }
    if (named == null || !live.contains(named)) {
      throw new LoginRefusedException(
          "the source %s gives the id %s to several users, and none is named %s"
              .formatted(profile.source(), profile.externalId(), profile.name()));
    }
    return named;
  }

  /**
   * An account that its source gave no id is found by its name once, and by the id from then on.
   */
  private static boolean isToClaim(Directory directory, Account account, ExternalUser profile) {
    Origin origin = directory.origin(EntryKind.USER, account.user().id());
    return origin != null
        && origin.externalId().isEmpty()
        && profile.policy() != AccountPolicy.EXISTING_BY_NAME;
  }

  private static @Nullable Origin originNamed(Directory directory, ExternalUser profile) {
    Set<String> ids = directory.idsNamed(EntryKind.USER, profile.name());
    Origin origin =
        ids.size() == 1 ? directory.origin(EntryKind.USER, ids.iterator().next()) : null;
    return origin != null && origin.source().equals(profile.source()) ? origin : null;
  }

  private static void requireStorable(String what, String value) throws LoginRefusedException {
    if (value.isBlank()
        || value.length() > ProfileMerge.MAX_LENGTH
        || !value.matches("[^\\p{Cc}\\p{Cs}]*")) {
      throw new LoginRefusedException(
          "the pack gave a "
              + what
              + " that is not 1 to "
              + ProfileMerge.MAX_LENGTH
              + " printable characters");
    }
  }
}
