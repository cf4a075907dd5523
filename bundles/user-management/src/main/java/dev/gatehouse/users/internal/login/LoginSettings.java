package dev.gatehouse.users.internal.login;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import java.time.Duration;
import java.util.Optional;

/** The settings of logins and passwords. */
@DeclaresSettings("Logins: docs/reference/login.md")
public final class LoginSettings {
  public static final Setting<String> ADMIN_PASSWORD = Setting.verbatim("admin.password");
  public static final Setting<Duration> LIFETIME = Setting.duration("login.lifetime", "8h");

  /** Zero stands for none. */
  public static final Setting<Duration> IDLE_TIMEOUT =
      new Setting<>(
          "login.idle-timeout",
          "none",
          "none, or " + LIFETIME.expected(),
          value ->
              value.strip().equalsIgnoreCase("none")
                  ? Optional.of(Duration.ZERO)
                  : LIFETIME.parser().apply(value));

  public static final Setting<Integer> MIN_PASSWORD_LENGTH =
      Setting.number("login.min-password-length", 1, 1, 128);
  public static final Setting<String> UNPREFIXED_PASSWORDS =
      Setting.text("login.unprefixed-passwords", "none");
  public static final Setting<Integer> HASHING_THREADS =
      Setting.number(
              "login.hashing-threads",
              Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
              1,
              1024)
          .computed();
  public static final Setting<Duration> FAILURE_DELAY =
      Setting.duration("login.failure-delay", "250ms");
  public static final Setting<Integer> THROTTLE_FAILURES =
      Setting.number("login.throttle.failures", 10, 1, 10_000);
  public static final Setting<Duration> THROTTLE_INTERVAL =
      Setting.duration("login.throttle.interval", "30s");

  private LoginSettings() {}
}
