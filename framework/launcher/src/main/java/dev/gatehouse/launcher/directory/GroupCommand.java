package dev.gatehouse.launcher.directory;

import static dev.gatehouse.launcher.cli.EntryNoun.GROUP;
import static dev.gatehouse.launcher.cli.EntryNoun.ROLE;
import static dev.gatehouse.launcher.cli.EntryNoun.USER;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.api.directory.RoleForGroup;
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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tree of groups, with their members and roles. */
@Command(
    name = "group",
    description = "Manage groups, with their members and roles.",
    subcommands = {
      GroupCommand.ListAll.class,
      GroupCommand.Show.class,
      GroupCommand.Create.class,
      GroupCommand.Change.class,
      GroupCommand.Delete.class,
      GroupCommand.AddUser.class,
      GroupCommand.RemoveUser.class
    })
final class GroupCommand extends CommandGroup {
  /** A command about one group. */
  abstract static class OneGroup extends EntryCommand {
    @Parameters(index = "0", paramLabel = "GROUP", description = "The group's name or id.")
    String group = "";

    static void show(Output out, JsonNode group) {
      describe(
          out,
          group,
          "Alias=alias",
          "Description=description",
          "Code=code",
          "Source=source",
          "Parent=parentId",
          "Subgroups=childCount",
          "Members=userCount");
      for (JsonNode role : group.path("roles")) {
        String id = role.path("roleId").asText();
        out.line(
            "  Role: %s%s",
            group.path("roleNames").path(id).asText(id),
            role.path("descend").asBoolean() ? ", also for subgroups" : "");
      }
    }
  }

  /** What can be set on a new group and on an existing one alike. */
  static final class GroupOptions {
    @Mixin LabelOptions labels = new LabelOptions();

    @Option(names = "--code", paramLabel = "TEXT", description = "Your own code for the group.")
    @Nullable String code;

    @Option(
        names = "--parent",
        paramLabel = "GROUP",
        description = "The group above it. The root group is DEPARTMENT.")
    @Nullable String parent;

    @Option(
        names = "--descend",
        description = "The roles given on this line also go to members of subgroups.")
    boolean descend;

    ObjectNode addTo(ObjectNode body, EntryLookup entries, List<String> givenRoles)
        throws IOException {
      if (descend && givenRoles.isEmpty()) {
        throw new CommandFailure(Exit.USAGE, "--descend needs a role to give");
      }
      return labels.addTo(body).put("code", code).put("parentId", entries.idOrEmpty(GROUP, parent));
    }
  }

  @Command(name = "list", description = "List groups by name.")
  static final class ListAll extends EntryCommand {
    @Mixin ListOptions list = new ListOptions();

    @Option(names = "--parent", paramLabel = "GROUP", description = "Only those directly below it.")
    @Nullable String parent;

    @Option(names = "--role", paramLabel = "ROLE", description = "Only those that have this role.")
    @Nullable String role;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      list.print(
          host,
          ApiRequest.get(GROUP.all())
              .query("parentId", entries.idIfGiven(GROUP, parent))
              .query("roleId", entries.idIfGiven(ROLE, role)),
          out,
          items ->
              out.table(
                  items,
                  "ID=id",
                  "NAME=name",
                  "ALIAS=alias",
                  "PARENT=parentId",
                  "MEMBERS=userCount"));
    }
  }

  @Command(name = "show", description = "Show a group. \"user list --group\" lists its members.")
  static final class Show extends OneGroup {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      show(out, host.send(ApiRequest.get(GROUP.one(), entries.id(GROUP, group))));
    }
  }

  @Command(name = "create", description = "Create a group, by default below the root group.")
  static final class Create extends EntryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The group's name.")
    String name = "";

    @Option(names = "--id", paramLabel = "ID", description = "The id; by default a UUID.")
    @Nullable String id;

    @Option(
        names = "--role",
        paramLabel = "ROLE",
        description = "A role for its members. May be repeated.")
    List<String> roles = new ArrayList<>();

    @Mixin GroupOptions fields = new GroupOptions();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode group = fields.addTo(body().put("id", id).put("name", name), entries, roles);
      group.putPOJO(
          "roles",
          entries.ids(ROLE, roles).stream()
              .map(role -> new RoleForGroup(role, fields.descend))
              .toList());
      OneGroup.show(out, host.send(ApiRequest.post(GROUP.all()).json(group)));
    }
  }

  @Command(name = "change", description = "Change or move a group. What is not named stays.")
  static final class Change extends OneGroup {
    @Option(names = "--name", paramLabel = "NAME", description = "A new name.")
    @Nullable String name;

    @Option(
        names = "--add-role",
        paramLabel = "ROLE",
        description = "Give its members a role. May be repeated.")
    List<String> addedRoles = new ArrayList<>();

    @Option(
        names = "--remove-role",
        paramLabel = "ROLE",
        description = "Take a role. May be repeated.")
    List<String> removedRoles = new ArrayList<>();

    @Mixin GroupOptions fields = new GroupOptions();

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode patch = fields.addTo(body().put("name", name), entries, addedRoles);
      LinkChange roles = LinkChange.of(entries, ROLE, addedRoles, removedRoles);
      requireChange(patch, !roles.isEmpty());
      String id = entries.id(GROUP, group);
      show(
          out,
          change(
              host,
              GROUP,
              id,
              patch,
              !roles.isEmpty(),
              stored -> patch.putPOJO("roles", after(stored, roles, out))));
    }

    /** Giving a role again never takes it from the subgroups. */
    private List<RoleForGroup> after(JsonNode stored, LinkChange roles, Output out) {
      Map<String, Boolean> descends = new LinkedHashMap<>();
      for (JsonNode role : stored.path("roles")) {
        descends.put(role.path("roleId").asText(), role.path("descend").asBoolean());
      }
      return roles.applyTo(List.copyOf(descends.keySet()), out).stream()
          .map(
              id ->
                  new RoleForGroup(
                      id,
                      descends.getOrDefault(id, false)
                          || (fields.descend && roles.added().contains(id))))
          .toList();
    }
  }

  @Command(
      name = "delete",
      description = "Delete a group that has no member or subgroup and owns no role.")
  static final class Delete extends OneGroup {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      delete(host, out, GROUP, entries.id(GROUP, group));
    }
  }

  /** A command about one member of a group. */
  abstract static class Membership extends OneGroup {
    @Parameters(index = "1", paramLabel = "USER", description = "The user's login name or id.")
    String user = "";

    void set(HostClient host, EntryLookup entries, Output out, boolean member) throws IOException {
      String groupId = entries.id(GROUP, group);
      String userId = entries.id(USER, user);
      String link = "/groups/{}/users/{}";
      host.send(
          member
              ? ApiRequest.put(link, groupId, userId)
              : ApiRequest.delete(link, groupId, userId));
      out.result(
          body().put("groupId", groupId).put("userId", userId).put("member", member),
          () -> out.line("%s is %s member of %s.", user, member ? "a" : "no direct", group));
    }
  }

  @Command(name = "add-user", description = "Add a member.")
  static final class AddUser extends Membership {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      set(host, entries, out, true);
    }
  }

  @Command(
      name = "remove-user",
      description = "Remove a member. One who loses their last group goes to the root group.")
  static final class RemoveUser extends Membership {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      set(host, entries, out, false);
    }
  }
}
