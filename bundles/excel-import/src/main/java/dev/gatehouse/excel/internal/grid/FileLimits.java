package dev.gatehouse.excel.internal.grid;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Settings;

/**
 * How much one file may hold.
 *
 * @param heap the bytes of heap that the host has in all
 */
public record FileLimits(long bytes, long unpackedBytes, int rows, long heap) {
  public static FileLimits from(Settings settings) {
    return new FileLimits(
        (long) settings.get(ImportSettings.MAX_MIB) << 20,
        (long) settings.get(ImportSettings.MAX_UNPACKED_MIB) << 20,
        settings.get(ImportSettings.MAX_ROWS),
        Runtime.getRuntime().maxMemory());
  }

  public void checkBytes(long size) {
    if (size > bytes) {
      throw past("The file is larger than", (bytes >> 20) + " MiB", "import.max-mib");
    }
  }

  void checkUnpacked(long size) {
    if (size > unpackedBytes) {
      throw past(
          "The workbook unpacks to more than",
          (unpackedBytes >> 20) + " MiB",
          "import.max-unpacked-mib");
    }
  }

  void checkRows(long count) {
    if (count > rows) {
      throw past("The file has more than", rows + " rows", "import.max-rows");
    }
  }

  private static GatehouseException past(String what, String limit, String setting) {
    return new GatehouseException(
        ErrorCode.TOO_LARGE,
        what + " the limit of " + limit + ". Split it, or raise the setting " + setting + ".");
  }
}
