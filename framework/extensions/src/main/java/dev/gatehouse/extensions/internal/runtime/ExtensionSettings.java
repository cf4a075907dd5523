package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import java.time.Duration;

/** The host's settings for running packs. */
@DeclaresSettings("Packs and strategies: docs/reference/extensions.md")
public final class ExtensionSettings {
  public static final Setting<Integer> THREADS = Setting.number("strategy.threads", 256, 1, 4096);
  public static final Setting<Duration> START_TIMEOUT =
      Setting.duration("extensions.start-timeout", "15s");
  public static final Setting<String> TRUST_STORE = Setting.text("extensions.trust-store", "");
  public static final Setting<String> TRUST_STORE_PASSWORD =
      Setting.verbatim("extensions.trust-store-password");

  public static final Setting<Boolean> SAFE_START = Setting.flag("extensions.safe-start", false);

  private ExtensionSettings() {}
}
