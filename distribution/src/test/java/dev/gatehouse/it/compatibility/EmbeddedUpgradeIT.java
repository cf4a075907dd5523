package dev.gatehouse.it.compatibility;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.backup.SampleData;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** A home that the release wrote and was killed in, under this version. */
public class EmbeddedUpgradeIT {
  @ClassRule public static final TemporaryFolder FOLDER = new TemporaryFolder();
  @ClassRule public static final HostRule HOST = new HostRule().manual();

  private static final String SETTINGS = "conf/gatehouse.properties";

  private static Distribution release;
  private static SampleData data;
  private static JsonNode releasedRoutes;
  private static List<String> releasedSettings;
  private static List<String> releasedSourceSettings;
  private static String oldBackup;
  private static String backupBeforeUpgrade;

  @BeforeClass
  public static void upgrade() throws IOException {
    release = Release.distribution();
    HOST.distribution(release).start();
    data = SampleData.write(HOST, release.root().resolve("samples/open-reports.jar"));
    releasedRoutes = HOST.anonymous().get("/openapi.json").ok();
    releasedSettings = settingLines(HOST);
    releasedSourceSettings = sourceSettings();
    oldBackup = FOLDER.getRoot() + "/old.zip";
    HOST.cli("backup", oldBackup).expect(0);
    HOST.kill();

    HOST.distribution(Distribution.built());
    backupBeforeUpgrade = FOLDER.getRoot() + "/before.zip";
    HOST.cli("backup", backupBeforeUpgrade).expect(0);
    // Every released key with its default, and one that is misspelt.
    String written = String.join("\n", releasedSettings).replace("#", "");
    HOST.file(SETTINGS, written + "\nlog.levle=info").start();
  }

  @Test
  public void theDataOpensWholeAndThePackThatWasDeployedServes() {
    data.assertWholeIn(HOST);
    assertEquals(0, HOST.admin().get("/doctor").ok().path("items").size());
  }

  @Test
  public void aBackupByTheReleaseRestoresAndEverySettingKeepsItsDefault() throws IOException {
    try (HostRule copy = new HostRule()) {
      copy.cli("restore", oldBackup).expect(0);
      // So that the start writes this version's list of settings.
      Files.delete(copy.home().resolve(SETTINGS));
      List<String> current = settingLines(copy.start());
      assertTrue(releasedSettings.contains("#http.port=38080"));
      assertEquals(
          List.of(), releasedSettings.stream().filter(line -> !current.contains(line)).toList());
      data.assertWholeIn(copy);
    }
  }

  @Test
  public void aBackupFromBeforeTheUpgradeLeadsBackToTheRelease() {
    try (HostRule old = new HostRule().distribution(release)) {
      old.cli("restore", backupBeforeUpgrade).expect(0);
      data.assertWholeIn(old.start());
    }
  }

  @Test
  public void everyReleasedSettingIsKnown() {
    List<String> complaints =
        HOST.output().lines().filter(line -> line.contains("gatehouse.properties")).toList();
    assertEquals(complaints.toString(), 1, complaints.size());
    assertTrue(complaints.toString(), complaints.get(0).contains("log.levle"));
  }

  @Test
  public void everyReleasedSettingOfASyncSourceIsKept() {
    List<String> current = sourceSettings();
    assertTrue(releasedSourceSettings.contains("sql users-query"));
    assertEquals(
        List.of(), releasedSourceSettings.stream().filter(key -> !current.contains(key)).toList());
  }

  @Test
  public void everyReleasedRouteIsKept() {
    JsonNode current = HOST.anonymous().get("/openapi.json").ok();
    assertEquals(List.of(), OpenApiBaseline.breaks(releasedRoutes, current));
  }

  @Test
  public void theComparisonOfRoutesSeesEachKindOfBreak() {
    assertBreak("/paths/~1api~1v1~1users", users -> users.remove("post"));
    assertBreak("/paths/~1api~1v1~1users/get", list -> list.withArray("parameters").remove(0));
    assertBreak("/paths/~1api~1v1~1users/get/parameters/0", query -> query.put("required", true));
    assertBreak("/paths/~1api~1v1~1users/post/responses", answers -> answers.remove("201"));
    assertBreak("/components/schemas/Check", check -> check.withArray("required").add("more"));
    assertBreak("/components/schemas/Check/properties", check -> check.remove("userId"));
    assertBreak("/components/schemas/Check/properties/userId", id -> id.put("type", "integer"));
    assertBreak(
        "/components/schemas/Check/properties/permission",
        each -> each.withArray("enum").remove(0));
    assertBreak("/components/schemas/Problem/properties", problem -> problem.remove("code"));
  }

  @Test
  public void everyPackOfTheReleaseResolvesAndLinks() throws IOException {
    List<Path> packs = Folders.files(release.root().resolve("samples"));
    assertEquals(7, packs.size());
    for (Path pack : packs) {
      HOST.cli("verify", pack.toString()).expect(0);
    }
  }

  @Test
  public void theCommandLineOfTheReleaseStillAdministers() {
    String home = HOST.home().toString();
    release.run("check", "clerk", "report", "READ", "--home", home).expect(0);
    release.run("check", "clerk", "payroll", "WRITE", "--home", home).expect(1);
    assertTrue(release.run("extensions", "--home", home).expect(0).out().contains("ACTIVE"));
  }

  private static void assertBreak(String pointer, Consumer<ObjectNode> edit) {
    JsonNode edited = releasedRoutes.deepCopy();
    edit.accept((ObjectNode) edited.at(pointer));
    assertFalse(pointer, OpenApiBaseline.breaks(releasedRoutes, edited).isEmpty());
  }

  private static List<String> sourceSettings() {
    List<String> keys = new ArrayList<>();
    for (JsonNode type : HOST.operator().get("/sync/source-types").ok().path("items")) {
      for (JsonNode setting : type.path("settings")) {
        keys.add(type.path("name").asText() + " " + setting.path("key").asText());
      }
    }
    return keys;
  }

  private static List<String> settingLines(HostRule host) throws IOException {
    return Files.readAllLines(host.home().resolve(SETTINGS)).stream()
        .filter(line -> line.matches("#[a-z.-]+=.*"))
        .toList();
  }
}
