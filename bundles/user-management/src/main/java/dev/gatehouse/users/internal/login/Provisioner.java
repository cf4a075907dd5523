package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Names;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.users.internal.directory.Values;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates and updates the accounts of people whom a pack vouches for. */
final class Provisioner {
  private static final Logger LOG = LoggerFactory.getLogger(Provisioner.class);
  private static final int MAX_LENGTH = 255;

  private final Store store;

  Provisioner(Store store) {
    this.store = store;
  }

  /** Brings the person's account up to date, and returns its id. */
  String provision(ExternalUser profile) throws Refused {
    requireStorable("source", profile.source());
    requireStorable("external id", profile.externalId());
    requireStorable("name", profile.name());
    Directory directory = store.snapshot().directory();
    Account wanted = wanted(directory, profile);
    if (wanted.equals(directory.account(wanted.user().id()))) {
      return wanted.user().id();
    }
    AtomicReference<Refused> refusal = new AtomicReference<>();
    Optional<String> id =
        store.write(
            transaction -> {
              try {
                return Optional.of(write(transaction, profile));
              } catch (Refused e) {
                refusal.set(e);
                return Optional.empty();
              }
            });
    return id.orElseThrow(refusal::get);
  }

  /** Decides again, as another login or a sync may have come first. */
  private static String write(Transaction transaction, ExternalUser profile) throws Refused {
    Directory directory = transaction.before().directory();
    Account wanted = wanted(directory, profile);
    User user = wanted.user();
    Account stored = directory.account(user.id());
    if (wanted.equals(stored)) {
      return user.id();
    }
    transaction.putAccount(wanted);
    if (stored == null) {
      Origin orphan = directory.origin(EntryKind.USER, profile.source(), profile.externalId());
      if (orphan != null) {
        transaction.removeOrigin(EntryKind.USER, orphan.id());
      }
      transaction.putOrigin(
          new Origin(EntryKind.USER, user.id(), profile.source(), profile.externalId(), false));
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
            + user.roleIds());
    return user.id();
  }

  private static Account wanted(Directory directory, ExternalUser profile) throws Refused {
    Origin origin = directory.origin(EntryKind.USER, profile.source(), profile.externalId());
    Account stored = origin == null ? null : directory.account(origin.id());
    User user =
        stored != null
            ? stored.user()
            : new User(
                UUID.randomUUID().toString(),
                profile.name(),
                null,
                null,
                true,
                null,
                List.of(Group.ROOT),
                List.of());
    if (user.id().equals(User.ADMIN) || Names.fold(profile.name().strip()).equals(User.ADMIN)) {
      throw new Refused("no pack may log anyone in as admin");
    }
    if (!user.enabled()) {
      throw new Refused("user " + user.name() + " is disabled");
    }
    for (String other : directory.idsNamed(EntryKind.USER, profile.name())) {
      if (!other.equals(user.id())) {
        Origin owner = directory.origin(EntryKind.USER, other);
        throw new Refused(
            "the name "
                + profile.name()
                + " from "
                + profile.source()
                + " belongs to "
                + (owner == null ? "a local user" : "another person from " + owner.source())
                + "; rename or delete user "
                + other);
      }
    }
    return new Account(
        new User(
            user.id(),
            profile.name(),
            profile.alias() == null ? user.alias() : alias(profile.alias()),
            user.description(),
            true,
            extended(user, profile),
            groups(directory, profile, user.groupIds()),
            roles(directory, profile, user.roleIds())),
        stored == null ? null : stored.password());
  }

  private static @Nullable String extended(User user, ExternalUser profile) throws Refused {
    Attributes change = profile.attributes();
    String merged;
    try {
      merged = change == null ? user.extended() : change.mergeInto(user.extended());
    } catch (GatehouseException e) {
      // Such a user has no attributes at all, so none that is out of date can open a door.
      LOG.warn(
          "User {} logs in without attributes: {}", Refused.printable(user.id()), e.getMessage());
      return user.extended();
    }
    if (merged != null
        && merged.length() > Values.MAX_EXTENDED_LENGTH
        && !merged.equals(user.extended())) {
      throw new Refused(
          "the attributes of "
              + profile.name()
              + " take more than "
              + Values.MAX_EXTENDED_LENGTH
              + " characters");
    }
    return merged;
  }

  private static List<String> groups(
      Directory directory, ExternalUser profile, List<String> stored) {
    if (profile.groupIds() == null) {
      return stored;
    }
    // The root group alone only stands for "no group", so it gives way to a real one.
    List<String> real = stored.equals(List.of(Group.ROOT)) ? List.of() : stored;
    List<String> ids =
        merge(
            real, profile.groupIds(), profile.managedGroupIds(), id -> directory.group(id) != null);
    return ids.isEmpty() ? List.of(Group.ROOT) : ids;
  }

  private static List<String> roles(
      Directory directory, ExternalUser profile, List<String> stored) {
    return profile.roleIds() == null
        ? stored
        : merge(
            stored, profile.roleIds(), profile.managedRoleIds(), id -> directory.role(id) != null);
  }

  /** Stored ids keep their order, so that the same ids in another order are no change. */
  private static List<String> merge(
      List<String> stored,
      List<String> given,
      @Nullable List<String> managed,
      Predicate<String> exists) {
    Set<String> wanted =
        given.stream().filter(exists).collect(Collectors.toCollection(LinkedHashSet::new));
    Stream<String> kept =
        stored.stream()
            .filter(id -> wanted.contains(id) || (managed != null && !managed.contains(id)));
    return Stream.concat(kept, wanted.stream()).distinct().toList();
  }

  /**
   * An alias is only for display, so an odd one is tidied rather than costing someone the login.
   */
  private static @Nullable String alias(String given) {
    String alias = given.replaceAll("[\\p{Cc}\\p{Cs}]", " ").strip();
    if (alias.length() > MAX_LENGTH) {
      alias =
          alias.substring(
              0,
              Character.isHighSurrogate(alias.charAt(MAX_LENGTH - 1))
                  ? MAX_LENGTH - 1
                  : MAX_LENGTH);
    }
    return alias.isEmpty() ? null : alias;
  }

  private static void requireStorable(String what, String value) throws Refused {
    if (value.isBlank() || value.length() > MAX_LENGTH || !value.matches("[^\\p{Cc}\\p{Cs}]*")) {
      throw new Refused(
          "the pack gave a " + what + " that is not 1 to " + MAX_LENGTH + " printable characters");
    }
  }
}
