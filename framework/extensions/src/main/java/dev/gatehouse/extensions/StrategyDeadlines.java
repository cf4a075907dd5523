package dev.gatehouse.extensions;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import java.time.Duration;

/** The operator's deadlines for strategies, which the owners of several points share. */
@DeclaresSettings("Deadlines of strategies: docs/reference/extensions.md")
public final class StrategyDeadlines {
  @SettingHelp("How long a strategy may take for a resource check, a function check or a batch.")
  public static final Setting<Duration> CHECK = Setting.duration("strategy.deadline", "3s");

  @SettingHelp("How long a strategy may take for a login or a change of password.")
  public static final Setting<Duration> LOGIN = Setting.duration("strategy.login-deadline", "10s");

  private StrategyDeadlines() {}
}
