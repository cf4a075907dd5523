package dev.gatehouse.launcher.directory;

import static dev.gatehouse.launcher.cli.EntryNoun.FUNCTION;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.EntryCommand;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The functions that roles can have. */
@Command(
    name = "function",
    description = "Manage the functions that roles can have.",
    subcommands = {
      FunctionCommand.ListAll.class,
      FunctionCommand.Show.class,
      FunctionCommand.Create.class,
      FunctionCommand.Change.class,
      FunctionCommand.Delete.class
    })
final class FunctionCommand extends CommandGroup {
  /** A command about one function. */
  abstract static class OneFunction extends EntryCommand {
    @Parameters(index = "0", paramLabel = "FUNCTION", description = "The function's name or id.")
    String function = "";

    static void show(Output out, JsonNode function) {
      describe(
          out,
          function,
          "Alias=alias",
          "Description=description",
          "System=systemId",
          "Parent=parentId");
    }
  }

  /** What can be set on a new function and on an existing one alike. */
  static final class FunctionOptions {
    @Mixin LabelOptions labels = new LabelOptions();

    @Option(names = "--parent", paramLabel = "FUNCTION", description = "The one it is shown below.")
    @Nullable String parent;

    @Option(names = "--system", paramLabel = "ID", description = "The application it belongs to.")
    @Nullable String system;

    ObjectNode addTo(ObjectNode body, EntryLookup entries) throws IOException {
      return labels
          .addTo(body)
          .put("systemId", system)
          .put("parentId", entries.idOrEmpty(FUNCTION, parent));
    }
  }

  @Command(name = "list", description = "List the functions by name.")
  static final class ListAll extends HostCommand {
    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      JsonNode page = host.list(ApiRequest.get(FUNCTION.all()));
      out.result(
          page, () -> out.table(page.path("items"), "ID=id", "NAME=name", "PARENT=parentId"));
      return Exit.OK;
    }
  }

  @Command(name = "show", description = "Show a function.")
  static final class Show extends OneFunction {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      show(out, host.send(ApiRequest.get(FUNCTION.one(), entries.id(FUNCTION, function))));
    }
  }

  @Command(name = "create", description = "Create a function, and give it to ADMINS.")
  static final class Create extends EntryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The function's name.")
    String name = "";

    @Option(
        names = "--id",
        paramLabel = "ID",
        description = "The id that applications ask about; by default a UUID.")
    @Nullable String id;

    @Mixin FunctionOptions fields = new FunctionOptions();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode function = fields.addTo(body().put("id", id).put("name", name), entries);
      OneFunction.show(out, host.send(ApiRequest.post(FUNCTION.all()).json(function)));
    }
  }

  @Command(name = "change", description = "Change a function. What is not named stays.")
  static final class Change extends OneFunction {
    @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
    @Nullable String name;

    @Mixin FunctionOptions fields = new FunctionOptions();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode patch = fields.addTo(body().put("name", name), entries);
      requireChange(patch, false);
      show(
          out,
          host.send(ApiRequest.patch(FUNCTION.one(), entries.id(FUNCTION, function)).json(patch)));
    }
  }

  @Command(name = "delete", description = "Delete a function that has none below it.")
  static final class Delete extends OneFunction {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      delete(host, out, FUNCTION, entries.id(FUNCTION, function));
    }
  }
}
