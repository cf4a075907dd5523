package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import dev.gatehouse.users.plan.AccessLosses;

/** The settings of imports. */
@DeclaresSettings("Import: docs/reference/import.md")
public final class ImportSettings {
  @SettingHelp("The largest file.")
  public static final Setting<Integer> MAX_MIB = Setting.number("import.max-mib", 256, 1, 2047);

  @SettingHelp("The largest unpacked size of an `.xlsx`, checked before it is unpacked.")
  public static final Setting<Integer> MAX_UNPACKED_MIB =
      Setting.number("import.max-unpacked-mib", 1024, 1, 65_536);

  @SettingHelp("The most rows in all sheets together.")
  public static final Setting<Integer> MAX_ROWS =
      Setting.number("import.max-rows", 2_000_000, 1, Integer.MAX_VALUE);

  @SettingHelp(
      "The share of the enabled users who may lose access without approval. With `100`, "
          + "none is ever needed.")
  public static final Setting<Integer> DISABLE_LIMIT_PERCENT =
      Setting.number("import.disable-limit-percent", AccessLosses.Limit.DEFAULT.percent(), 0, 100);

  @SettingHelp("Up to this many users may lose access without approval, whatever their share.")
  public static final Setting<Integer> DISABLE_ALLOWANCE =
      Setting.number(
          "import.disable-allowance", AccessLosses.Limit.DEFAULT.allowance(), 0, 1_000_000);

  private ImportSettings() {}
}
