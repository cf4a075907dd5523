package dev.gatehouse.host.internal;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.NodeSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class HomeHostTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private final SettingsFile declared = new SettingsFile(List.of(NodeSettings.class));

  private HomeHost host(String file, Map<String, String> environment) throws IOException {
    Path home = folder.getRoot().toPath();
    Files.writeString(
        Files.createDirectories(home.resolve("conf")).resolve("gatehouse.properties"), file);
    return new HomeHost(
        Map.of("home", home.toString(), "http.port", "1")::get, environment, declared);
  }

  @Test
  public void commandLineOutranksEnvironmentWhichOutranksFile() throws IOException {
    Settings settings =
        host(
                "http.port=3\ndb.url=file\ndb.user=file\ndb.pool-size=4\ndb.password=x",
                Map.of(
                    "GATEHOUSE_HTTP_PORT",
                    "2",
                    "GATEHOUSE_DB_URL",
                    "env",
                    "GATEHOUSE_DB_POOL_SIZE",
                    "5",
                    "GATEHOUSE_DB_PASSWORD",
                    ""))
            .settings();
    assertEquals(1, (int) settings.get(Setting.number("http.port", 9, 0, 9)));
    assertEquals("env", settings.find("db.url"));
    assertEquals("file", settings.find("db.user"));
    assertEquals("5", settings.find("db.pool-size"));
    assertNull(settings.find("db.password"));
  }

  @Test
  public void valuesAreTypedAndMalformedOnesNameTheirKey() throws IOException {
    Settings settings = host("a=90s\nb=TRUE\nc=x, y,\nd=99999999999", Map.of()).settings();
    assertEquals(Duration.ofSeconds(90), settings.get(Setting.duration("a", "1s")));
    assertEquals(Duration.ofMinutes(2), settings.get(Setting.duration("unset", "2m")));
    assertEquals(3, (int) settings.get(Setting.number("unset", 3, 0, 9).computed()));
    assertTrue(settings.get(Setting.flag("b", false)));
    assertEquals(List.of("x", "y"), settings.get(Setting.list("c")));
    for (Setting<?> wrong :
        List.of(
            Setting.number("d", 1, 0, 9), Setting.duration("d", "1s"), Setting.flag("c", true))) {
      assertEquals(
          wrong.key(), assertThrows(GatehouseException.class, () -> settings.get(wrong)).field());
    }
  }

  @Test
  public void aQuotedValueIsRemarkedOnWithoutBeingShown() {
    assertNull(declared.complaint("node.id", "hunter\"2"));
    assertEquals(
        "The quotes around the value of node.id count as part of it; remove them unless that is meant",
        declared.complaint("node.id", "\"hunter2\""));
  }

  @Test
  public void restartKeepsTheNodeIdAndEmptiesScratch() throws IOException {
    HomeHost first = host("", Map.of());
    Path leftover =
        Files.createFile(Files.createDirectory(first.scratch().resolve("a")).resolve("b"));
    assertEquals(first.nodeId(), host("", Map.of()).nodeId());
    assertFalse(Files.exists(leftover.getParent()));
    assertEquals("east", host("node.id=east", Map.of()).nodeId());
  }
}
