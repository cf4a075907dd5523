package dev.gatehouse.extensions.internal.runtime;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import java.time.Duration;

/** The host's settings for running packs. */
@DeclaresSettings("Packs and strategies: docs/reference/extensions.md")
public final class ExtensionSettings {
  @SettingHelp("The most threads that one version of a pack gets for one extension point.")
  public static final Setting<Integer> THREADS = Setting.number("strategy.threads", 256, 1, 4096);

  @SettingHelp("How long each step of starting or stopping a version may take.")
  public static final Setting<Duration> START_TIMEOUT =
      Setting.duration("extensions.start-timeout", "15s");

  @SettingHelp(
      "The signers of packs to trust: a PKCS #12 or JKS key store, or PEM certificates. "
          + "The path is relative to the home.")
  public static final Setting<String> TRUST_STORE = Setting.text("extensions.trust-store", "");

  @SettingHelp("The key store's password.")
  public static final Setting<String> TRUST_STORE_PASSWORD =
      Setting.verbatim("extensions.trust-store-password");

  @SettingHelp("Runs no pack, as [`run --safe`](recovery.md#a-pack-that-stops-the-host) does.")
  public static final Setting<Boolean> SAFE_START = Setting.flag("extensions.safe-start", false);

  private ExtensionSettings() {}
}
