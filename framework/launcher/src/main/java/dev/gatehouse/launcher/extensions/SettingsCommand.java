package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.cli.PasswordInput;
import dev.gatehouse.launcher.cli.SettingOptions;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The console's form for a pack's settings, on the command line. */
@Command(
    name = "settings",
    description = "Show, test or change a pack's settings.",
    subcommands = {
      SettingsCommand.Show.class,
      SettingsCommand.Try.class,
      SettingsCommand.Save.class
    })
final class SettingsCommand extends CommandGroup {
  private static final String NAME = "The pack, as 'gatehouse extensions' lists it.";

  private static ObjectNode change(SettingOptions options) throws IOException {
    ObjectNode body = JsonNodeFactory.instance.objectNode();
    options
        .read()
        .forEach(
            (key, value) -> {
              if (value.isEmpty()) {
                body.withArrayProperty("remove").add(key);
              } else {
                body.withObjectProperty("set").put(key, value);
              }
            });
    return body;
  }

  @Command(
      name = "show",
      description = "List a pack's settings, with their values, defaults and help.")
  static final class Show extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      ObjectNode form =
          (ObjectNode) host.send(ApiRequest.get("/extensions/{}/settings-form", name));
      form.set("values", host.list(ApiRequest.get("/extensions/{}/settings", name)).path("items"));
      out.result(form, () -> print(form, out));
      return Exit.OK;
    }

    private void print(JsonNode form, Output out) {
      Map<String, String> values = new LinkedHashMap<>();
      for (JsonNode stored : form.path("values")) {
        values.put(stored.path("key").asText(), stored.path("value").asText("(secret)"));
      }
      if (values.isEmpty() && form.path("settings").isEmpty()) {
        out.line("%s has no settings.", name);
      }
      for (JsonNode setting : form.path("settings")) {
        String value = values.remove(setting.path("key").asText());
        out.line(value == null ? "%s" : "%s = %s", setting.path("key"), value);
        out.line("    %s", help(setting));
      }
      values.forEach((key, value) -> out.line("%s = %s", key, value));
      if (!form.path("testInputs").isEmpty()) {
        out.line("");
        out.line("'settings test' takes these with --input:");
        form.path("testInputs").forEach(one -> out.line("  %s: %s", one.path("key"), help(one)));
      }
    }

    private static String help(JsonNode setting) {
      String description = setting.path("description").asText();
      StringBuilder text =
          new StringBuilder(
              description.isEmpty() ? setting.path("label").asText() + "." : description);
      List<String> choices = setting.path("choices").valueStream().map(JsonNode::asText).toList();
      if (!choices.isEmpty()) {
        text.append(" One of: ").append(String.join(", ", choices)).append('.');
      }
      if (setting.hasNonNull("defaultValue")) {
        text.append(" Default: ").append(setting.path("defaultValue").asText());
      }
      return text + (setting.path("required").asBoolean() ? " Required." : "");
    }
  }

  @Command(
      name = "test",
      description =
          "Try a pack's settings, with any changes, without putting them in force. Exits with 1 if they fail.")
  static final class Try extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Mixin SettingOptions settings = new SettingOptions();

    @Option(
        names = "--input",
        paramLabel = "KEY[=VALUE]",
        description =
            "An input of the test; see 'settings show'. Without a value it is asked for, or read from standard input.")
    List<String> inputs = new ArrayList<>();

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      ObjectNode body = change(settings);
      BufferedReader lines =
          new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      for (String input : inputs) {
        String[] parts = input.split("=", 2);
        body.withObjectProperty("inputs")
            .put(parts[0], parts.length == 2 ? parts[1] : ask(input, lines));
      }
      JsonNode result =
          host.send(ApiRequest.post("/extensions/{}/settings-tests", name).json(body));
      boolean ok = result.path("ok").asBoolean();
      out.result(
          result,
          () -> {
            for (JsonNode found : result.path("findings")) {
              out.line(
                  "%-6s %s: %s",
                  found.path("ok").asBoolean() ? "ok" : "FAILED",
                  found.path("label"),
                  found.path("text"));
            }
            String passed =
                result.path("findings").isEmpty()
                    ? "%s starts with these settings."
                    : "%s passed the test.";
            out.line((ok ? passed : "%s failed the test.") + " Nothing was changed.", name);
          });
      return ok ? Exit.OK : Exit.NO;
    }

    private static String ask(String key, BufferedReader lines) throws IOException {
      Console terminal = System.console();
      char[] typed = terminal == null ? null : terminal.readPassword("%s: ", key);
      String value = typed == null ? PasswordInput.readLine(key, lines) : new String(typed);
      if (value == null) {
        throw new CommandFailure(
            Exit.USAGE, "An --input has no value, and standard input has none either");
      }
      return value;
    }
  }

  @Command(
      name = "set",
      description = "Change a pack's settings on all nodes. Other keys keep their values.")
  static final class Save extends HostCommand {
    @Parameters(paramLabel = "NAME", description = NAME)
    String name = "";

    @Mixin SettingOptions settings = new SettingOptions();

    @Option(
        names = "--force",
        description = "Save them although the pack fails its trial with them.")
    boolean force;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      ObjectNode body = change(settings);
      if (body.isEmpty()) {
        throw new CommandFailure(Exit.USAGE, "Say what to change, with --set or --settings");
      }
      out.result(
          host.send(
              ApiRequest.patch("/extensions/{}/settings", name).query("force", force).json(body)),
          () -> out.line("The settings of %s are saved.", name));
      return Exit.OK;
    }
  }
}
