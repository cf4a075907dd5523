package dev.gatehouse.catalog.internal;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.ResourceService;
import dev.gatehouse.catalog.internal.decision.CheckService;
import dev.gatehouse.catalog.internal.decision.RecentChecks;
import dev.gatehouse.catalog.internal.tree.ResourceManager;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.extensions.PinnedStrategy;
import dev.gatehouse.extensions.Strategies;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.internal.MetricRegistry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/** The catalog over a real image, with the database and the pack runtime left out. */
public final class Rig {
  public static final String PACK = "com.mycomp.Policy";

  public final List<String> audit = new ArrayList<>();
  public final Metrics metrics = new MetricRegistry();
  public final AtomicInteger strategyCalls = new AtomicInteger();
  public volatile MemoryImage image = MemoryImage.empty();

  /** Null for the built-in rules. */
  public volatile IResourcePermissionAuthorization strategy;

  /** Whether a class is chosen that no pack has. */
  public volatile boolean strategyMissing;

  /** What a search is told of the deadline. No call is ended by it. */
  public volatile Duration deadline = Duration.ofHours(1);

  /** Whether a write holds the writers' lock. */
  public volatile boolean writing;

  public final Store store =
      standIn(
          Store.class,
          (self, method, args) ->
              switch (method.getName()) {
                case "snapshot" -> image;
                case "write" -> write(args[0]);
                default -> InvocationHandler.invokeDefault(self, method, args);
              });

  public final Strategies strategies =
      standIn(
          Strategies.class,
          (self, method, args) ->
              switch (method.getName()) {
                case "isBuiltIn" -> strategy == null && !strategyMissing;
                case "submit" -> InvocationHandler.invokeDefault(self, method, args);
                case "identity" -> System.identityHashCode(strategy);
                case "pin" -> pin();
                default -> call(args[1]);
              });

  public final Checks checks =
      new CheckService(
          store, strategies, (s, u, r, p, c, verdict) -> {}, new RecentChecks(), metrics);
  public final ResourceService resources = new ResourceManager(store, strategies, metrics);

  /** Starts with the root, and the roles ADMINS and staff. */
  public Rig() {
    role(Role.ADMINS);
    role("staff");
    edit(
        it ->
            it.putResource(
                new ResourceNode(Resource.ROOT, null, "ROOT", "FOLDER", null, true, List.of())));
  }

  public static <T> T standIn(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  /** Calls a strategy as the pack runtime does, but for the deadline. */
  public static <R> Outcome<R> run(
      IResourcePermissionAuthorization strategy,
      ExtensionCall<IResourcePermissionAuthorization, R> call) {
    try {
      return new Outcome.Answered<>(PACK, Objects.requireNonNull(call.apply(strategy)));
    } catch (Exception e) {
      return new Outcome.Failed<>(PACK, PACK + " threw " + e);
    }
  }

  public static GatehouseException refused(ErrorCode code, Runnable action) {
    GatehouseException refusal = assertThrows(GatehouseException.class, action::run);
    assertEquals(refusal.getMessage(), code, refusal.code());
    return refusal;
  }

  public void edit(Consumer<Edits> change) {
    MemoryImage.Builder builder = image.edit();
    change.accept(builder);
    image = builder.build();
  }

  public void role(String id) {
    edit(it -> it.putRole(new Role(id, id, null, null, null, null, List.of())));
  }

  public void group(String id, String parentId, RoleForGroup... roles) {
    edit(it -> it.putGroup(new Group(id, parentId, id, null, null, null, List.of(roles))));
  }

  public Caller user(String id, String... roleIds) {
    return user(id, true, List.of(), List.of(roleIds));
  }

  public Caller user(String id, boolean enabled, List<String> groupIds, List<String> roleIds) {
    edit(
        it ->
            it.putAccount(
                new Account(new User(id, id, null, null, enabled, null, groupIds, roleIds), null)));
    return Caller.login(id, id);
  }

  /** Creates a resource named like its id. */
  public void resource(String id, String parentId, Grant... grants) {
    resources.create(
        Caller.OPERATOR, NewResource.of(id, parentId, id, null).withGrants(List.of(grants)));
  }

  /** A version is retired as soon as another strategy is set. */
  private Outcome<PinnedStrategy<?>> pin() {
    IResourcePermissionAuthorization pinned = strategy;
    if (strategyMissing) {
      return new Outcome.Failed<>(PACK, "No pack has " + PACK);
    }
    if (pinned == null) {
      return new Outcome.BuiltIn<>();
    }
    Extension<?> version =
        standIn(
            Extension.class,
            (self, method, args) ->
                method.getName().equals("isRetired") ? strategy != pinned : call(args[2]));
    return new Outcome.Answered<>(
        PACK, new PinnedStrategy<>(version, "policy", "1.2.3", "abc", deadline));
  }

  @SuppressWarnings("unchecked")
  private Outcome<Object> call(Object call) {
    strategyCalls.incrementAndGet();
    return strategyMissing
        ? new Outcome.Failed<>(PACK, "No pack has " + PACK)
        : run(strategy, (ExtensionCall<IResourcePermissionAuthorization, Object>) call);
  }

  @SuppressWarnings("unchecked")
  private Object write(Object work) {
    MemoryImage.Builder builder = image.edit();
    List<String> events = new ArrayList<>();
    Transaction transaction =
        standIn(
            Transaction.class,
            (self, method, args) ->
                switch (method.getName()) {
                  case "before" -> image;
                  case "after" -> builder.build();
                  case "audit" ->
                      events.add(
                          ((Caller) args[0]).name()
                              + " "
                              + args[1]
                              + " "
                              + args[2]
                              + ": "
                              + args[3]);
                  default -> method.invoke(builder, args);
                });
    Object result;
    writing = true;
    try {
      result = ((Function<Transaction, Object>) work).apply(transaction);
    } finally {
      writing = false;
    }
    image = builder.build();
    audit.addAll(events);
    return result;
  }
}
