package dev.gatehouse.store.internal.db;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import java.time.Duration;

/** The settings of the store. */
@DeclaresSettings("The database, embedded unless db.url is set: docs/reference/database.md")
public final class StoreSettings {
  @SettingHelp(value = "The JDBC URL of the database.", unset = "embedded H2")
  public static final Setting<String> URL = Setting.text("db.url", "");

  @SettingHelp("The account at that database.")
  public static final Setting<String> USER = Setting.verbatim("db.user");

  @SettingHelp("That account's password.")
  public static final Setting<String> PASSWORD = Setting.verbatim("db.password");

  @SettingHelp("The most connections.")
  public static final Setting<Integer> POOL_SIZE = Setting.number("db.pool-size", 10, 4, 1000);

  @SettingHelp(
      "How long to wait for the server's answer. Long work, such as reading all users, "
          + "gets 12 times as long. A wait for a lock gets three fifths of it.")
  public static final Setting<Duration> TIMEOUT = Setting.duration("db.timeout", "5s");

  @SettingHelp("How long checks are answered from memory while the server is away.")
  public static final Setting<Duration> TRUST_MEMORY = Setting.duration("db.trust-memory", "5m");

  @SettingHelp("How long a write waits for its turn, for example behind an import.")
  public static final Setting<Duration> WRITE_WAIT = Setting.duration("db.write-wait", "2m");

  @SettingHelp("How often memory is compared with [the eight tables](#the-eight-tables).")
  public static final Setting<Duration> RECONCILE_INTERVAL =
      Setting.duration("db.reconcile-interval", "60s");

  @SettingHelp("How long grants and tokens wait for [an entry that SQL removed](#removed-entries).")
  public static final Setting<Duration> GRACE_PERIOD = Setting.duration("db.grace-period", "1d");

  @SettingHelp("Whether to create missing triggers at start.")
  public static final Setting<Boolean> TRIGGERS = Setting.flag("db.triggers", true);

  @SettingHelp("How long events are kept.")
  public static final Setting<Duration> AUDIT_RETENTION =
      Setting.duration("audit.retention", "365d");

  @SettingHelp("Whether changes made by SQL are recorded.")
  public static final Setting<Boolean> AUDIT_OUTSIDE_SQL = Setting.flag("audit.outside-sql", true);

  @SettingHelp("How long an event waits for a listener.")
  public static final Setting<Duration> LISTENERS_RETENTION =
      Setting.duration("listeners.retention", "7d");

  private StoreSettings() {}
}
