package dev.gatehouse.launcher.excel;

import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code gatehouse template}. */
@Command(name = "template", description = "Write an empty workbook to fill in and import.")
final class TemplateCommand extends HostCommand {
  @Mixin OutputFile target = new OutputFile();

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    return target.save(host, out, "/imports/template");
  }
}
