package dev.gatehouse.sync.internal;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import java.time.Duration;

/** The host's settings for all sync jobs. */
@DeclaresSettings("Sync: docs/reference/sync.md")
public final class SyncSettings {
  @SettingHelp("How long a job stays with a node that has died, before another takes it over.")
  public static final Setting<Duration> LEASE = Setting.duration("sync.lease", "15s");

  @SettingHelp("How many runs are kept for each job.")
  public static final Setting<Integer> HISTORY = Setting.number("sync.history", 100, 1, 1000);

  private SyncSettings() {}
}
