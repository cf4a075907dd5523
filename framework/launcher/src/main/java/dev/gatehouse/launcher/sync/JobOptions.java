package dev.gatehouse.launcher.sync;

import dev.gatehouse.launcher.cli.SettingOptions;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that creating and updating a job share. */
final class JobOptions {
  @Mixin SettingOptions settings = new SettingOptions();

  @Option(
      names = "--schedule",
      paramLabel = "CRON",
      description = "Such as '30 2 * * *'; empty for runs on demand only.")
  @Nullable String schedule;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The schedule's zone, such as Asia/Shanghai. At first UTC.")
  @Nullable String timeZone;

  @Option(
      names = "--enabled",
      arity = "1",
      paramLabel = "true|false",
      description = "false pauses the schedule.")
  @Nullable Boolean enabled;

  @Option(
      names = "--vanished",
      paramLabel = "disable|delete|keep",
      description = "What happens to users who left the source. At first disable.")
  @Nullable String vanished;

  @Option(
      names = "--disable-limit",
      paramLabel = "PERCENT",
      description = "Stop for approval if a larger share would lose access. At first 10.")
  @Nullable Integer disableLimit;

  @Option(
      names = "--disable-allowance",
      paramLabel = "USERS",
      description = "So many may lose access whatever their share. At first 5.")
  @Nullable Integer disableAllowance;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long reading may take. At first 1800.")
  @Nullable Integer timeout;

  /** The request's members; the host takes a null for one that was not given. */
  Map<String, @Nullable Object> body() throws IOException {
    Map<String, @Nullable Object> body = new HashMap<>();
    body.put("settings", settings.read());
    body.put("schedule", schedule);
    body.put("timeZone", timeZone);
    body.put("enabled", enabled);
    body.put("vanished", vanished);
    body.put("disableLimitPercent", disableLimit);
    body.put("disableAllowance", disableAllowance);
    body.put("timeoutSeconds", timeout);
    return body;
  }
}
