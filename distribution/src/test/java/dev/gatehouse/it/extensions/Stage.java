package dev.gatehouse.it.extensions;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A host with one user and one report, which the built-in rules do not let that user read. */
final class Stage {
  static final String BUILT_IN = "built-in";
  static final Map<String, String> CHECK =
      Map.of("userId", "analyst", "resourceId", "report", "permission", "READ");

  private final HostRule host;

  Stage(HostRule host) {
    this.host = host;
  }

  Stage seed() {
    api().post("/roles", Map.of("id", "staff", "name", "Staff")).expect(201);
    api()
        .post(
            "/users",
            Map.of(
                "id", "analyst", "name", "analyst", "enabled", true, "roleIds", List.of("staff")))
        .expect(201);
    api().post("/resources", Map.of("id", "report", "name", "Report")).expect(201);
    return this;
  }

  /** A strategy whose method has this body. */
  static String authorizer(String className, String body) {
    int dot = className.lastIndexOf('.');
    return """
        package %s;
        public class %s implements IResourcePermissionAuthorization {
          public Decision authorize(Subject subject, Resource resource, Permission permission) { %s }
        }"""
        .formatted(className.substring(0, dot), className.substring(dot + 1), body);
  }

  /** A module that chooses the class, and then goes on with the rest. */
  static String module(String packageName, String chosen, String rest) {
    return """
        package %s;
        @Component public class Module implements IModule {
          @Reference CatalogTreeModule catalog;
          public void active() throws Exception {
            catalog.getConfig().setResourcePermissionAuthorization("%s");
            %s
          }
        }"""
        .formatted(packageName, chosen, rest);
  }

  static String allow(String reason) {
    return "return Decision.allow(\"" + reason + "\");";
  }

  /**
   * A pack whose module chooses its class Policy, which allows and gives the version as its reason.
   */
  static PackJar policy(String name, String version) {
    return policy(name, version, allow(version), "");
  }

  static PackJar policy(String name, String version, String body, String afterChoice) {
    return PackJar.named(name)
        .version(version)
        .source(authorizer(name + ".Policy", body))
        .source(module(name, name + ".Policy", afterChoice));
  }

  /** Code that never returns, and ignores interrupts. */
  static String hang() {
    return "new java.util.concurrent.Semaphore(0).acquireUninterruptibly();";
  }

  Path build(PackJar jar) {
    return build(jar, "pack.jar");
  }

  Path build(PackJar jar, String fileName) {
    try {
      return jar.writeTo(Files.createTempDirectory(host.home(), "built").resolve(fileName));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Api api() {
    return host.operator();
  }

  Api.Response upload(Path jar) {
    return api().post("/extensions?fileName=" + jar.getFileName(), jar);
  }

  JsonNode deploy(PackJar jar) {
    return upload(build(jar)).expect(201);
  }

  /** Deploys a pack whatever its trial shows. */
  JsonNode force(PackJar jar) {
    return api().post("/extensions?force=true&fileName=pack.jar", build(jar)).expect(201);
  }

  /** The jar as a build that forgot these files would have made it. */
  static Path without(Path jar, String... entries) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      for (String entry : entries) {
        Files.delete(zip.getPath(entry));
      }
    }
    return jar;
  }

  /** Java for whether a file of this name is in the home. */
  static String marked(HostRule host, String mark) {
    return "new java.io.File(\""
        + host.home().resolve(mark).toString().replace('\\', '/')
        + "\").exists()";
  }

  /** Uploads a pack that must be rejected, and returns the cause that the list then shows. */
  String rejected(String name, Path jar) {
    upload(jar).problem(422, "PACK_REJECTED");
    return pack(name).path("error").asText();
  }

  Path folder() {
    return host.home().resolve("extensions");
  }

  void drop(Path jar, String fileName) throws IOException {
    Files.write(folder().resolve(fileName), Files.readAllBytes(jar));
  }

  /** The pack as it is listed, or a missing node. */
  JsonNode pack(String name) {
    return packs()
        .filter(pack -> pack.path("name").asText().equals(name))
        .findFirst()
        .orElse(MissingNode.getInstance());
  }

  Stream<JsonNode> packs() {
    return api().get("/extensions").expect(200).path("items").valueStream();
  }

  JsonNode check() {
    return api().post("/checks", CHECK).expect(200);
  }

  /** The reason of an allowed check, "built-in", or else "denied: " and the reason. */
  String answer() {
    return answer(check());
  }

  String answer(String permission) {
    Map<String, String> check =
        Map.of("userId", "analyst", "resourceId", "report", "permission", permission);
    return answer(api().post("/checks", check).expect(200));
  }

  /** The pack's stopped versions that a garbage collection leaves in memory. */
  List<JsonNode> uncollected(String name) {
    return api()
        .get("/uncollected-versions")
        .expect(200)
        .path("items")
        .valueStream()
        .filter(version -> version.path("pack").asText().equals(name))
        .toList();
  }

  /** A version is listed only a second after its stop, so the list must stay empty for longer. */
  void awaitCollected(String name) {
    HostRule.eventually()
        .atMost(Duration.ofSeconds(45))
        .during(Duration.ofMillis(2500))
        .untilAsserted(() -> assertEquals(List.of(), uncollected(name)));
  }

  static String answer(JsonNode verdict) {
    if (verdict.path("decidedBy").asText().equals(BUILT_IN)) {
      return BUILT_IN;
    }
    return (verdict.path("allowed").asBoolean() ? "" : "denied: ")
        + verdict.path("reason").asText();
  }

  void awaitAnswer(String expected) {
    HostRule.eventually().untilAsserted(() -> assertEquals(expected, answer()));
  }

  void awaitError(String name, String words) {
    HostRule.eventually().untilAsserted(() -> assertHas(words, pack(name).path("error").asText()));
  }

  JsonNode strategy() {
    return api().get("/strategies/resource").expect(200);
  }

  JsonNode choose(String className) {
    return api().put("/strategies/resource", Map.of("className", className)).expect(200);
  }

  /** The details of the audit events, newest first. */
  List<String> audit(String action, String target) {
    return api()
        .get("/audit?action=" + action + "&target=" + target)
        .expect(200)
        .path("items")
        .findValuesAsText("detail");
  }

  /** Takes away every pack, file and choice. */
  void clear() throws IOException {
    try (Stream<Path> files = Files.list(folder())) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    api().delete("/strategies/resource/shadow");
    api().delete("/strategies/resource").expect(200);
    HostRule.eventually()
        .until(
            () ->
                packs()
                        .filter(
                            pack ->
                                api().delete("/extensions/" + pack.path("name").asText()).status()
                                    == 409)
                        .count()
                    == 0);
  }

  static void assertHas(String words, String text) {
    assertTrue("Expected \"" + words + "\" in: " + text, text.contains(words));
  }
}
