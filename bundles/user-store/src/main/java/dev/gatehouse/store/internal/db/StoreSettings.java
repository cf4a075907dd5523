package dev.gatehouse.store.internal.db;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import java.time.Duration;

/** The settings of the store. */
@DeclaresSettings("The database, embedded unless db.url is set: docs/reference/database.md")
public final class StoreSettings {
  public static final Setting<String> URL = Setting.text("db.url", "");
  public static final Setting<String> USER = Setting.verbatim("db.user");
  public static final Setting<String> PASSWORD = Setting.verbatim("db.password");
  public static final Setting<Integer> POOL_SIZE = Setting.number("db.pool-size", 10, 4, 1000);
  public static final Setting<Duration> TIMEOUT = Setting.duration("db.timeout", "5s");
  public static final Setting<Duration> TRUST_MEMORY = Setting.duration("db.trust-memory", "5m");
  public static final Setting<Duration> WRITE_WAIT = Setting.duration("db.write-wait", "2m");
  public static final Setting<Duration> RECONCILE_INTERVAL =
      Setting.duration("db.reconcile-interval", "60s");
  public static final Setting<Duration> GRACE_PERIOD = Setting.duration("db.grace-period", "1d");
  public static final Setting<Boolean> TRIGGERS = Setting.flag("db.triggers", true);
  public static final Setting<Duration> AUDIT_RETENTION =
      Setting.duration("audit.retention", "365d");

  public static final Setting<Boolean> AUDIT_OUTSIDE_SQL = Setting.flag("audit.outside-sql", true);

  public static final Setting<Duration> LISTENERS_RETENTION =
      Setting.duration("listeners.retention", "7d");

  private StoreSettings() {}
}
