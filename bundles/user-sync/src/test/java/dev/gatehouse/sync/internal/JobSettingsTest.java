package dev.gatehouse.sync.internal;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.host.SecretMask;
import dev.gatehouse.sync.internal.sql.SqlSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class JobSettingsTest {
  private static final SourceType SQL = new SqlSource((url, properties) -> null).describe();

  private static JobSettings settings(String url, String password) {
    return JobSettings.NONE.with(Map.of("url", url, "password", password, "users-query", "q"), SQL);
  }

  private static String refused(JobSettings settings, Map<String, String> changes) {
    return assertThrows(GatehouseException.class, () -> settings.with(changes, SQL)).field();
  }

  @Test
  public void aPasswordInAnyDriversUrlIsNeitherShownNorQuoted() {
    Map.of(
            "jdbc:postgresql://db/hr?user=u&password=%s&ssl=true", "t0p;s3cret",
            "jdbc:postgresql://db/hr?sslpassword=%s", "s3cret",
            "jdbc:mysql://u:%s@db/hr", "t0p@s3/cret",
            "jdbc:mysql://(host=db,password=%s)/hr", "s3cret",
            "jdbc:sqlserver://db;password=%s;encrypt=true", "{t0p;s3}}cret}",
            "jdbc:db2://db:50000/hr:password=%s;", "t0p&s3cret",
            "jdbc:h2:mem:hr;PASSWORD=%s", "t0p s3cret",
            "jdbc:oracle:thin:u/%s@db:1521/hr", "s3cret")
        .forEach(
            (shape, secret) -> {
              String url = shape.formatted(secret);
              assertEquals(shape.formatted("***"), settings(url, "").shownSettings().get("url"));
              assertEquals(
                  "No " + shape.formatted("***"),
                  new SecretMask(List.of(), List.of(url)).scrub("No " + url));
            });
  }

  @Test
  public void aUrlWithoutASecretIsShownWhole() {
    for (String url :
        List.of(
            "jdbc:oracle:thin:@//db:1521/hr",
            "jdbc:postgresql://db:5432/hr?user=a@b",
            "jdbc:mariadb://db/hr?allowPublicKeyRetrieval=true")) {
      assertEquals(url, SecretMask.mask(url));
    }
  }

  @Test
  public void anEncodedSecretIsRemovedInBothForms() {
    assertEquals(
        "*** ***",
        new SecretMask(List.of(), List.of("jdbc:x://db?password=a%26b")).scrub("a%26b\n  a&b"));
  }

  @Test
  public void aChangedAddressOrAccountNeedsTheSecretAgain() {
    for (String password : List.of("s3cret", "${env:HR}")) {
      JobSettings stored = settings("jdbc:x://a", password);
      assertEquals("settings.password", refused(stored, Map.of("url", "jdbc:x://b")));
      assertEquals(
          "settings.password", refused(stored, Map.of("url", "jdbc:x://b", "password", "***")));
      assertEquals("settings.password", refused(stored, Map.of("user", "other")));
      assertEquals(
          settings("jdbc:x://b", "new"),
          stored.with(Map.of("url", "jdbc:x://b", "password", "new"), SQL));
      assertEquals(stored.secrets(), stored.with(Map.of("users-query", "other"), SQL).secrets());
    }
  }

  @Test
  public void whatWasShownCanBeSentBackButNotMovedElsewhere() {
    JobSettings stored = settings("jdbc:x://a?password=inner", "outer");
    Map<String, String> form = new HashMap<>(stored.shownSettings());
    form.putAll(stored.shownSecrets());
    assertEquals(stored, stored.with(form, SQL));
    assertEquals(
        "settings.url",
        refused(stored, Map.of("url", "jdbc:x://b?password=***", "password", "new")));
  }

  @Test
  public void aSecretComesFromTheEnvironmentOrTheErrorNamesTheVariable() {
    JobSettings stored = settings("jdbc:x://a", "${env:HR}");
    assertEquals(Map.of("password", "found"), stored.resolveSecrets(Map.of("HR", "found")::get));
    assertTrue(
        assertThrows(GatehouseException.class, () -> stored.resolveSecrets(name -> null))
            .getMessage()
            .contains("variable HR"));
  }

  @Test
  public void settingsAreHeldToWhatTheSourceDeclares() {
    JobSettings stored = settings("jdbc:x://a", "");
    assertEquals("settings.pasword", refused(stored, Map.of("pasword", "x")));
    assertEquals("settings.users-query", refused(stored, Map.of("users-query", " ")));
    assertEquals("settings.user", refused(stored, Map.of("user", "${env:HOME}")));
    assertEquals(
        "settings.user", refused(stored, Map.of("user", "x".repeat(JobSettings.MAX_LENGTH + 1))));
  }
}
