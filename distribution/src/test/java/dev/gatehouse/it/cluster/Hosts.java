package dev.gatehouse.it.cluster;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.store.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Hosts on a database server, and what the tests of nodes and faults ask of them. */
public final class Hosts {
  public static final String PASSWORD = "a-sample-password";

  private Hosts() {}

  /** A host on this database, not yet started. */
  public static HostRule on(TestDatabase database) {
    return new HostRule()
        .setting("db.url", database.url())
        .setting("db.user", database.user())
        .setting("db.password", database.password());
  }

  /** Has the host reach MariaDB through MySQL's driver, from its {@code drivers/} folder. */
  public static HostRule withMySqlDriver(HostRule host, TestDatabase database) throws IOException {
    Files.copy(
        Installation.jarOf(com.mysql.cj.jdbc.Driver.class),
        Files.createDirectories(host.home().resolve("drivers")).resolve("mysql.jar"));
    return host.setting("db.url", mySqlUrl(database));
  }

  static String mySqlUrl(TestDatabase database) {
    return database
        .url()
        .replace("jdbc:mariadb:", "jdbc:mysql:")
        .replace("sslMode=disable", "sslMode=DISABLED");
  }

  /** Adds the role {@code staff} and the resource {@code report}, which that role may read. */
  public static void seed(Api api) {
    api.post("/roles", Map.of("id", "staff", "name", "Staff")).expect(201);
    Map<String, String> grant = Map.of("to", "ROLE", "id", "staff", "permission", "READ");
    api.post("/resources", Map.of("id", "report", "name", "Report", "grants", List.of(grant)))
        .expect(201);
  }

  /** Adds a user of the role {@code staff}, whose name is the id. */
  public static void addUser(Api api, String id) {
    api.post(
            "/users",
            Map.of(
                "id",
                id,
                "name",
                id,
                "password",
                PASSWORD,
                "enabled",
                true,
                "roleIds",
                List.of("staff")))
        .expect(201);
  }

  /** Asks whether the user may read {@code report}. */
  public static Api.Response check(Api api, String userId) {
    return api.post(
        "/checks", Map.of("userId", userId, "resourceId", "report", "permission", "READ"));
  }

  public static boolean allowed(Api api, String userId) {
    return check(api, userId).ok().path("allowed").asBoolean();
  }

  /** The reason given for {@code admin}, which under {@link Policy} is the version that serves. */
  public static String reason(Api api) {
    return check(api, "admin").ok().path("reason").asText();
  }

  /** Runs the calls so that they race, and returns their results in order. */
  public static <T> List<T> atOnce(List<Callable<T>> calls)
      throws InterruptedException, ExecutionException {
    ExecutorService threads = Executors.newFixedThreadPool(calls.size());
    java.util.concurrent.CyclicBarrier start = new java.util.concurrent.CyclicBarrier(calls.size());
    try {
      List<Future<T>> running = new ArrayList<>();
      for (Callable<T> call : calls) {
        running.add(
            threads.submit(
                () -> {
                  start.await();
                  return call.call();
                }));
      }
      List<T> results = new ArrayList<>();
      for (Future<T> result : running) {
        results.add(result.get());
      }
      return results;
    } finally {
      threads.shutdownNow();
    }
  }
}
