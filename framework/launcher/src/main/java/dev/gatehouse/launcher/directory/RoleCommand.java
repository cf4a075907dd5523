package dev.gatehouse.launcher.directory;

import static dev.gatehouse.launcher.cli.EntryNoun.FUNCTION;
import static dev.gatehouse.launcher.cli.EntryNoun.GROUP;
import static dev.gatehouse.launcher.cli.EntryNoun.ROLE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.EntryCommand;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.ListOptions;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Roles, with their functions. */
@Command(
    name = "role",
    description = {
      "Manage roles, with their functions.",
      "\"user change\" and \"group change\" give and take roles."
    },
    subcommands = {
      RoleCommand.ListAll.class,
      RoleCommand.Show.class,
      RoleCommand.Create.class,
      RoleCommand.Change.class,
      RoleCommand.Delete.class
    })
final class RoleCommand extends CommandGroup {
  /** A command about one role. */
  abstract static class OneRole extends EntryCommand {
    @Parameters(index = "0", paramLabel = "ROLE", description = "The role's name or id.")
    String role = "";

    static void show(Output out, JsonNode role) {
      describe(
          out,
          role,
          "Alias=alias",
          "Description=description",
          "System=systemId",
          "Source=source",
          "Owner=groupName",
          "Users=userCount",
          "Groups=groupCount",
          "Functions=functionIds");
    }
  }

  /** What can be set on a new role and on an existing one alike. */
  static final class RoleOptions {
    @Mixin LabelOptions labels = new LabelOptions();

    @Option(
        names = "--owner",
        paramLabel = "GROUP",
        description = "The group that owns the role. This gives it to nobody.")
    @Nullable String owner;

    @Option(names = "--system", paramLabel = "ID", description = "The application it belongs to.")
    @Nullable String system;

    ObjectNode addTo(ObjectNode body, EntryLookup entries) throws IOException {
      return labels
          .addTo(body)
          .put("systemId", system)
          .put("groupId", entries.idOrEmpty(GROUP, owner));
    }
  }

  @Command(name = "list", description = "List roles by name.")
  static final class ListAll extends EntryCommand {
    @Mixin ListOptions list = new ListOptions();

    @Option(names = "--owner", paramLabel = "GROUP", description = "Only those that it owns.")
    @Nullable String owner;

    @Option(names = "--function", paramLabel = "FUNCTION", description = "Only those that have it.")
    @Nullable String function;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      list.print(
          host,
          ApiRequest.get(ROLE.all())
              .query("groupId", entries.idIfGiven(GROUP, owner))
              .query("functionId", entries.idIfGiven(FUNCTION, function)),
          out,
          items ->
              out.table(
                  items,
                  "ID=id",
                  "NAME=name",
                  "ALIAS=alias",
                  "USERS=userCount",
                  "GROUPS=groupCount"));
    }
  }

  @Command(
      name = "show",
      description = "Show a role. \"user list\" and \"group list\" with --role list its holders.")
  static final class Show extends OneRole {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      show(out, host.send(ApiRequest.get(ROLE.one(), entries.id(ROLE, role))));
    }
  }

  @Command(name = "create", description = "Create a role.")
  static final class Create extends EntryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The role's name.")
    String name = "";

    @Option(names = "--id", paramLabel = "ID", description = "The id; by default a UUID.")
    @Nullable String id;

    @Mixin RoleOptions fields = new RoleOptions();

    @Option(
        names = "--function",
        paramLabel = "FUNCTION",
        description = "A function for its holders. May be repeated.")
    List<String> functions = new ArrayList<>();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode role =
          fields
              .addTo(body().put("id", id).put("name", name), entries)
              .putPOJO("functionIds", entries.ids(FUNCTION, functions));
      OneRole.show(out, host.send(ApiRequest.post(ROLE.all()).json(role)));
    }
  }

  @Command(name = "change", description = "Change a role. What is not named stays.")
  static final class Change extends OneRole {
    @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
    @Nullable String name;

    @Mixin RoleOptions fields = new RoleOptions();

    @Option(
        names = "--add-function",
        paramLabel = "FUNCTION",
        description = "Give a function. May be repeated.")
    List<String> added = new ArrayList<>();

    @Option(
        names = "--remove-function",
        paramLabel = "FUNCTION",
        description = "Take a function. May be repeated.")
    List<String> removed = new ArrayList<>();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode patch = fields.addTo(body().put("name", name), entries);
      LinkChange functions = LinkChange.of(entries, FUNCTION, added, removed);
      requireChange(patch, !functions.isEmpty());
      String id = entries.id(ROLE, role);
      Function<JsonNode, ObjectNode> withFunctions =
          stored ->
              patch.putPOJO(
                  "functionIds",
                  functions.applyTo(LinkChange.texts(stored.path("functionIds")), out));
      show(out, change(host, ROLE, id, patch, !functions.isEmpty(), withFunctions));
    }
  }

  @Command(name = "delete", description = "Delete a role, with its grants. Its holders lose it.")
  static final class Delete extends OneRole {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      delete(host, out, ROLE, entries.id(ROLE, role));
    }
  }
}
