package dev.gatehouse.it.compatibility;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Distribution;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.Test;

/** Holds every command, flag, argument and exit code to what the release's help shows. */
public class CommandsBaselineIT {
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z][a-z-]*) ");
  private static final Pattern FLAG = Pattern.compile("(--[a-z-]+=?)");
  private static final Pattern SHORT_FLAG = Pattern.compile("(?m)^  (-\\w), ");
  private static final Pattern CHOICE = Pattern.compile("(?<=[=|])([a-z]+)\\b");
  private static final Pattern EXIT_CODE = Pattern.compile("(?m)^  (\\d+) ");

  private final List<String> compared = new ArrayList<>();
  private final List<String> breaks = new ArrayList<>();

  @Test
  public void everyReleasedCommandLineIsStillTaken() throws IOException {
    try (HelpPages release = new HelpPages(Release.distribution());
        HelpPages built = new HelpPages(Distribution.built())) {
      compare(release, built, "");
    }
    assertTrue(compared.toString(), compared.contains(" sync create"));
    assertEquals(List.of(), breaks);
  }

  private void compare(HelpPages release, HelpPages built, String command) {
    Help released = new Help(release.of(command));
    assertTrue(released.text(), released.synopsis().startsWith("Usage: gatehouse" + command));
    Help current = new Help(built.of(command));
    compared.add(command);
    released.offers().stream()
        .filter(offer -> !current.offers().contains(offer))
        .forEach(offer -> breaks.add("gatehouse" + command + " has lost " + offer));
    current.requiredFlags().stream()
        .filter(flag -> !released.requiredFlags().contains(flag))
        .forEach(flag -> breaks.add("gatehouse" + command + " now requires " + flag));
    if (current.fewestArguments() > released.fewestArguments()
        || current.mostArguments() < released.mostArguments()) {
      breaks.add("gatehouse" + command + " takes other arguments: " + current.synopsis());
    }
    released.commands().stream()
        .filter(current.commands()::contains)
        .forEach(below -> compare(release, built, command + " " + below));
  }

  private record Help(String text) {
    /** The first line, and the indented ones that continue it. */
    String synopsis() {
      return text.split("\n(?! {7})", 2)[0].replaceAll("\\s+", " ");
    }

    List<String> commands() {
      return all(COMMAND, text.contains("\nCommands:") ? text.split("\nCommands:")[1] : "");
    }

    List<String> offers() {
      List<String> offers = new ArrayList<>(commands());
      offers.addAll(all(FLAG, synopsis()));
      offers.addAll(all(CHOICE, synopsis()));
      offers.addAll(all(SHORT_FLAG, text));
      offers.addAll(all(EXIT_CODE, text));
      return offers;
    }

    List<String> requiredFlags() {
      return all(FLAG, withoutOptional());
    }

    long fewestArguments() {
      return arguments(withoutOptional()).count();
    }

    long mostArguments() {
      String all = synopsis().replaceAll("[\\[\\]]", "");
      return arguments(all).anyMatch(word -> word.endsWith("..."))
          ? Long.MAX_VALUE
          : arguments(all).count();
    }

    private String withoutOptional() {
      String rest = synopsis();
      while (rest.contains("]")) {
        rest = rest.replaceAll("\\[[^\\[\\]]*]", "");
      }
      return rest;
    }

    private static Stream<String> arguments(String synopsis) {
      return Stream.of(synopsis.split(" ")).filter(word -> word.matches("[A-Z_|]+(\\.\\.\\.)?"));
    }

    private static List<String> all(Pattern pattern, String text) {
      return pattern.matcher(text).results().map(found -> found.group(1)).toList();
    }
  }
}
