package dev.gatehouse.launcher.excel;

import java.util.List;

/** The commands for import and export. */
public final class ExcelCommands {
  /** Top-level commands, in the order of the help. */
  public static final List<Class<?>> ALL =
      List.of(
          ImportCommand.class, MappingsCommand.class, ExportCommand.class, TemplateCommand.class);

  private ExcelCommands() {}
}
