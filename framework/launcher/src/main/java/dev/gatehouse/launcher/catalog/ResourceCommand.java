package dev.gatehouse.launcher.catalog;

import static dev.gatehouse.launcher.cli.EntryNoun.RESOURCE;
import static dev.gatehouse.launcher.cli.EntryNoun.USER;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.EntryCommand;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.ListOptions;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tree of resources. */
@Command(
    name = "resource",
    description = "Manage the tree of resources.",
    subcommands = {
      ResourceCommand.ListAll.class,
      ResourceCommand.Show.class,
      ResourceCommand.Create.class,
      ResourceCommand.Change.class,
      ResourceCommand.Delete.class
    })
final class ResourceCommand extends CommandGroup {
  /** A command about one resource. */
  abstract static class OneResource extends EntryCommand {
    @Parameters(
        index = "0",
        paramLabel = "RESOURCE",
        description = "The resource's id, path or name.")
    String resource = "";

    static void show(Output out, JsonNode resource) {
      describe(
          out, resource, "Path=path", "Type=type", "Owner=ownerName", "Inherits grants=inherits");
    }
  }

  /** What can be set on a new resource and on an existing one alike. */
  static final class ResourceOptions {
    @Option(
        names = "--parent",
        paramLabel = "RESOURCE",
        description = "The resource above it. The root is ROOT.")
    @Nullable String parent;

    @Option(
        names = "--owner",
        paramLabel = "USER",
        description = "The user who may do everything to it.")
    @Nullable String owner;

    @Option(
        names = "--inherits",
        arity = "1",
        paramLabel = "true|false",
        description = "Whether the grants from above hold for it. At first they do.")
    @Nullable Boolean inherits;

    ObjectNode addTo(ObjectNode body, EntryLookup entries) throws IOException {
      return body.put("parentId", entries.idIfGiven(RESOURCE, parent))
          .put("ownerId", entries.idOrEmpty(USER, owner))
          .put("inherits", inherits);
    }
  }

  @Command(name = "list", description = "List resources by name.")
  static final class ListAll extends EntryCommand {
    @Mixin ListOptions list = new ListOptions();

    @Option(
        names = "--parent",
        paramLabel = "RESOURCE",
        description = "Only those directly below it. It goes without --search.")
    @Nullable String parent;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      if (parent != null && list.searches()) {
        throw new CommandFailure(Exit.USAGE, "Give either --parent or --search, not both");
      }
      list.print(
          host,
          parent == null
              ? ApiRequest.get(RESOURCE.all())
              : ApiRequest.get("/resources/{}/children", entries.id(RESOURCE, parent)),
          out,
          items -> out.table(items, "ID=id", "PATH=path", "TYPE=type", "OWNER=ownerName"));
    }
  }

  @Command(name = "show", description = "Show a resource. \"grant list\" lists its grants.")
  static final class Show extends OneResource {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      show(out, host.send(ApiRequest.get(RESOURCE.one(), entries.id(RESOURCE, resource))));
    }
  }

  @Command(name = "create", description = "Create a resource, by default below the root.")
  static final class Create extends EntryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The resource's name.")
    String name = "";

    @Option(
        names = "--id",
        paramLabel = "ID",
        description = "The id that applications ask about; by default a UUID.")
    @Nullable String id;

    @Option(names = "--type", paramLabel = "TYPE", description = "Such as FOLDER or REPORT.")
    @Nullable String type;

    @Mixin ResourceOptions fields = new ResourceOptions();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode resource =
          fields.addTo(body().put("id", id).put("name", name).put("type", type), entries);
      OneResource.show(out, host.send(ApiRequest.post(RESOURCE.all()).json(resource)));
    }
  }

  @Command(name = "change", description = "Change or move a resource. What is not named stays.")
  static final class Change extends OneResource {
    @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
    @Nullable String name;

    @Mixin ResourceOptions fields = new ResourceOptions();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode patch = fields.addTo(body().put("name", name), entries);
      requireChange(patch, false);
      show(
          out,
          host.send(ApiRequest.patch(RESOURCE.one(), entries.id(RESOURCE, resource)).json(patch)));
    }
  }

  @Command(name = "delete", description = "Delete a resource with its grants.")
  static final class Delete extends OneResource {
    @Option(names = "--recursive", description = "Also delete everything below it.")
    boolean recursive;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(RESOURCE, resource);
      host.send(ApiRequest.delete(RESOURCE.one(), id).query("recursive", recursive));
      deleted(out, RESOURCE, id);
    }
  }
}
