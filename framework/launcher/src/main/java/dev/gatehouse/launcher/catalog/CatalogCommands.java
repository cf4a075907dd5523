package dev.gatehouse.launcher.catalog;

import java.util.List;

/** The commands for resources and permission checks. */
public final class CatalogCommands {
  /** Top-level commands, in the order of the help. */
  public static final List<Class<?>> ALL =
      List.of(CheckCommand.class, AccessCommand.class, ResourceCommand.class, GrantCommand.class);

  private CatalogCommands() {}
}
