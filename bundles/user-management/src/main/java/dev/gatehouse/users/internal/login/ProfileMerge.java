package dev.gatehouse.users.internal.login;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.AccountPolicy;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.DatedProfile.Age;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.internal.directory.FieldRules;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out what a login makes of an account. It writes nothing. */
final class ProfileMerge {
  static final int MAX_LENGTH = 255;

  private static final Logger LOG = LoggerFactory.getLogger(ProfileMerge.class);

  private ProfileMerge() {}

  /** What a token that is not known to be the latest word may make of the account. */
  static Account late(Directory directory, ExternalUser profile, @Nullable Account stored, Age age)
      throws LoginRefusedException {
    if (stored == null) {
      throw new LoginRefusedException(
          "the token of "
              + profile.name()
              + " is older than the deletion of their account, or than another token");
    }
    if (age == Age.OUTDATED) {
      return stored;
    }
    User user = stored.user();
    List<String> groups =
        groups(directory, profile, user.groupIds()).stream()
            .filter(user.groupIds()::contains)
            .toList();
    return LinkOrder.withLinks(
        stored,
        groups.isEmpty() ? List.of(Group.ROOT) : groups,
        roles(directory, profile, user.roleIds()).stream()
            .filter(user.roleIds()::contains)
            .toList());
  }

  static Account wanted(Directory directory, ExternalUser profile, @Nullable Account stored)
      throws LoginRefusedException {
    if (stored != null && (profile.policy() != AccountPolicy.OWN || isPushed(directory, stored))) {
      return LinkOrder.withLinks(
          stored,
          groups(directory, profile, stored.user().groupIds()),
          roles(directory, profile, stored.user().roleIds()));
    }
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
    for (String other : directory.idsNamed(EntryKind.USER, profile.name())) {
      if (!other.equals(user.id())) {
        Origin owner = directory.origin(EntryKind.USER, other);
        throw new LoginRefusedException(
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

  private static @Nullable String extended(User user, ExternalUser profile)
      throws LoginRefusedException {
    Attributes change = profile.attributes();
    String merged;
    try {
      merged = change == null ? user.extended() : change.mergeInto(user.extended());
    } catch (GatehouseException e) {
      // Such a user has no attributes at all, so none that is out of date can open a door.
      LOG.warn(
          "User {} logs in without attributes: {}",
          LoginRefusedException.printable(user.id()),
          e.getMessage());
      return user.extended();
    }
    if (merged != null
        && merged.length() > FieldRules.MAX_EXTENDED_LENGTH
        && !merged.equals(user.extended())) {
      throw new LoginRefusedException(
          "the attributes of "
              + profile.name()
              + " take more than "
              + FieldRules.MAX_EXTENDED_LENGTH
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

  /** A source that pushes its users, such as SCIM, keeps data with each and reads them back. */
  private static boolean isPushed(Directory directory, Account account) {
    Origin origin = directory.origin(EntryKind.USER, account.user().id());
    return origin != null && origin.data() != null;
  }
}
