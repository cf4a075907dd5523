package dev.gatehouse.launcher.excel;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The workbook that a command writes. */
public final class OutputFile {
  @Parameters(paramLabel = "FILE", description = "The .xlsx file to write.")
  Path file = Path.of("");

  @Option(
      names = "--language",
      paramLabel = "zh|en",
      description = "The language of the sheet names and headers: zh (default) or en.")
  @Nullable String language;

  @Option(names = "--force", description = "Replace FILE if it exists.")
  boolean force;

  Exit save(HostClient host, Output out, String route) throws IOException {
    requireWritable(file, force);
    host.download(ApiRequest.get(route).query("language", language), file);
    written(out, file);
    return Exit.OK;
  }

  /** Says that the file is there. */
  public static void written(Output out, Path file) {
    out.result(
        JsonNodeFactory.instance.objectNode().put("file", file.toAbsolutePath().toString()),
        () -> out.line("Wrote %s", file));
  }

  /** A workbook that is in the way may hold hours of typing. */
  public static void requireWritable(Path file, boolean force) throws IOException {
    if (file.toString().matches("(?i).*\\.(csv|tsv|ods)")) {
      throw new CommandFailure(Exit.USAGE, "An .xlsx is written, so do not call it " + file);
    }
    if (!force && Files.isRegularFile(file) && Files.size(file) > 0) {
      throw new CommandFailure(Exit.USAGE, file + " exists. Name another file, or give --force");
    }
  }
}
