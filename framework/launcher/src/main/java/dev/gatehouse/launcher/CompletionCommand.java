package dev.gatehouse.launcher;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.LocalCommand;
import dev.gatehouse.launcher.cli.Output;
import java.util.Locale;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Prints the script with which a shell completes commands and options. */
@Command(
    name = "completion",
    description = {
      "Print the script that makes the Tab key complete commands and options.",
      "Save it in a file, and source that file from ~/.bashrc or ~/.zshrc."
    })
final class CompletionCommand extends LocalCommand {
  /** The shells in which the script is tested. */
  enum Shell {
    BASH,
    ZSH;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * picocli looks for a command's words anywhere on the line, so a user named "role" misleads it.
   */
  private static final String STARTS_WITH =
      """
      function _gatehouse_starts_with() {
        local word i=1
        for word in "$@"; do
          [ "${COMP_WORDS[i]}" = "$word" ] || return 1
          i=$((i + 1))
        done
      }
      """;

  @Parameters(index = "0", paramLabel = "SHELL", description = "bash or zsh.")
  Shell shell = Shell.BASH;

  @Override
  protected Exit run(Output out) {
    String script =
        AutoComplete.bash("gatehouse", Commands.tree())
                .replace("if CompWordsContainsArray ", "if _gatehouse_starts_with ")
                // It would change how zsh completes every alias.
                .replace("setopt COMPLETE_ALIASES", "")
            + STARTS_WITH;
    out.result(
        TextNode.valueOf(script), () -> script.lines().forEach(line -> out.line("%s", line)));
    return Exit.OK;
  }
}
