package dev.gatehouse.users.internal.login;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import java.time.Duration;
import java.util.Optional;

/** The settings of logins and passwords. */
@DeclaresSettings("Logins: docs/reference/login.md")
public final class LoginSettings {
  @SettingHelp(value = "The first password of `admin`; ignored once it has one.", unset = "random")
  public static final Setting<String> ADMIN_PASSWORD = Setting.verbatim("admin.password");

  @SettingHelp("How long a login lasts.")
  public static final Setting<Duration> LIFETIME = Setting.duration("login.lifetime", "8h");

  /** Zero stands for none. */
  @SettingHelp("How long a login may [go unused](#idle-logins).")
  public static final Setting<Duration> IDLE_TIMEOUT =
      new Setting<>(
          "login.idle-timeout",
          "none",
          "none, or " + LIFETIME.expected(),
          value ->
              value.strip().equalsIgnoreCase("none")
                  ? Optional.of(Duration.ZERO)
                  : LIFETIME.parser().apply(value));

  @SettingHelp("The [fewest characters](#minimum-length) of a new password.")
  public static final Setting<Integer> MIN_PASSWORD_LENGTH =
      Setting.number("login.min-password-length", 1, 1, 128);

  @SettingHelp(
      "How to read a stored password without a prefix: `none`, `noop`, `MD5`, `SHA-256`, "
          + "`bcrypt` or `argon2`.")
  public static final Setting<String> UNPREFIXED_PASSWORDS =
      Setting.text("login.unprefixed-passwords", "none");

  @SettingHelp(
      value =
          "How many logins hash a password at once. Imports use all cores but yield to "
              + "logins; together they take at most a quarter of the heap.",
      unset = "half the cores")
  public static final Setting<Integer> HASHING_THREADS =
      Setting.number(
              "login.hashing-threads",
              Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
              1,
              1024)
          .computed();

  @SettingHelp("The least time that a failed login takes.")
  public static final Setting<Duration> FAILURE_DELAY =
      Setting.duration("login.failure-delay", "250ms");

  @SettingHelp(
      "The failures [allowed at once](#throttling) for a name from an address. The other "
          + "two limits are 4 and 20 times it.")
  public static final Setting<Integer> THROTTLE_FAILURES =
      Setting.number("login.throttle.failures", 10, 1, 10_000);

  @SettingHelp(
      "How often that name and address then get one more attempt; at most `1d`. The other"
          + " two limits use a half and a thirtieth of it.")
  public static final Setting<Duration> THROTTLE_INTERVAL =
      Setting.duration("login.throttle.interval", "30s");

  private LoginSettings() {}
}
