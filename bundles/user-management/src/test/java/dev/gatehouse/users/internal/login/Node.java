package dev.gatehouse.users.internal.login;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.testing.TestStore;
import dev.gatehouse.users.login.Logins;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The login services of one node, on a real store. */
final class Node implements AutoCloseable {
  static final String ROLE = "staff";

  /** A clock that a test can put forward. */
  static final class FastClock extends Clock {
    volatile Duration ahead = Duration.ZERO;

    @Override
    public Instant instant() {
      return Instant.now().plus(ahead);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      throw new UnsupportedOperationException();
    }
  }

  final FastClock clock = new FastClock();
  final ScriptedStrategies pack = new ScriptedStrategies();
  final Store store;
  final PasswordHasher passwords;
  final LoginService logins;
  final TokenIssuer issuer;
  final AdminAccount admin;

  Node(TestStore on) {
    on.with("login.failure-delay", "1ms");
    store = on.store();
    passwords = new PasswordHasher(on.host(), on.metrics());
    logins =
        new LoginService(
            on.host().settings(),
            store,
            on.tokens(),
            on.audit(),
            new Authenticator(store, pack, passwords, new ReenablingRules(store)),
            on.metrics(),
            clock);
    issuer =
        new TokenIssuer(store, on.tokens(), (snapshot, caller, userId) -> {}, on.audit(), clock);
    admin = new AdminAccount(store, passwords, logins::forgiveFailures);
    store.run(
        transaction ->
            transaction.putRole(new Role(ROLE, ROLE, null, null, Group.ROOT, null, List.of())));
  }

  /** Adds an enabled user with a role, and returns its id, which is also its name. */
  String user(String storedPassword) {
    String id = "u" + UUID.randomUUID();
    store.run(
        transaction ->
            transaction.putAccount(
                new Account(
                    new User(id, id, null, null, true, null, List.of(Group.ROOT), List.of(ROLE)),
                    storedPassword)));
    return id;
  }

  Account account(String id) {
    return store.snapshot().directory().account(id);
  }

  Logins.Login logIn(String name, String password) {
    return logins.logIn(name, password.toCharArray(), "127.0.0.1");
  }

  boolean knows(String token) {
    try {
      return logins.identify(token).userId() != null;
    } catch (GatehouseException e) {
      assertEquals(ErrorCode.UNAUTHENTICATED, e.code());
      return false;
    }
  }

  @Override
  public void close() {
    logins.stop();
  }

  static GatehouseException refused(ErrorCode code, Runnable work) {
    GatehouseException refusal = assertThrows(GatehouseException.class, work::run);
    assertEquals(refusal.getMessage(), code, refusal.code());
    return refusal;
  }

  static <T> List<T> atOnce(List<Supplier<T>> tasks) {
    List<CompletableFuture<T>> running =
        tasks.stream()
            .map(task -> CompletableFuture.supplyAsync(task, work -> new Thread(work).start()))
            .toList();
    return running.stream().map(CompletableFuture::join).toList();
  }
}
