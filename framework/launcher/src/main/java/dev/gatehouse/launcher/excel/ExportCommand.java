package dev.gatehouse.launcher.excel;

import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code gatehouse export}. */
@Command(
    name = "export",
    description = "Write the directory, without passwords, to a workbook that imports again.")
final class ExportCommand extends HostCommand {
  @Mixin OutputFile target = new OutputFile();

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    return target.save(host, out, "/export");
  }
}
