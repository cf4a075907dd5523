package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.catalog.StrategyDiffCommand;
import dev.gatehouse.launcher.catalog.StrategyReportCommand;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and chooses the strategies in force. */
@Command(
    name = "strategy",
    description = "Show what decides logins and permissions, choose it, or rehearse a change.",
    subcommands = {
      StrategyCommand.Show.class,
      StrategyCommand.Choose.class,
      StrategyCommand.Clear.class,
      StrategyCommand.Shadow.class,
      StrategyReportCommand.class,
      StrategyCommand.Promote.class,
      StrategyCommand.Discard.class,
      StrategyDiffCommand.class
    })
final class StrategyCommand extends HostCommand {
  private static final String POINT = "authentication, resource, function, or a pack's own point.";
  private static final String SHADOW = "/strategies/resource/shadow";

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    return showAll(host, out);
  }

  private static Exit showAll(HostClient host, Output out) throws IOException {
    JsonNode all = host.list(ApiRequest.get("/strategies"));
    out.result(all, () -> all.path("items").forEach(strategy -> describe(strategy, out)));
    warn(all.at("/items/0"), out);
    return Exit.OK;
  }

  private static Exit show(JsonNode strategy, Output out) {
    out.result(strategy, () -> describe(strategy, out));
    warn(strategy, out);
    return Exit.OK;
  }

  private static void describe(JsonNode strategy, Output out) {
    JsonNode inForce = strategy.path("inForce");
    out.line("%s: %s%s", strategy.path("point"), inForce.path("className"), chooser(inForce));
    if (strategy.hasNonNull("problem")) {
      out.line("  DENIES EVERYTHING: %s", strategy.path("problem"));
    }
    for (JsonNode lost : strategy.path("overrides")) {
      if (!chooser(lost).isEmpty()) {
        out.line("  overrides %s%s", lost.path("className"), chooser(lost));
      }
    }
    if (strategy.hasNonNull("shadow")) {
      out.line("  shadow    %s", strategy.path("shadow"));
    }
    for (JsonNode candidate : strategy.path("candidates")) {
      out.line(
          "  candidate %s (%s %s)",
          candidate.path("className"), candidate.path("pack"), candidate.path("version"));
    }
  }

  private static String chooser(JsonNode choice) {
    String by = choice.path("by").asText("");
    return switch (choice.path("source").asText()) {
      case "OPERATOR" -> ", chosen by the operator (" + by + ")";
      case "MODULE" -> ", chosen by a module of " + by;
      case "XML" -> ", chosen in " + by;
      default -> "";
    };
  }

  private static void warn(JsonNode strategy, Output out) {
    if (strategy.hasNonNull("warning")) {
      out.note("Warning: %s", strategy.path("warning"));
    }
  }

  static void warnIfDenying(JsonNode strategy, Output out) {
    if (strategy.hasNonNull("problem")) {
      out.note(
          "Warning: every %s question is denied, because %s. See 'gatehouse strategy'.",
          strategy.path("point"), strategy.path("problem"));
    }
  }

  @Command(name = "show", description = "Show what is in force, who chose it, and the candidates.")
  static final class Show extends HostCommand {
    @Parameters(paramLabel = "POINT", arity = "0..1", description = POINT)
    @Nullable String point;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return point == null
          ? showAll(host, out)
          : show(host.send(ApiRequest.get("/strategies/{}", point)), out);
    }
  }

  @Command(
      name = "set",
      description = "Choose a class on all nodes, over modules and the XML file.")
  static final class Choose extends HostCommand {
    @Parameters(index = "0", paramLabel = "POINT", description = POINT)
    String point = "";

    @Parameters(
        index = "1",
        paramLabel = "CLASS",
        description = "A class of a deployed pack, or built-in.")
    String className = "";

    @Option(names = "--force", description = "Choose it although it does not link.")
    boolean force;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(
          host.send(
              ApiRequest.put("/strategies/{}", point)
                  .query("force", force ? true : null)
                  .json(Map.of("className", className))),
          out);
    }
  }

  @Command(name = "clear", description = "Withdraw the operator's choice.")
  static final class Clear extends HostCommand {
    @Parameters(paramLabel = "POINT", description = POINT)
    String point = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(host.send(ApiRequest.delete("/strategies/{}", point)), out);
    }
  }

  @Command(
      name = "shadow",
      description = "Let a resource authorizer see live checks without deciding them.")
  static final class Shadow extends HostCommand {
    @Parameters(paramLabel = "CLASS", description = "A class of a deployed pack.")
    String className = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(host.send(ApiRequest.post(SHADOW).json(Map.of("className", className))), out);
    }
  }

  @Command(name = "promote", description = "End the shadow run and put its authorizer in force.")
  static final class Promote extends HostCommand {
    @Option(names = "--force", description = PackCommands.FORCE)
    boolean force;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(
          host.send(ApiRequest.post(SHADOW + "/promotion").query("force", force ? true : null)),
          out);
    }
  }

  @Command(name = "discard", description = "End the shadow run and change nothing else.")
  static final class Discard extends HostCommand {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      return show(host.send(ApiRequest.delete(SHADOW)), out);
    }
  }
}
