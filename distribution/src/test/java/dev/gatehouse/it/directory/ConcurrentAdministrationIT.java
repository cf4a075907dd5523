package dev.gatehouse.it.directory;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.client.GatehouseClient;
import dev.gatehouse.client.RefusedException;
import dev.gatehouse.client.Tagged;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Administrators whose work overlaps: nothing stale is saved, and no lost right is used. */
public class ConcurrentAdministrationIT {
  @ClassRule public static final HostRule HOST = new HostRule().demo();

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Api admin = HOST.admin();

  @Test
  public void everyWriteThatReplacesASetRefusesAStaleTag() {
    admin.post("/roles", Map.of("id", "r", "name", "r")).ok();
    admin.post("/groups", Map.of("id", "g", "name", "g")).ok();
    admin.post("/users", Map.of("id", "u", "name", "u", "enabled", true)).ok();
    admin.post("/resources", Map.of("id", "doc", "name", "doc")).ok();
    Map<String, Object> grant = Map.of("to", "ROLE", "id", "r", "permission", "READ");

    replacesOnce("/users/u", "/users/u/roles", List.of("r"));
    replacesOnce("/users/u", "/users/u/groups", List.of("g"));
    replacesOnce("/groups/g", "/groups/g/users", List.of("analyst"));
    replacesOnce("/groups/g", "/groups/g/roles", List.of(Map.of("roleId", "r", "descend", true)));
    replacesOnce("/roles/r", "/roles/r/users", List.of("analyst"));
    replacesOnce("/roles/r", "/roles/r/groups", List.of("head-office"));
    replacesOnce("/roles/r", "/roles/r/functions", List.of("gatehouse.monitor"));
    replacesOnce("/resources/doc/grants", "/resources/doc/grants", List.of(grant));

    Api stale = admin.withHeader("If-Match", tag("/users/u"));
    admin.put("/roles/r/users", List.of("u")).ok();
    stale.patch("/users/u", Map.of("roleIds", List.of())).problem(412, "PRECONDITION_FAILED");
    stale.delete("/users/u").problem(412, "PRECONDITION_FAILED");
    stale.delete("/users/nobody").problem(404, "NOT_FOUND");
    stale.post("/roles", Map.of("name", "unversioned")).problem(412, "PRECONDITION_FAILED");
    admin.withHeader("If-Match", "bare").delete("/users/u").problem(400, "INVALID");
    admin.withHeader("If-Match", "*").put("/users/u/roles", List.of()).ok();
    admin.withHeader("If-Match", "\"a\", W/" + tag("/users/u")).delete("/users/u").ok();
    JsonNode paths = admin.get("/openapi.json").ok().path("paths");
    assertTrue(paths.path("/api/v1/users/{id}").at("/get/responses/200/headers").has("ETag"));
    assertEquals(
        "If-Match", paths.path("/api/v1/users/{id}/roles").at("/put/parameters/1/name").asText());
  }

  @Test
  public void theJavaSdkWritesOnlyTheVersionThatItRead() {
    GatehouseClient client =
        GatehouseClient.of(HOST.url().toString()).withToken(newAdministrator("sdk"));
    Tagged<User> read = client.tagged().user("sdk");
    UserManagerService once = client.withIfMatch(read.etag()).directory();
    once.assignRolesToUser("sdk", List.of("ADMINS", "viewers"));

    assertEquals(
        ErrorCode.PRECONDITION_FAILED,
        assertThrows(
                RefusedException.class, () -> once.assignRolesToUser("sdk", read.value().roleIds()))
            .code());
    assertEquals(List.of("ADMINS", "viewers"), once.getUserById("sdk").roleIds());
    assertEquals(tag("/groups/head-office"), client.tagged().group("head-office").etag());
    assertEquals(tag("/roles/viewers"), client.tagged().role("viewers").etag());
    assertEquals(
        new Tagged<>(client.resources().getGrants("pipeline"), tag("/resources/pipeline")),
        client.tagged().grants("pipeline"));
  }

  @Test
  public void ofManyWritesWithOneTagExactlyOneSucceeds() {
    admin.post("/roles", Map.of("id", "raced", "name", "raced")).ok();
    Api racer = admin.withHeader("If-Match", tag("/roles/raced"));
    List<CompletableFuture<Integer>> writes =
        Stream.of("analyst", "manager", "accountant", "auditor")
            .map(
                id ->
                    CompletableFuture.supplyAsync(
                        () -> racer.put("/roles/raced/users", List.of(id)).status(),
                        task -> new Thread(task).start()))
            .toList();

    assertEquals(
        List.of(204, 412, 412, 412),
        writes.stream().map(CompletableFuture::join).sorted().toList());
  }

  @Test
  public void anAdministratorDeletedDuringTheUploadDeploysNothing() throws IOException {
    Path jar =
        PackJar.named("late.pack")
            .source("package late; public class Nothing {}")
            .writeTo(folder.getRoot().toPath().resolve("late.jar"));

    assertEquals(
        401,
        slowly(
            "deleted",
            "/extensions",
            Files.readAllBytes(jar),
            () -> admin.delete("/users/deleted").ok()));
    admin.get("/extensions/late.pack").problem(404, "NOT_FOUND");
  }

