package dev.gatehouse.it.manual;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.extensions.internal.metatype.MetatypeReader;
import dev.gatehouse.host.TextFiles;
import dev.gatehouse.it.DeclaredHostSetting;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.launcher.home.Folders;
import dev.gatehouse.sync.internal.ldap.LdapSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.Test;

/** Holds the manual's tables of settings to what the built host and packs declare. */
public class SettingTablesIT {
  private static final String COLUMNS = " | Default | Meaning |\n|---|---|---|\n";

  /** For each page, how the keys of its host settings begin. */
  private static final Map<String, List<String>> HOST_KEYS =
      Map.ofEntries(
          Map.entry("audit", List.of("audit.")),
          Map.entry("configuration", List.of("node.")),
          Map.entry("database", List.of("db.")),
          Map.entry("extensions", List.of("strategy.", "extensions.")),
          Map.entry("http", List.of("http.")),
          Map.entry("import", List.of("import.max-")),
          Map.entry("listeners", List.of("listeners.")),
          Map.entry("login", List.of("admin.", "login.")),
          Map.entry("operations", List.of("log.")),
          Map.entry("staff-lists", List.of("import.disable-")),
          Map.entry("sync", List.of("sync.")));

  /** For each pack with a table of its own, its page. */
  private static final Map<String, String> PACK_PAGES =
      Map.of(
          "authzen", "remote-authorizer",
          "authzen-server", "authzen-server",
          "cas", "cas",
          "jwt", "jwt",
          "oidc", "oidc",
          "scim", "scim",
          "webhook", "webhook");

  private static final List<String> WITH_CLAIMS = List.of("cas", "jwt", "oidc");
  private static final List<String> TEACHING =
      List.of("office-hours", "change-freeze", "password-file");
  private static final List<String> WRITTEN_BY_HAND =
      List.of("ldap", "sql-login", "sql-authorizer");

  @Test
  public void theHostsTablesAreAsItsBundlesDeclare() throws Exception {
    Map<String, List<SettingRow>> tables =
        DeclaredHostSetting.all().stream()
            .collect(
                Collectors.groupingBy(
                    declared -> pageOf(declared.setting().key()),
                    Collectors.mapping(SettingRow::of, Collectors.toList())));
    assertEquals(HOST_KEYS.keySet(), tables.keySet());
    for (Map.Entry<String, List<SettingRow>> table : tables.entrySet()) {
      page(table.getKey())
          .assertGeneratedTable(
              "| Host setting" + COLUMNS + SettingRow.lines("", table.getValue()));
    }
  }

  @Test
  public void theProductionPacksTablesAreAsTheyDeclare() throws IOException {
    Set<String> claimKeys =
        TextFiles.readProperties(
                Distribution.checkout()
                    .resolve("framework/claims/src/main/resources")
                    .resolve("dev/gatehouse/claims/settings.properties"))
            .keySet();
    for (Map.Entry<String, String> pack : PACK_PAGES.entrySet()) {
      boolean hasClaims = WITH_CLAIMS.contains(pack.getKey());
      Map<Boolean, List<SourceSetting>> ofClaims =
          declaredBy(pack.getKey()).stream()
              .collect(
                  Collectors.partitioningBy(one -> hasClaims && claimKeys.contains(one.key())));
      page(pack.getValue())
          .assertGeneratedTable("| Setting" + COLUMNS + lines("", ofClaims.get(false)));
      if (hasClaims) {
        page("claims").assertGeneratedTable("| Setting" + COLUMNS + lines("", ofClaims.get(true)));
      }
    }
  }

  @Test
  public void theTeachingSamplesTableIsAsTheyDeclare() throws IOException {
    StringBuilder table =
        new StringBuilder("| Sample | Setting | Default | Meaning |\n|---|---|---|---|\n");
    for (String pack : TEACHING) {
      table.append(lines("| `" + pack + "` ", declaredBy(pack)));
    }
    page("writing-packs").assertGeneratedTable(table.toString());
  }

