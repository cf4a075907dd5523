package dev.gatehouse.benchmarks.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import dev.gatehouse.benchmarks.rig.Tables;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** SCIM look-ups and one-member patches, on two hosts that take turns. */
public final class ScimRow {
  private static final int WARM_UP = 500;
  private static final int ROUNDS = 400;
  private static final List<String> WORK =
      List.of(
          "look-up by userName",
          "look-up by externalId",
          "one-member patch, small group",
          "one-member patch, group of all");

  private final Rig rig;
  private final ObjectMapper json = new ObjectMapper();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).executor(Runnable::run).build();

  /** A host, how many users it has, and the token of a caller who is no administrator. */
  private record Target(int port, int users, String token) {}

  public ScimRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    List<Series> large = WORK.stream().map(work -> new Series("Gatehouse", "ms")).toList();
    List<Series> small = WORK.stream().map(work -> new Series("1,000 users", "ms")).toList();
    try (RunningGatehouse largeHost = rig.start(home(Population.FLAT.users()));
        RunningGatehouse smallHost = rig.start(home(Population.SMALL.users()))) {
      Target largeTarget = target(largeHost, Population.FLAT.users());
      Target smallTarget = target(smallHost, Population.SMALL.users());
      for (int round = 0; round < WARM_UP + ROUNDS; round++) {
        for (int work = 0; work < WORK.size(); work++) {
          double largeMillis = measure(largeTarget, work, round);
          double smallMillis = measure(smallTarget, work, round);
          if (round >= WARM_UP) {
            large.get(work).add(largeMillis);
            small.get(work).add(smallMillis);
          }
        }
      }
    }
    return IntStream.range(0, WORK.size())
        .mapToObj(
            work ->
                BenchmarkResult.atMost(
                    2,
                    "SCIM " + WORK.get(work) + ", 100,000 users",
                    large.get(work),
                    small.get(work)))
        .toList();
  }

  private double measure(Target target, int work, int round) throws Exception {
    // A prime stride reaches all over the directory. Two rounds take one user in and out again.
    String user = Population.user(round / 2 * 7919 % target.users());
    boolean first = round % 2 == 0;
    return switch (work) {
      case 0 -> lookUp(target, "/Users", "userName eq \"" + user + "\"", user);
      case 1 -> lookUp(target, "/Users", "externalId eq \"external-" + user + "\"", user);
      case 2 -> patch(target, "small", user, first);
      default -> patch(target, "all", user, !first);
    };
  }

  private double lookUp(Target target, String endpoint, String filter, String expectedId)
      throws Exception {
    String query =
        "?excludedAttributes=members&filter=" + URLEncoder.encode(filter, StandardCharsets.UTF_8);
    long start = System.nanoTime();
    String answer = send(target, "GET", endpoint + query, "");
    double millis = Rig.millisSince(start);
    if (!json.readTree(answer).at("/Resources/0/id").asText().equals(expectedId)) {
      throw new IllegalStateException("Wrong answer to " + filter + ": " + answer);
    }
    return millis;
  }

  private double patch(Target target, String group, String user, boolean joins) throws Exception {
    Map<String, Object> operation =
        Map.of(
            "op",
            joins ? "Add" : "Remove",
            "path",
            "members",
            "value",
            List.of(Map.of("value", user)));
    String body = json.writeValueAsString(Map.of("Operations", List.of(operation)));
    long start = System.nanoTime();
    send(target, "PATCH", "/Groups/" + group, body);
    double millis = Rig.millisSince(start);
    lookUp(
        target,
        "/Groups",
        "id eq \"%s\" and members eq \"%s\"".formatted(group, user),
        joins ? group : "");
    return millis;
  }

  private String send(Target target, String method, String path, String body) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + target.port() + "/scim/v2" + path))
            .header("Authorization", "Bearer " + target.token())
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    if (response.statusCode() / 100 != 2) {
      throw new IllegalStateException(method + " " + path + " failed: " + response.body());
    }
    return response.body();
  }

  private Target target(RunningGatehouse host, int users) throws IOException {
    host.asAdmin()
        .send(
            "POST",
            "/extensions",
            Files.readAllBytes(rig.distribution().resolve("samples/scim.jar")));
    String token =
        host.asProgram(
                "provider",
                BuiltInFunction.DIRECTORY_READ,
                BuiltInFunction.USERS_MANAGE,
                BuiltInFunction.GROUPS_MANAGE)
            .token();
    return new Target(host.port(), users, token);
  }

  /** The rows that pushing these users would leave, all of them members of one group. */
  private Path home(int users) throws Exception {
    Path home = rig.home();
    List<String> groups = List.of("all", "small");
    IntFunction<List<String>> group = i -> List.of(groups.get(i));
    IntFunction<List<String>> user = i -> List.of(Population.user(i));
    String data =
        """
        {"attributes":{"userName":"%1$s","externalId":"external-%1$s","active":true,\
        "name":{"givenName":"Given","familyName":"Family"},"emails":[{"value":"%1$s@example.com"}]}}""";
    try (Connection database = Tables.open(home)) {
      database.setAutoCommit(false);
      Tables.insert(
          database,
          "t_group (c_groupid, c_groupname, c_pgroupid) VALUES (?1, ?1, 'DEPARTMENT')",
          groups.size(),
          group);
      Tables.insert(
          database,
          "gh_group_origin (c_id, c_source, c_issuspended) VALUES (?, 'scim', 0)",
          groups.size(),
          group);
      Tables.insert(
          database, "t_user (c_userid, c_username, c_isenabled) VALUES (?1, ?1, '1')", users, user);
      Tables.insert(
          database,
          "t_group_user (c_id, c_userid, c_groupid, c_isdefault) VALUES (?1, ?1, 'all', 1)",
          users,
          user);
      Tables.insert(
          database,
          "gh_user_origin (c_id, c_externalid, c_data, c_source, c_issuspended) VALUES (?, ?, ?, 'scim', 0)",
          users,
          i ->
              List.of(
                  Population.user(i),
                  "external-" + Population.user(i),
                  data.formatted(Population.user(i))));
    }
    return home;
  }
}
