package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;

/** The settings of imports. */
@DeclaresSettings("Import: docs/import.md")
public final class ImportSettings {
  public static final Setting<Integer> MAX_MIB = Setting.number("import.max-mib", 256, 1, 2047);
  public static final Setting<Integer> MAX_UNPACKED_MIB =
      Setting.number("import.max-unpacked-mib", 1024, 1, 65_536);
  public static final Setting<Integer> MAX_ROWS =
      Setting.number("import.max-rows", 2_000_000, 1, Integer.MAX_VALUE);

  private ImportSettings() {}
}
