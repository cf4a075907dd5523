package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.user;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.TestStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.function.ThrowingRunnable;

/** Small entries for tests, and ways to look at a store. */
final class Samples {
  private Samples() {}

  static Account user(String id, String... roleIds) {
    return user(id, null, List.of(Group.ROOT), List.of(roleIds));
  }

  static Account user(String id, String alias, List<String> groupIds, List<String> roleIds) {
    return new Account(
        new User(id, id, alias, null, true, null, groupIds, roleIds), "{noop}secret");
  }

  static Role role(String id, String... functionIds) {
    return new Role(id, id, null, null, Group.ROOT, null, List.of(functionIds));
  }

  static Group group(String id, String parentId, RoleForGroup... roles) {
    return new Group(id, parentId, id, null, null, null, List.of(roles));
  }

  static FunctionNode function(String id) {
    return new FunctionNode(id, null, id, null, null, null, false);
  }

  static ResourceNode report(String id, String ownerId, Grant... grants) {
    return new ResourceNode(id, "ROOT", id, "REPORT", ownerId, true, List.of(grants));
  }

  static Grant read(Grantee to, String id) {
    return new Grant(to, id, Permission.READ, false);
  }

  static Token token(String id, Token.Kind kind, String userId, Instant expires) {
    return new Token(
        id, "hash-" + id, kind, userId, null, null, Instant.ofEpochMilli(1000), expires);
  }

  static String insertUser(String id) {
    return "INSERT INTO t_user (c_userid, c_username, c_isenabled) VALUES ('%s', '%<s', '1')"
        .formatted(id);
  }

  static Directory directory(TestStore node) {
    return node.store().snapshot().directory();
  }

  static ResourceNode resource(TestStore node, String id) {
    return node.store().snapshot().resources().node(id);
  }

  /** Every entry that a node holds in memory. */
  static Set<Object> contents(TestStore node) {
    Snapshot snapshot = node.store().snapshot();
    Directory directory = snapshot.directory();
    return Stream.of(
            directory.accounts(),
            directory.groups(),
            directory.roles(),
            directory.functions(),
            directory.origins(),
            snapshot.resources().nodes())
        .flatMap(Collection::stream)
        .collect(Collectors.toSet());
  }

  /** What the doctor finds, each as its code and table. */
  static List<String> findings(TestStore node) {
    return node.store().inspect().stream().map(each -> each.code() + " " + each.table()).toList();
  }

  static ErrorCode refusal(ThrowingRunnable action) {
    return assertThrows(GatehouseException.class, action).code();
  }

  /** Waits for less than the 60 seconds after which a reconciliation would hide a missed change. */
  static void eventually(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(30)).pollInterval(Duration.ofMillis(10)).until(condition);
  }

  /** Runs tasks on a thread each, released at the same moment, and returns their results. */
  static <T> List<T> together(List<Callable<T>> tasks) throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    CyclicBarrier start = new CyclicBarrier(tasks.size());
    try {
      List<Future<T>> running = new ArrayList<>();
      for (Callable<T> task : tasks) {
        running.add(
            threads.submit(
                () -> {
                  start.await();
                  return task.call();
                }));
      }
      List<T> results = new ArrayList<>();
      for (Future<T> each : running) {
        results.add(each.get());
      }
      return results;
    } finally {
      threads.shutdown();
    }
  }
}
