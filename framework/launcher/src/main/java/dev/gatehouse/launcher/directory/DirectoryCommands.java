package dev.gatehouse.launcher.directory;

import java.util.List;

/** The commands for users, groups and roles. */
public final class DirectoryCommands {
  /** Top-level commands, in the order of the help. */
  public static final List<Class<?>> ALL =
      List.of(
          UserCommand.class,
          GroupCommand.class,
          RoleCommand.class,
          FunctionCommand.class,
          AuditCommand.class,
          DoctorCommand.class,
          RefreshCommand.class);

  private DirectoryCommands() {}
}
