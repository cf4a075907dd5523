package dev.gatehouse.store.internal.db;

import dev.gatehouse.host.Host;
import dev.gatehouse.host.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Where the database is and how long to wait for it.
 *
 * @param file the home's own H2 file, which no other process can open; null for a server
 * @param timeout how long the server may stay silent before it counts as away
 */
public record DatabaseSettings(
    String url,
    @Nullable EmbeddedFile file,
    @Nullable String user,
    @Nullable String password,
    int poolSize,
    Duration timeout) {

  public static DatabaseSettings of(Host host) {
    Settings settings = host.settings();
    String url = settings.get(StoreSettings.URL);
    int poolSize = settings.get(StoreSettings.POOL_SIZE);
    Duration timeout = settings.get(StoreSettings.TIMEOUT);
    if (timeout.toSeconds() < 2 || timeout.compareTo(Duration.ofHours(1)) > 0) {
      throw StoreSettings.TIMEOUT.refusal("must be from 2s to 1h");
    }
    EmbeddedFile file = EmbeddedFile.in(host.home());
    return url.isEmpty()
        ? new DatabaseSettings(file.url(), file, "sa", "", poolSize, timeout)
        : new DatabaseSettings(
            url,
            null,
            settings.find(StoreSettings.USER.key()),
            settings.find(StoreSettings.PASSWORD.key()),
            poolSize,
            timeout);
  }

  public boolean embedded() {
    return file != null;
  }

  /** Shorter than the timeout, so that a held lock is not taken for a dead server. */
  Duration lockWait() {
    return timeout.multipliedBy(3).dividedBy(5);
  }

  /** How long either end may stay silent in bulk work, before the other gives it up. */
  Duration silenceLimit() {
    return timeout.multipliedBy(12);
  }

  /** What the driver is told. Options in the URL win over these. */
  Properties properties() {
    Properties properties = new Properties();
    if (user != null) {
      properties.setProperty("user", user);
    }
    if (password != null) {
      properties.setProperty("password", password);
    }
    String millis = Long.toString(timeout.toMillis());
    String seconds = Long.toString(timeout.toSeconds());
    if (url.startsWith("jdbc:postgresql:")) {
      properties.putAll(
          Map.of(
              "connectTimeout", seconds,
              "socketTimeout", seconds,
              "ApplicationName", "gatehouse",
              "reWriteBatchedInserts", "true",
              // The detail of an error quotes the row, password hash included.
              "logServerErrorDetail", "false"));
    } else if (url.startsWith("jdbc:mariadb:")) {
      properties.putAll(Map.of("connectTimeout", millis, "socketTimeout", millis));
    } else if (url.startsWith("jdbc:mysql:")) {
      properties.putAll(
          Map.of(
              "connectTimeout",
              millis,
              "socketTimeout",
              millis,
              "rewriteBatchedStatements",
              "true",
              "useCursorFetch",
              "true"));
    } else if (url.startsWith("jdbc:oracle:")) {
      properties.putAll(
          Map.of("oracle.net.CONNECT_TIMEOUT", millis, "oracle.jdbc.ReadTimeout", millis));
    } else if (url.startsWith("jdbc:db2:")) {
      properties.setProperty("loginTimeout", seconds);
    }
    return properties;
  }

  /** Leaves out the password, and the URL, which may hold one. */
  @Override
  public String toString() {
    return embedded() ? "the embedded database" : "the database that db.url names";
  }
}
