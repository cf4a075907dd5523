package dev.gatehouse.launcher;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.launcher.cli.LocalCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the manual's command reference to the declarations, and rewrites it on request. */
public class CommandReferenceTest {
  private static final Path PAGE = Path.of("../../docs/reference/commands.md");
  private static final List<String> SHARED =
      List.of("--home", "--url", "--token-file", "--ca-file", "--by", "--json", "--help");
  private static final String INTRODUCTION =
      """
      # Command reference

      [The command line](command-line.md) explains connecting, output and exit codes. This page is generated from the
      commands' declarations. After changing one, rewrite it with:

      ```sh
      mvn -pl framework/launcher -am test -Dtest=CommandReferenceTest -Dgatehouse.write-reference
      ```
      """;

  @Test
  public void theReferenceSaysWhatTheCommandsDeclare() throws IOException {
    String page = page(Commands.tree().getCommandSpec());
    if (System.getProperty("gatehouse.write-reference") != null) {
      Files.writeString(PAGE, page);
    }
    assertEquals(
        "commands.md is outdated; its first lines say how to rewrite it",
        page,
        Files.readString(PAGE).replace("\r\n", "\n"));
  }

  private static String page(CommandSpec top) {
    StringBuilder page =
        new StringBuilder(INTRODUCTION).append("\n| Command | Does |\n|---|---|\n");
    for (CommandSpec command : below(top)) {
      page.append(
          "| [`%1$s`](#%1$s) | %2$s |\n"
              .formatted(command.name(), cell(command.usageMessage().description()[0])));
    }
    page.append(
        "\n## Shared options\n\nEach command names those that it takes. All take `--help`.\n");
    CommandSpec withAll =
        top.subcommands().get("user").getSubcommands().get("show").getCommandSpec();
    table(page, withAll.options().stream().filter(CommandReferenceTest::shared).toList());
    below(top).forEach(command -> describe(page, command, "##"));
    return page.toString();
  }

  private static void describe(StringBuilder page, CommandSpec command, String level) {
    page.append(
        "\n%s %s\n\n%s\n"
            .formatted(
                level,
                command.qualifiedName().replaceFirst("^gatehouse ", ""),
                text(command.usageMessage().description())));
    if (command.userObject() instanceof LocalCommand) {
      List<ArgSpec> own = new ArrayList<>(command.positionalParameters());
      command.options().stream().filter(option -> !shared(option)).forEach(own::add);
      page.append("\n```text\n").append(synopsis(command, own)).append("\n```\n");
      table(page, own);
      page.append(
          command.options().stream()
              .filter(option -> shared(option) && !option.usageHelp())
              .map(OptionSpec::longestName)
              .sorted(Comparator.comparing(SHARED::indexOf))
              .collect(Collectors.joining("`, `", "\nShared options: `", "`.\n")));
    }
    below(command).forEach(sub -> describe(page, sub, "###"));
  }

  private static String synopsis(CommandSpec command, List<ArgSpec> arguments) {
    return command.qualifiedName()
        + arguments.stream()
            .filter(argument -> argument.isPositional() || argument.required())
            .map(one -> one.required() ? " " + label(one) : " [" + label(one) + "]")
            .collect(Collectors.joining())
        + " [OPTIONS]";
  }

  private static void table(StringBuilder page, List<? extends ArgSpec> arguments) {
    if (!arguments.isEmpty()) {
      page.append("\n| Argument | Meaning |\n|---|---|\n");
    }
    for (ArgSpec argument : arguments) {
      page.append(
          "| `%s` | %s |\n"
              .formatted(label(argument).replace("|", "\\|"), cell(argument.description())));
    }
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      return option.longestName() + (option.arity().max() == 0 ? "" : " " + option.paramLabel());
    }
    return argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
  }

  private static boolean shared(OptionSpec option) {
    return SHARED.contains(option.longestName());
  }

  private static List<CommandSpec> below(CommandSpec command) {
    return command.subcommands().values().stream().map(CommandLine::getCommandSpec).toList();
  }

  private static String cell(String... lines) {
    return text(lines).replace("|", "\\|");
  }

  private static String text(String... lines) {
    return String.join(" ", lines).replaceAll("[<*~]", "\\\\$0");
  }
}
