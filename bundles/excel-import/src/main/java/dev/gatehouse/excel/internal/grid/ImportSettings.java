package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.users.plan.AccessLosses;

/** The settings of imports. */
@DeclaresSettings("Import: docs/reference/import.md")
public final class ImportSettings {
  public static final Setting<Integer> MAX_MIB = Setting.number("import.max-mib", 256, 1, 2047);
  public static final Setting<Integer> MAX_UNPACKED_MIB =
      Setting.number("import.max-unpacked-mib", 1024, 1, 65_536);
  public static final Setting<Integer> MAX_ROWS =
      Setting.number("import.max-rows", 2_000_000, 1, Integer.MAX_VALUE);
  public static final Setting<Integer> DISABLE_LIMIT_PERCENT =
      Setting.number("import.disable-limit-percent", AccessLosses.Limit.DEFAULT.percent(), 0, 100);
  public static final Setting<Integer> DISABLE_ALLOWANCE =
      Setting.number(
          "import.disable-allowance", AccessLosses.Limit.DEFAULT.allowance(), 0, 1_000_000);

  private ImportSettings() {}
}
