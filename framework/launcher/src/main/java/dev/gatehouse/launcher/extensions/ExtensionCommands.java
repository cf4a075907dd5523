package dev.gatehouse.launcher.extensions;

import java.util.List;

/** The commands for packs and strategies. */
public final class ExtensionCommands {
  /** Top-level commands, in the order of the help. */
  public static final List<Class<?>> ALL =
      List.of(
          DeployCommand.class,
          PackCommands.Undeploy.class,
          PackCommands.Rollback.class,
          ExtensionsCommand.class,
          PointsCommand.class,
          SettingsCommand.class,
          ListenersCommand.class,
          StrategyCommand.class,
          VerifyCommand.class);

  private ExtensionCommands() {}
}
