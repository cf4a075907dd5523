package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.users.internal.directory.Violation.quoted;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceRights;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.users.internal.directory.GroupInheritance.Holding;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a caller who is no administrator holds in one snapshot. Each {@code lacks} method names
 * something the caller does not hold, or returns null. Answers are kept, so an import asks the
 * catalog once for each group.
 */
final class CallerRights {
  private final Snapshot snapshot;
  private final Principal principal;
  private final ResourceRights rights;
  private final GroupInheritance stored;
  private final Map<Holding, Optional<String>> holdings = new HashMap<>();
  private final Map<GroupInheritance, Map<String, Optional<String>>> memberships = new HashMap<>();

  private CallerRights(Snapshot snapshot, Principal principal, ResourceRights rights) {
    this.snapshot = snapshot;
    this.principal = principal;
    this.rights = rights;
    this.stored = GroupInheritance.of(snapshot.directory());
  }

  /**
   * The caller's holdings, or null for one who holds everything.
   *
   * @throws GatehouseException {@code FORBIDDEN} if the caller has lost access since being
   *     recognised
   */
  static @Nullable CallerRights of(Snapshot snapshot, Caller caller, ResourceRights rights) {
    if (caller.trusted()) {
      return null;
    }
    Principal principal =
        caller.userId() == null ? null : snapshot.directory().principal(caller.userId());
    if (principal == null || !principal.active()) {
      throw new GatehouseException(
          ErrorCode.FORBIDDEN, quoted(caller.name()) + " is disabled, deleted or without a role");
    }
    return principal.admin() ? null : new CallerRights(snapshot, principal, rights);
  }

  GroupInheritance storedLineages() {
    return stored;
  }

  boolean hasFunction(String functionId) {
    return principal.hasFunction(functionId);
  }

  /**
   * What makes a stored user stronger. Being disabled does not make them weaker: it is undone
   * easily.
   */
  @Nullable String lacksOfStored(String userId) {
    if (userId.equals(User.ADMIN) && !userId.equals(principal.id())) {
      return "the rights of the built-in admin";
    }
    Account account = snapshot.directory().account(userId);
    if (account == null) {
      return null;
    }
    String lacking =
        lacksOfRoles(
            EntryMerge.without(
                account.user().roleIds(), id -> snapshot.directory().role(id) == null));
    if (lacking == null) {
      lacking = lacksOfGroups(account.user().groupIds(), stored);
    }
    return lacking != null
        ? lacking
        : rights.firstNotHeld(snapshot, principal, Grantee.USER, userId, false);
  }

  @Nullable String lacksOfRoles(List<String> roleIds) {
    return lacks(roleIds.stream().map(id -> new Holding(Holding.Kind.ROLE, id)).toList());
  }

  @Nullable String lacksOfGroups(List<String> groupIds, GroupInheritance lineages) {
    Map<String, Optional<String>> known =
        memberships.computeIfAbsent(lineages, key -> new HashMap<>());
    return first(
        groupIds,
        groupId ->
            known.computeIfAbsent(
                groupId,
                id ->
                    Optional.ofNullable(lacks(lineages.heldByMembers(id)))
                        .map(what -> what + " (through group " + quoted(id) + ")")));
  }

  @Nullable String lacks(Collection<Holding> wanted) {
    return first(
        wanted,
        holding -> holdings.computeIfAbsent(holding, key -> Optional.ofNullable(lacks(key))));
  }

  private @Nullable String lacks(Holding holding) {
    if (holding.kind() == Holding.Kind.ROLE) {
      return principal.hasRole(holding.id()) ? null : "the role " + quoted(holding.id());
    }
    // A group that is being created starts without grants.
    return snapshot.directory().group(holding.id()) == null
        ? null
        : rights.firstNotHeld(
            snapshot,
            principal,
            Grantee.GROUP,
            holding.id(),
            holding.kind() == Holding.Kind.SUBTREE);
  }

  private static <T> @Nullable String first(
      Collection<T> items, Function<T, Optional<String>> lacking) {
    for (T item : items) {
      Optional<String> found = lacking.apply(item);
      if (found.isPresent()) {
        return found.get();
      }
    }
    return null;
  }
}
