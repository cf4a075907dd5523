package dev.gatehouse.benchmarks.million;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Starting, idling, paging, searching and revoking with a million users on PostgreSQL. */
public final class MillionRows {
  private static final int MILLION = 1_000_000;
  private static final int TENTH = 100_000;
  private static final int PAGE = 50;
  private static final long IDLE_MILLIS = 75_000;
  private static final long QUIET_MILLIS = 15_000;
  private static final long SETTLE_MILLIS = 10_000;

  private final Rig rig;
  private final Random random = new Random(1);
  private final List<BenchmarkResult> results = new ArrayList<>();

  public MillionRows(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    try (PostgreSqlServer server = new PostgreSqlServer(rig)) {
      server.execute("postgres", "CREATE DATABASE large");
      Path largeHome = home(server, "large");
      rig.start(largeHome).close();
      server.execute("postgres", "CREATE DATABASE small TEMPLATE large");
      fill(server, "small", TENTH);
      fill(server, "large", MILLION);
      // The first start on tables that it finds full takes them as the audit log's starting point.
      rig.start(largeHome).close();

      long launched = System.nanoTime();
      if (Long.parseLong(rig.java(BareRead.class, server.url("large")).result()) < 3 * MILLION) {
        throw new IllegalStateException("The bare read missed rows");
      }
      Series bare = one("bare JDBC read", "ms", Rig.millisSince(launched));
      launched = System.nanoTime();
      try (RunningGatehouse host = rig.start(largeHome)) {
        Api admin = host.asAdmin();
        Series start = one("Gatehouse", "ms", Rig.millisSince(launched));
        results.add(
            BenchmarkResult.atMost(2, "Start until first login, 1,000,000 users", start, bare));
        long ready = System.nanoTime();
        try (RunningGatehouse small = rig.start(home(server, "small"))) {
          pages(admin, small.asAdmin());
        }
        while (Rig.millisSince(ready) < SETTLE_MILLIS) {
          check(admin);
        }
        searches(admin);
        idle(host, admin, server);
        limit(
            "Resident memory",
            one("Gatehouse", "MiB", host.process().residentMebibytes()),
            900,
            "MiB");
        revocation(admin, server);
      }
    }
    return List.copyOf(results);
  }

  private Path home(PostgreSqlServer server, String database) throws IOException {
    Path home = rig.newFolder();
    Files.writeString(
        Files.createDirectory(home.resolve("conf")).resolve("gatehouse.properties"),
        "db.url=" + server.url(database) + "\n");
    return home;
  }

  /** The order of the names has nothing to do with that of the rows. Even roles may read ROOT. */
  private static void fill(PostgreSqlServer server, String database, int users) throws Exception {
    String thousand = " FROM generate_series(0, 999) i";
    String all = " FROM generate_series(0, " + (users - 1) + ") i";
    String rowId = "lpad(to_hex(i), 32, '0')::uuid";
    server.execute(
        database,
        "SET session_replication_role = replica",
        "INSERT INTO t_role (c_roleid, c_rolename, c_groupid) SELECT 'r' || i, 'r' || i, 'DEPARTMENT'"
            + thousand,
        "INSERT INTO t_group (c_groupid, c_groupname, c_pgroupid) SELECT 'g' || i, 'g' || i, 'DEPARTMENT'"
            + thousand,
        "INSERT INTO gh_grant SELECT 'ROOT', 100 + i, 'ROLE', 'r' || i, 'READ', 0"
            + thousand
            + " WHERE i % 2 = 0",
        "INSERT INTO t_user (c_userid, c_username, c_useralias, c_isenabled)"
            + (" SELECT 'u' || i, 'user' || i::bigint * 7919 % " + users + ", 'Person ' || i, '1'")
            + all,
        "INSERT INTO t_group_user (c_id, c_userid, c_groupid, c_isdefault, c_rowid)"
            + (" SELECT i, 'u' || i, 'g' || i / 1000, 1, " + rowId + all),
        "INSERT INTO t_user_role (c_userid, c_roleid, c_rowid)"
            + (" SELECT 'u' || i, 'r' || i % 1000, " + rowId + all),
        "DELETE FROM gh_baseline",
        "VACUUM ANALYZE");
  }

