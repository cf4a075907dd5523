package dev.gatehouse.launcher.excel;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gatehouse import}. */
@Command(
    name = "import",
    description = "Import users, groups and roles from a workbook or CSV file, all or nothing.")
final class ImportCommand extends HostCommand {
  private static final int TEXT_LIMIT = 50;

  @Parameters(paramLabel = "FILE", description = "An .xlsx, .xls, CSV or TSV file.")
  Path file = Path.of("");

  @Option(names = "--dry-run", description = "Show what would change, and change nothing.")
  boolean dryRun;

  @Option(
      names = "--plan",
      paramLabel = "OUT",
      description = "A dry run that also writes every change to this .xlsx.")
  @Nullable Path plan;

  @Option(
      names = "--marked",
      paramLabel = "OUT",
      description = "If FILE has errors, write a copy with those cells marked.")
  @Nullable Path marked;

  @Option(names = "--force", description = "Replace OUT if it exists.")
  boolean force;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of a CSV file that is not UTF-8, UTF-16 or GB18030.")
  @Nullable String encoding;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "List up to N changes and warnings: 50 by default, 1000 with --json.")
  @Nullable Integer limit;

  @Option(
      names = "--columns",
      description =
          "Show the file's columns, what each is read as, and sample values. Change nothing.")
  boolean columns;

  @Mixin MappingOptions mappingOptions = new MappingOptions();

  @Option(
      names = "--create-groups",
      description = "Create the departments that users name and the directory lacks.")
  boolean createGroups;

  @Option(
      names = "--disable-missing",
      description = "Disable the users whom the file does not list.")
  boolean disableMissing;

  @Option(
      names = "--within",
      paramLabel = "GROUP",
      description = "With --disable-missing: only in the group with this id, and below it.")
  @Nullable String within;

  @Option(
      names = "--approve",
      paramLabel = "CODE",
      description = "Go ahead though many users lose access. The run that stopped gives the code.")
  @Nullable String approval;

  private @Nullable JsonNode mapping;

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    if (within != null && !disableMissing) {
      throw new CommandFailure(Exit.USAGE, "--within needs --disable-missing");
    }
    mapping = mappingOptions.mapping(host);
    if (columns) {
      JsonNode preview = host.send(reading("/imports/columns"));
      out.result(preview, () -> new ReportText(out).printColumns(preview));
      return Exit.OK;
    }
    ApiRequest request =
        upload("/imports")
            .query("dryRun", dryRun || plan != null)
            .query("approval", approval)
            .query("label", file.getFileName())
            .query("limit", limit == null && !out.json() ? Integer.valueOf(TEXT_LIMIT) : limit);
    checkOutput(plan);
    checkOutput(marked);
    JsonNode report;
    try {
      report = host.follow(request);
    } catch (CommandFailure failure) {
      if (!failure.problem().has("errors")) {
        throw failure;
      }
      return rejected(host, out, failure);
    }
    if (plan != null) {
      host.download(upload("/imports/plan"), plan);
    }
    out.result(report, () -> new ReportText(out).print(report));
    if (plan != null) {
      out.note("Wrote the whole plan to %s", plan);
    }
    if (mapping != null && mappingOptions.saveAs != null) {
      host.send(ApiRequest.put("/imports/mappings/{}", mappingOptions.saveAs).json(mapping));
      out.note("Saved the mapping. Next time, give --mapping %s", mappingOptions.saveAs);
    }
    return Exit.OK;
  }

  private Exit rejected(HostClient host, Output out, CommandFailure failure) throws IOException {
    JsonNode report = failure.problem();
    boolean readable = report.at("/errors/0/sheet").isTextual();
    if (out.json()) {
      out.failure(failure);
    } else {
      if (report.hasNonNull("approval")) {
        new ReportText(out).printStopped(report);
      } else if (readable || report.path("errorCount").asInt() > 1) {
        new ReportText(out).printErrors(report);
      }
      out.note("gatehouse: %s", failure.getMessage());
    }
    if (readable && marked != null) {
      out.note("Wrote the marked workbook to %s", saveMarked(host, marked));
    } else if (readable && !out.json()) {
      out.note("Give --marked OUT for a copy of the file with every error marked.");
    }
    return failure.exit();
  }

  /** Excel refuses a workbook under the other format's extension. */
  private Path saveMarked(HostClient host, Path target) throws IOException {
    host.download(upload("/imports/marked"), target);
    String extension;
    try (InputStream in = Files.newInputStream(target)) {
      extension = in.read() == 'P' ? ".xlsx" : ".xls";
    }
    String name = target.getFileName().toString();
    Path fitting = target.resolveSibling(name.replaceFirst("(?i)\\.xlsx?$", extension));
    boolean free = !Files.exists(fitting) || (force && !Files.isSameFile(fitting, file));
    return free ? Files.move(target, fitting, StandardCopyOption.REPLACE_EXISTING) : target;
  }

  private void checkOutput(@Nullable Path target) throws IOException {
    if (target == null) {
      return;
    }
    if (Files.exists(target) && Files.isSameFile(target, file)) {
      throw new CommandFailure(Exit.USAGE, target + " is the file to import. Name another one");
    }
    OutputFile.requireWritable(target, force);
  }

  private ApiRequest upload(String route) {
    // A flag that is off is left out, as a host of 1.0.0 refuses the parameter.
    return reading(route)
        .query("createGroups", createGroups ? Boolean.TRUE : null)
        .query("disableMissing", disableMissing ? Boolean.TRUE : null)
        .query("within", within);
  }

  private ApiRequest reading(String route) {
    return ApiRequest.post(route)
        .query("encoding", encoding)
        .query("mapping", mapping)
        .upload(file);
  }
}
