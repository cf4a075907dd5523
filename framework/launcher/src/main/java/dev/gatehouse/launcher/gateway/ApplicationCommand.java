package dev.gatehouse.launcher.gateway;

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
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Applications behind the gateway. */
@Command(
    name = "application",
    description = "Put web applications behind the gateway.",
    subcommands = {
      ApplicationCommand.Add.class,
      ApplicationCommand.ListAll.class,
      ApplicationCommand.Show.class,
      ApplicationCommand.Change.class,
      ApplicationCommand.Remove.class,
      ApplicationCommand.Snippet.class
    })
public final class ApplicationCommand extends CommandGroup {
  private static final String ONE = "/applications/{}";

  /** A command about one application. */
  abstract static class WithId extends HostCommand {
    @Parameters(index = "0", paramLabel = "ID", description = "The application's id, such as wiki.")
    String id = "";
  }

  @Command(name = "add", description = "Register an application.")
  static final class Add extends WithId {
    @Option(
        names = "--site",
        required = true,
        paramLabel = "URL",
        description = "Its address, such as https://wiki.example.com.")
    String site = "";

    @Option(
        names = "--resource",
        required = true,
        paramLabel = "RESOURCE_ID",
        description = "The resource that guards it.")
    String resourceId = "";

    @Option(
        names = "--name",
        paramLabel = "TEXT",
        description = "What users see; by default the id.")
    @Nullable String name;

    @Mixin RuleOptions rules = new RuleOptions();

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      ObjectNode body =
          JsonNodeFactory.instance
              .objectNode()
              .put("id", id)
              .put("name", name == null ? id : name)
              .put("url", site)
              .put("resourceId", resourceId);
      rules.addTo(body);
      JsonNode added = host.send(ApiRequest.post("/applications").json(body));
      out.result(
          added,
          () -> {
            describe(out, added);
            out.note(
                "\"gatehouse application snippet %s nginx\" or \"... caddy\" prints what its proxy needs.",
                id);
          });
      return Exit.OK;
    }
  }

  @Command(name = "list", description = "List the applications.")
  static final class ListAll extends HostCommand {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode page = host.list(ApiRequest.get("/applications"));
      out.result(
          page,
          () ->
              out.table(
                  page.path("items"), "ID=id", "NAME=name", "URL=url", "RESOURCE=resourceId"));
      return Exit.OK;
    }
  }

  @Command(name = "show", description = "Show an application with its rules.")
  static final class Show extends WithId {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode application = host.send(ApiRequest.get(ONE, id));
      out.result(application, () -> describe(out, application));
      return Exit.OK;
    }
  }

  @Command(name = "change", description = "Change an application. What is not named stays.")
  static final class Change extends WithId {
    @Option(names = "--site", paramLabel = "URL", description = "Its new address.")
    @Nullable String site;

    @Option(
        names = "--resource",
        paramLabel = "RESOURCE_ID",
        description = "The resource that guards it.")
    @Nullable String resourceId;

    @Option(names = "--name", paramLabel = "TEXT", description = "What users see.")
    @Nullable String name;

    @Option(
        names = "--drop",
        paramLabel = "PREFIX|METHOD",
        description = "Remove the rule for a prefix or a method.")
    List<String> dropped = new ArrayList<>();

    @Mixin RuleOptions rules = new RuleOptions();

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode changed = host.change(ApiRequest.get(ONE, id), this::patch);
      out.result(changed, () -> describe(out, changed));
      return Exit.OK;
    }

    private ApiRequest patch(JsonNode stored) {
      ObjectNode body = ((ObjectNode) stored).retain("paths", "methods");
      body.put("name", name).put("url", site).put("resourceId", resourceId);
      for (String rule : dropped) {
        if (body.withArrayProperty("paths").remove(RuleOptions.indexOf(body.path("paths"), rule))
                == null
            && body.withObjectProperty("methods").remove(rule.toUpperCase(Locale.ROOT)) == null) {
          throw new CommandFailure(Exit.USAGE, id + " has no rule for " + rule);
        }
      }
      rules.addTo(body);
      return ApiRequest.patch(ONE, id).json(body);
    }
  }

  @Command(
      name = "remove",
      description = "Remove an application. Its proxy then denies every request.")
  static final class Remove extends WithId {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      host.send(ApiRequest.delete(ONE, id));
      out.result(
          JsonNodeFactory.instance.objectNode().put("id", id).put("removed", true),
          () -> out.line("Removed application %s.", id));
      return Exit.OK;
    }
  }

  @Command(
      name = "snippet",
      description = "Print the proxy configuration that guards an application.")
  static final class Snippet extends WithId {
    @Parameters(index = "1", paramLabel = "PROXY", description = "nginx or caddy.")
    String proxy = "";

    @Option(
        names = "--upstream",
        paramLabel = "URL",
        description = "Where the proxy reaches the application; http://127.0.0.1:8080 by default.")
    @Nullable String upstream;

    @Option(
        names = "--gatehouse",
        paramLabel = "URL",
        description = "Where the proxy reaches Gatehouse; by default this node's own address.")
    @Nullable String gatehouse;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode text =
          host.send(
                  ApiRequest.get(ONE + "/snippets", id)
                      .query("upstream", upstream)
                      .query("gatehouse", gatehouse))
              .get(proxy.toLowerCase(Locale.ROOT));
      if (text == null) {
        throw new CommandFailure(Exit.USAGE, "PROXY must be nginx or caddy, not " + proxy);
      }
      out.result(text, () -> text.asText().lines().forEach(line -> out.line("%s", line)));
      return Exit.OK;
    }
  }

  private static void describe(Output out, JsonNode application) {
    out.line(
        "%s (%s) at %s", application.path("name"), application.path("id"), application.path("url"));
    out.line("  Resource: %s%s", application.path("resourceId"), methods(application));
    for (JsonNode rule : application.path("paths")) {
      out.line(
          "  %s: %s%s",
          rule.path("prefix"),
          rule.path("anonymous").asBoolean()
              ? "public"
              : (rule.hasNonNull("resourceId") ? rule : application).path("resourceId").asText(),
          methods(rule));
    }
    if (application.path("lenientSlashes").asBoolean()) {
      out.line("  Paths may hold %%2F and //");
    }
  }

  private static String methods(JsonNode owner) {
    return owner.path("methods").properties().stream()
        .map(method -> ", " + method.getKey() + " needs " + method.getValue().asText())
        .collect(Collectors.joining());
  }
}
