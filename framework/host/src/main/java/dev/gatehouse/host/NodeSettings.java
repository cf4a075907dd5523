package dev.gatehouse.host;

import java.time.Duration;
import java.util.List;

/** The settings of this node as a whole, which the launcher reads too. */
@DeclaresSettings(
    "This node and its logs: docs/reference/configuration.md, docs/reference/operations.md")
public final class NodeSettings {
  @SettingHelp(
      value =
          "This node's name: up to 64 letters, digits, `.`, `-` or `_`. No two nodes may "
              + "share it.",
      unset = "made up, and kept in `data/node-id`")
  public static final Setting<String> ID = Setting.text("node.id", "");

  @SettingHelp("How long a stopping host waits for requests in flight.")
  public static final Setting<Duration> DRAIN_TIMEOUT =
      Setting.duration("http.drain-timeout", "20s");

  @SettingHelp(
      "`error`, `warn`, `info` or `debug`. The web server and database libraries log only"
          + " warnings and errors.")
  public static final Setting<String> LOG_LEVEL =
      Setting.choice("log.level", "info", List.of("error", "warn", "info", "debug"));

  @SettingHelp("The size at which the log is rotated.")
  public static final Setting<Integer> LOG_MAX_MIB = Setting.number("log.max-mib", 10, 1, 10_000);

  @SettingHelp("How many rotated files are kept.")
  public static final Setting<Integer> LOG_KEEP = Setting.number("log.keep", 10, 1, 1000);

  private NodeSettings() {}
}