  @Test
  public void theLdapPagesHaveTheKeysAndDefaultsOfLoginAndSync() throws IOException {
    assertKeysAndDefaults(
        page("ldap").text() + page("ldap-sync").text(),
        Map.of("login", declaredBy("ldap"), "sync", new LdapSource().describe().settings()));
  }

  @Test
  public void theSqlSamplesPageHasTheKeysAndDefaultsOfBoth() throws IOException {
    assertKeysAndDefaults(
        page("sql-samples").text(),
        Map.of("login", declaredBy("sql-login"), "authorizer", declaredBy("sql-authorizer")));
  }

  @Test
  public void everyPackWithSettingsHasATable() throws IOException {
    for (Path jar : Folders.files(Distribution.built().root().resolve("samples"))) {
      String pack = jar.getFileName().toString().replace(".jar", "");
      assertTrue(
          "Give the settings of " + pack + " a table, and name its page in this class",
          PACK_PAGES.containsKey(pack)
              || TEACHING.contains(pack)
              || WRITTEN_BY_HAND.contains(pack)
              || declaredBy(pack).isEmpty());
    }
  }

  /**
   * For tables that describe two declarations at once. A default that differs between them reads
   * "login `3s`, sync `10s`", and one that is too long for a cell "see below".
   */
  private static void assertKeysAndDefaults(
      String text, Map<String, List<SourceSetting>> declarations) {
    Map<String, Map<String, String>> declared = new TreeMap<>();
    declarations.forEach(
        (owner, settings) ->
            settings.forEach(
                one ->
                    declared
                        .computeIfAbsent(SettingRow.code(one.key()), key -> new TreeMap<>())
                        .put(owner, SettingRow.defaultOf(one))));
    Map<String, String> written = defaultsIn(text);
    assertEquals(declared.keySet(), written.keySet());
    declared.forEach(
        (key, byOwner) -> {
          String cell = written.get(key);
          Set<String> values = new TreeSet<>(byOwner.values());
          if (values.equals(Set.of("empty"))) {
            assertFalse(key + " has no default", cell.matches("`.*|required"));
          } else if (cell.equals("see below")) {
            values.forEach(value -> assertTrue(key + " is " + value, text.contains(value)));
          } else if (values.size() == 1) {
            assertEquals(key, values, Set.of(cell));
          } else {
            assertEquals(
                key,
                byOwner.entrySet().stream()
                    .map(one -> one.getKey() + " " + one.getValue())
                    .collect(Collectors.joining(", ")),
                cell);
          }
        });
  }

  private static Map<String, String> defaultsIn(String text) {
    Pattern row = Pattern.compile("(?m)^\\| (`[^|]*`) \\|([^|]*)\\|");
    Map<String, String> defaults = new TreeMap<>();
    for (String table : text.split("\n\n", -1)) {
      if (table.startsWith("| Setting" + COLUMNS)) {
        for (MatchResult found : row.matcher(table).results().toList()) {
          for (String key : found.group(1).split(", ", -1)) {
            defaults.put(key, found.group(2).strip());
          }
        }
      }
    }
    return defaults;
  }

  private static String pageOf(String key) {
    return HOST_KEYS.entrySet().stream()
        .filter(page -> page.getValue().stream().anyMatch(key::startsWith))
        .map(Map.Entry::getKey)
        .findAny()
        .orElseThrow(() -> new AssertionError("Give " + key + " a page in HOST_KEYS"));
  }

  /** As the console's form shows them. */
  private static List<SourceSetting> declaredBy(String pack) throws IOException {
    Path file = Distribution.sample(pack);
    try (JarFile jar = new JarFile(file.toFile())) {
      String name = jar.getManifest().getMainAttributes().getValue("Bundle-SymbolicName");
      return MetatypeReader.read(name, file).settings().describe(Locale.ENGLISH);
    }
  }

  private static String lines(String prefix, List<SourceSetting> settings) {
    assertFalse("A pack with a table declares no settings", settings.isEmpty());
    return SettingRow.lines(prefix, settings.stream().map(SettingRow::of).toList());
  }

  private static ManualPage page(String name) {
    return new ManualPage("reference/" + name + ".md");
  }
}
