package dev.gatehouse.launcher;

import dev.gatehouse.launcher.backup.BackupCommand;
import dev.gatehouse.launcher.backup.MoveDatabaseCommand;
import dev.gatehouse.launcher.backup.RestoreCommand;
import dev.gatehouse.launcher.catalog.CatalogCommands;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.CommandRunner;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.directory.DirectoryCommands;
import dev.gatehouse.launcher.excel.ExcelCommands;
import dev.gatehouse.launcher.extensions.ExtensionCommands;
import dev.gatehouse.launcher.gateway.ApplicationCommand;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.launcher.login.LoginCommands;
import dev.gatehouse.launcher.run.RunCommand;
import dev.gatehouse.launcher.scaffold.NewCommand;
import dev.gatehouse.launcher.sync.SyncCommands;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The top of the command tree. */
@Command(
    name = "gatehouse",
    description = "Runs and administers Gatehouse.",
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done, or the answer is yes.",
      "1:The answer is no, or there are findings.",
      "2:The command line is wrong.",
      "3:The request was refused; nothing was changed.",
      "4:The token is missing or invalid, or does not allow this.",
      "5:The host or something it needs is unavailable; try later.",
      "6:Anything else failed, such as a start or a local file.",
      "130:Cancelled."
    })
public final class Commands extends CommandGroup {
  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  /** Runs a command line, and returns its exit code. */
  public static int execute(Output out, String... args) {
    // Inspecting a command is most of picocli's cost, so only the one that is named is inspected.
    List<Class<?>> named =
        all().stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    return CommandRunner.execute(named.isEmpty() ? tree() : tree(named), out, args);
  }

  /** Every command. */
  static CommandLine tree() {
    return tree(all());
  }

  private static CommandLine tree(List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Commands());
    line.getCommandSpec().version("Gatehouse " + Installation.version());
    commands.forEach(line::addSubcommand);
    return line;
  }

  private static List<Class<?>> all() {
    return Stream.of(
            List.<Class<?>>of(RunCommand.class),
            ExtensionCommands.ALL,
            CatalogCommands.ALL,
            DirectoryCommands.ALL,
            LoginCommands.ALL,
            ExcelCommands.ALL,
            SyncCommands.ALL,
            List.<Class<?>>of(
                ApplicationCommand.class,
                BackupCommand.class,
                RestoreCommand.class,
                MoveDatabaseCommand.class,
                NewCommand.class,
                CompletionCommand.class))
        .flatMap(List::stream)
        .toList();
  }
}
