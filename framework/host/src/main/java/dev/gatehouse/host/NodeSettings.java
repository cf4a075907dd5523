package dev.gatehouse.host;

import java.time.Duration;
import java.util.List;

/** The settings of this node as a whole, which the launcher reads too. */
@DeclaresSettings(
    "This node and its logs: docs/reference/configuration.md, docs/reference/operations.md")
public final class NodeSettings {
  public static final Setting<String> ID = Setting.text("node.id", "");
  public static final Setting<Duration> DRAIN_TIMEOUT =
      Setting.duration("http.drain-timeout", "20s");
  public static final Setting<String> LOG_LEVEL =
      Setting.choice("log.level", "info", List.of("error", "warn", "info", "debug"));
  public static final Setting<Integer> LOG_MAX_MIB = Setting.number("log.max-mib", 10, 1, 10_000);
  public static final Setting<Integer> LOG_KEEP = Setting.number("log.keep", 10, 1, 1000);

  private NodeSettings() {}
}
