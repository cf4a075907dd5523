package dev.gatehouse.extensions;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import java.time.Duration;

/** The operator's deadlines for strategies, which the owners of several points share. */
@DeclaresSettings("Deadlines of strategies: docs/reference/extensions.md")
public final class StrategyDeadlines {
  public static final Setting<Duration> CHECK = Setting.duration("strategy.deadline", "3s");
  public static final Setting<Duration> LOGIN = Setting.duration("strategy.login-deadline", "10s");

  private StrategyDeadlines() {}
}
