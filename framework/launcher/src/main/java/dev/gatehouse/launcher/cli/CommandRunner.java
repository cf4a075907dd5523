package dev.gatehouse.launcher.cli;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a command tree under the conventions that all commands share. */
public final class CommandRunner {
  private CommandRunner() {}

  /** Returns the exit code. */
  public static int execute(CommandLine line, Output out, String... args) {
    Output chosen = List.of(args).contains("--json") ? out.asJson() : out;
    return line.setOut(out.standard())
        .setErr(out.error())
        // A user's name may start with @.
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((wrong, given) -> explain(wrong, chosen))
        .setExecutionStrategy(
            parsed -> {
              Integer helped = CommandLine.executeHelpRequest(parsed);
              if (helped != null) {
                return helped;
              }
              List<CommandLine> path = parsed.asCommandLineList();
              CommandLine last = path.get(path.size() - 1);
              if (last.getCommand() instanceof LocalCommand command) {
                return command.execute(
                    out, path.stream().<Object>map(CommandLine::getCommand).toList());
              }
              last.usage(out.error());
              return Exit.USAGE.code();
            })
        .execute(args);
  }

  private static int explain(ParameterException wrong, Output out) {
    out.failure(new CommandFailure(Exit.USAGE, String.valueOf(wrong.getMessage())));
    UnmatchedArgumentException.printSuggestions(wrong, out.error());
    out.note("See '%s --help'.", wrong.getCommandLine().getCommandSpec().qualifiedName());
    return Exit.USAGE.code();
  }
}
