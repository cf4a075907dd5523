package dev.gatehouse.users.internal.directory;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestStore;
import dev.gatehouse.users.EscalationGuard;
import dev.gatehouse.users.internal.plan.DirectoryPlanner;
import dev.gatehouse.users.plan.Planner;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The directory's services on a real store. */
public final class Rig {
  public final Store store;
  public final TestDatabase database;
  public final CheapPasswords passwords;
  public final UserManagerService operator;
  public final Planner planner;
  final DirectoryServices services;
  final EscalationGuard powers = new StrongerUserCheck(Rig::firstNotHeld);
  private final AuditLog audit;
  private final TokenStore tokens;
  private final SharedState state;
  private final Snapshot seeded;
  private final AtomicInteger hashesInTransactions = new AtomicInteger();

  Rig(TestStore node) {
    store = node.store();
    audit = node.audit();
    tokens = node.tokens();
    state = node.state();
    database = node.database();
    WatchedStore watched = new WatchedStore(store);
    passwords =
        new CheapPasswords(() -> hashesInTransactions.addAndGet(watched.isWriting() ? 1 : 0));
    services = new DirectoryServices(watched.proxy(), Rig::firstNotHeld, passwords, null);
    planner = new DirectoryPlanner(watched.proxy(), Rig::firstNotHeld, passwords, state);
    operator = services.as(Caller.OPERATOR);
    seeded = store.snapshot();
  }

  public static GatehouseException refused(ErrorCode code, Runnable operation) {
    GatehouseException refusal = assertThrows(GatehouseException.class, operation::run);
    assertEquals(refusal.getMessage(), code, refusal.code());
    return refusal;
  }

  public static Caller caller(String userId) {
    return Caller.login(userId, userId);
  }

  public UserManagerService as(String userId) {
    return services.as(caller(userId));
  }

  public Directory directory() {
    return store.snapshot().directory();
  }

  public User user(String id) {
    return directory().account(id).user();
  }

  public void role(String id, String... functionIds) {
    operator.addRole(NewRole.named(id).withId(id).withFunctionIds(List.of(functionIds)));
  }

  public void group(String id, String parentId, RoleForGroup... roles) {
    operator.addDepartment(
        NewGroup.named(id).withId(id).withParentId(parentId).withRoles(List.of(roles)));
  }

  public void member(String id, String groupId, String... roleIds) {
    operator.addUser(
        NewUser.named(id).withId(id).withGroupIds(List.of(groupId)).withRoleIds(List.of(roleIds)));
  }

  void resource(String id, String ownerId, Grant... grants) {
    store.run(
        transaction ->
            transaction.putResource(
                new ResourceNode(id, "ROOT", id, "REPORT", ownerId, true, List.of(grants))));
  }

  /** Stores a login, and tells whether it still exists. */
  public BooleanSupplier logIn(String userId) {
    String id = UUID.randomUUID().toString();
    tokens.add(
        new Token(
            id,
            id,
            Token.Kind.LOGIN,
            userId,
            null,
            null,
            Instant.now(),
            Instant.now().plusSeconds(3600)));
    return () -> tokens.find(id) != null;
  }

  public AuditLog.Event lastEvent() {
    return audit
        .search(new AuditLog.Filter(null, null, null, null, null), new PageRequest(null, 1))
        .items()
        .get(0);
  }

  public int hashesInTransactions() {
    return hashesInTransactions.get();
  }

  /** Everything stored, without the order that a database does not keep. */
  public Set<String> contents() {
    Directory directory = directory();
    Set<String> lines = new TreeSet<>();
    for (Account account : directory.accounts()) {
      User user = account.user();
      lines.add(
          Arrays.asList(
                  user.id(),
                  user.name(),
                  user.alias(),
                  user.description(),
                  user.enabled(),
                  user.extended(),
                  account.password(),
                  user.groupIds().stream().findFirst(),
                  sorted(user.groupIds()),
                  sorted(user.roleIds()))
              .toString());
    }
    directory
        .groups()
        .forEach(group -> lines.add(LinkOrder.withRoles(group, List.of()) + sorted(group.roles())));
    directory
        .roles()
        .forEach(
            role ->
                lines.add(LinkOrder.withFunctions(role, List.of()) + sorted(role.functionIds())));
    directory.functions().forEach(function -> lines.add(function.toString()));
    directory.origins().forEach(origin -> lines.add(origin.toString()));
    return lines;
  }

  /** Puts back what a first start seeds. */
  public void reset() {
    hashesInTransactions.set(0);
    state
        .list("source-links", "")
        .forEach(document -> state.delete("source-links", document.key()));
    store.run(
        transaction -> {
          Directory now = transaction.before().directory();
          Directory seed = seeded.directory();
          restore(
              transaction.before().resources().nodes(),
              ResourceNode::id,
              seeded.resources()::node,
              transaction::putResource,
              transaction::removeResource);
          restore(
              now.accounts(),
              account -> account.user().id(),
              seed::account,
              transaction::putAccount,
              transaction::removeAccount);
          restore(
              now.groups(),
              Group::id,
              seed::group,
              transaction::putGroup,
              transaction::removeGroup);
          restore(now.roles(), Role::id, seed::role, transaction::putRole, transaction::removeRole);
          restore(
              now.functions(),
              FunctionNode::id,
              seed::function,
              transaction::putFunction,
              transaction::removeFunction);
        });
  }

  private static <T> void restore(
      Collection<T> entries,
      Function<T, String> id,
      Function<String, T> seed,
      Consumer<T> put,
      Consumer<String> remove) {
    entries.stream()
        .map(id)
        .forEach(
            each ->
                Optional.ofNullable(seed.apply(each))
                    .ifPresentOrElse(put, () -> remove.accept(each)));
  }

  private static String sorted(List<?> items) {
    return items.stream().map(Object::toString).sorted().toList().toString();
  }

  /** Stands in for the catalog, a sibling bundle; the whole-process tests use the real one. */
  private static String firstNotHeld(
      Snapshot snapshot, Principal holder, Grantee kind, String id, boolean descendingOnly) {
    for (ResourceNode node : snapshot.resources().nodes()) {
      Stream<Permission> owned =
          kind == Grantee.USER && id.equals(node.ownerId())
              ? Stream.of(Permission.GRANT)
              : Stream.empty();
      Stream<Permission> granted =
          node.grants().stream()
              .filter(
                  grant ->
                      grant.to() == kind
                          && id.equals(grant.id())
                          && (grant.descend() || !descendingOnly))
              .map(Grant::permission);
      if (Stream.concat(owned, granted)
          .anyMatch(permission -> !snapshot.resources().gives(holder, node.id(), permission))) {
        return "a right on " + node.id();
      }
    }
    return null;
  }
}
