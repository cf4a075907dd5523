package dev.gatehouse.sync.internal;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import java.time.Duration;

/** The host's settings for all sync jobs. */
@DeclaresSettings("Sync: docs/reference/sync.md")
public final class SyncSettings {
  public static final Setting<Duration> LEASE = Setting.duration("sync.lease", "15s");
  public static final Setting<Integer> HISTORY = Setting.number("sync.history", 100, 1, 1000);

  private SyncSettings() {}
}