  private void pages(Api large, Api small) throws IOException {
    Series ours = new Series("Gatehouse", "ms");
    Series peer = new Series("100,000 users", "ms");
    String largeCursor = "";
    String smallCursor = "";
    for (int round = 0; round < 500; round++) {
      boolean warm = round >= 300;
      largeCursor = page(large, largeCursor, MILLION, warm ? ours : new Series("", ""));
      smallCursor = page(small, smallCursor, TENTH, warm ? peer : new Series("", ""));
    }
    results.add(BenchmarkResult.atMost(2, "A page of users, 1,000,000 users", ours, peer));
  }

  private static String page(Api api, String cursor, int users, Series times) throws IOException {
    long began = System.nanoTime();
    JsonNode page = api.get("/users?limit=" + PAGE + cursor);
    times.add(Rig.millisSince(began));
    if (page.path("items").size() != PAGE || page.path("total").asInt() != users + 1) {
      throw new IllegalStateException("A wrong page: " + page);
    }
    return "&cursor=" + page.path("next").asText();
  }

  private void searches(Api api) throws IOException {
    Series times = new Series("Gatehouse", "ms");
    for (int round = 0; round < 10; round++) {
      search(api, "USER" + (TENTH + random.nextInt(MILLION - TENTH)), 1, times);
      search(api, "erson", MILLION, times);
    }
    limit("A search", times, 300, "ms");
  }

  private static void search(Api api, String text, int matches, Series times) throws IOException {
    long began = System.nanoTime();
    int total = api.get("/users?q=" + text).path("total").asInt();
    times.add(Rig.millisSince(began));
    if (total != matches) {
      throw new IllegalStateException(total + " users were found for " + text);
    }
  }

  private void idle(RunningGatehouse host, Api api, PostgreSqlServer server) throws Exception {
    List<ProcessHandle> ours = List.of(host.process().handle());

    double serverBefore = processorMillis(server.processes());
    double slowest = 0;
    long began = System.nanoTime();
    while (Rig.millisSince(began) < IDLE_MILLIS) {
      slowest = Math.max(slowest, check(api));
      Thread.sleep(50);
    }
    double hostBefore = processorMillis(ours);
    Thread.sleep(QUIET_MILLIS);
    double hostShare = (processorMillis(ours) - hostBefore) / QUIET_MILLIS;
    double serverShare =
        (processorMillis(server.processes()) - serverBefore) / Rig.millisSince(began);
    String unit = "% of a core";
    limit("Slowest check in 75 idle seconds", one("Gatehouse", "ms", slowest), 100, "ms");
    limit("Processor use when idle", one("Gatehouse", unit, 100 * hostShare), 2, unit);
    limit("PostgreSQL's use meanwhile", one("Gatehouse", unit, 100 * serverShare), 2, unit);
  }

  private static double processorMillis(List<ProcessHandle> processes) {
    return processes.stream()
        .flatMap(process -> process.info().totalCpuDuration().stream())
        .mapToLong(Duration::toMillis)
        .sum();
  }

  /** Returns how long the check of a random user took. */
  private double check(Api api) throws IOException {
    int user = random.nextInt(MILLION);
    long began = System.nanoTime();
    boolean allowed = allows(api, "u" + user);
    double millis = Rig.millisSince(began);
    new Population.Question("u" + user, "ROOT", user % 2 == 0).verify(allowed);
    return millis;
  }

  private void revocation(Api api, PostgreSqlServer server) throws Exception {
    new Population.Question("u2", "ROOT", true).verify(allows(api, "u2"));
    server.execute(
        "large",
        "UPDATE t_user SET c_userdesc = 'bulk' WHERE c_userid LIKE 'u3%' OR c_userid LIKE 'u4%'",
        "DELETE FROM t_user_role WHERE c_userid = 'u2'");
    long committed = System.nanoTime();
    while (allows(api, "u2")) {
      if (Rig.millisSince(committed) > 60_000) {
        throw new IllegalStateException("A revocation was not obeyed");
      }
      Thread.sleep(10);
    }
    limit(
        "A revocation behind a large commit",
        one("Gatehouse", "ms", Rig.millisSince(committed)),
        2000,
        "ms");
  }

  private static boolean allows(Api api, String userId) throws IOException {
    return api.check(userId, "ROOT").required("allowed").asBoolean();
  }

  private void limit(String work, Series ours, double most, String unit) {
    results.add(
        BenchmarkResult.atMost(1, work + ", 1,000,000 users", ours, one("the limit", unit, most)));
  }

  private static Series one(String name, String unit, double value) {
    Series series = new Series(name, unit);
    series.add(value);
    return series;
  }
}