  @Test
  public void anAdministratorDemotedDuringTheRequestChangesNothing() throws IOException {
    byte[] sheet = "User ID,User Name\nlate,late\n".getBytes(StandardCharsets.UTF_8);
    byte[] user =
        "{\"id\": \"late\", \"name\": \"late\", \"enabled\": true}"
            .getBytes(StandardCharsets.UTF_8);

    assertEquals(403, slowly("importer", "/imports", sheet, () -> demote("importer")));
    assertEquals(403, slowly("creator", "/users", user, () -> demote("creator")));
    admin.get("/users/late").problem(404, "NOT_FOUND");
  }

  @Test
  public void aJobEndsWithoutAChangeWhenItsOwnerLosesTheRight() {
    Api owner = HOST.anonymous().withToken(newAdministrator("owner"));
    // Hashing these passwords takes far longer than the demotion does.
    String sheet =
        IntStream.range(0, 3000)
            .mapToObj(n -> "job" + n + ",job" + n + ",password-" + n + "\n")
            .collect(Collectors.joining("", "User ID,User Name,Password\n", ""));
    String job =
        "/jobs/"
            + owner
                .withHeader("Prefer", "respond-async")
                .post("/imports", sheet.getBytes(StandardCharsets.UTF_8))
                .expect(202)
                .path("id")
                .asText();
    HostRule.eventually()
        .until(() -> !owner.get(job).ok().path("phase").asText().equals("starting"));
    demote("owner");

    HostRule.eventually()
        .until(() -> !owner.get(job).ok().path("state").asText().equals("RUNNING"));
    assertEquals("FORBIDDEN", owner.get(job).ok().at("/problem/code").asText());
    admin.get("/users/job0").problem(404, "NOT_FOUND");
  }

  @Test
  public void anImportIsFoundByEachUserAndByTheRoleThatItHandedOut() {
    String header = "User ID,User Name,Enabled,Role IDs\n";
    admin
        .post(
            "/imports",
            (header + "p1,First,1,viewers\np2,Second,1,viewers\n").getBytes(StandardCharsets.UTF_8))
        .ok();
    admin
        .post(
            "/imports?label=second.csv",
            (header + "p1,First,0,viewers\np2,Second,1,ADMINS\n").getBytes(StandardCharsets.UTF_8))
        .ok();

    String cause = "; part of directory.import 'second.csv'";
    assertEquals("First", newest("p1").path("targetName").asText());
    assertEquals(
        "changed user 'p1' (enabled 'true' to 'false')" + cause,
        newest("p1").path("detail").asText());
    assertEquals("added 'p2'" + cause, newest("ADMINS").path("detail").asText());
    assertEquals(
        "users: 0 created, 1 updated, 1 disabled, 0 deleted",
        newest("second.csv").path("detail").asText());
  }

  private JsonNode newest(String target) {
    return admin.get("/audit?target=" + target).ok().at("/items/0");
  }

  private void replacesOnce(String entry, String set, List<?> items) {
    Api reader = admin.withHeader("If-Match", tag(entry));
    reader.put(set, items).expect(204);
    String stored = tag(entry);
    reader.put(set, List.of()).problem(412, "PRECONDITION_FAILED");
    assertEquals(set, stored, tag(entry));
  }

  private String tag(String path) {
    return admin.get(path).headers().firstValue("ETag").orElseThrow();
  }

  private void demote(String userId) {
    admin.put("/users/" + userId + "/roles", List.of("viewers")).ok();
  }

  private String newAdministrator(String id) {
    admin
        .post(
            "/users",
            Map.of(
                "id",
                id,
                "name",
                id,
                "enabled",
                true,
                "password",
                id,
                "roleIds",
                List.of("ADMINS")))
        .ok();
    return HOST.anonymous()
        .post("/sessions", Map.of("userName", id, "password", id))
        .ok()
        .path("token")
        .asText();
  }

  /**
   * Posts as a new administrator, and acts after they were admitted but before the body is sent.
   */
  private int slowly(String userId, String path, byte[] body, Runnable meanwhile)
      throws IOException {
    String head =
        "POST /api/v1%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n"
                .formatted(path, newAdministrator(userId))
            + ("Expect: 100-continue\r\nContent-Length: " + body.length + "\r\n\r\n");
    try (Socket socket = new Socket(HOST.url().getHost(), HOST.url().getPort())) {
      socket.setSoTimeout((int) Run.TIMEOUT.toMillis());
      BufferedReader answer =
          new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
      socket.getOutputStream().write(head.getBytes(StandardCharsets.UTF_8));
      assertEquals("HTTP/1.1 100 Continue", answer.readLine());
      assertEquals("", answer.readLine());
      meanwhile.run();
      socket.getOutputStream().write(body);
      return Integer.parseInt(answer.readLine().substring(9, 12));
    }
  }
}
