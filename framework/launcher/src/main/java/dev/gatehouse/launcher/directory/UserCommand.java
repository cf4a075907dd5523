package dev.gatehouse.launcher.directory;

import static dev.gatehouse.launcher.cli.EntryNoun.GROUP;
import static dev.gatehouse.launcher.cli.EntryNoun.ROLE;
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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Users, with their groups and roles. */
@Command(
    name = "user",
    description = "Manage users, with their groups and roles.",
    subcommands = {
      UserCommand.ListAll.class,
      UserCommand.Show.class,
      UserCommand.Create.class,
      UserCommand.Change.class,
      ChangeManyCommand.class,
      UserCommand.Delete.class,
      UserLoginCommands.ListLogins.class,
      UserLoginCommands.EndLogins.class,
      UserLoginCommands.SetTemporaryPassword.class
    })
final class UserCommand extends CommandGroup {
  /** A command about one user. */
  abstract static class OneUser extends EntryCommand {
    @Parameters(index = "0", paramLabel = "USER", description = "The user's login name or id.")
    String user = "";

    static void show(Output out, JsonNode user) {
      describe(out, user, "Alias=alias", "Description=description", "Source=source");
      out.line("  State: %s", state(user));
      out.line("  Password: %s", user.path("hasPassword").asBoolean() ? "set" : "none");
      out.line("  Groups: %s", names(user, "group"));
      out.line("  Own roles: %s", user.path("roleIds").isEmpty() ? "none" : names(user, "role"));
      user.path("attributes")
          .properties()
          .forEach(one -> out.line("  Attribute %s: %s", one.getKey(), one.getValue()));
    }
  }

  @Command(name = "list", description = "List users by name.")
  static final class ListAll extends EntryCommand {
    @Mixin ListOptions list = new ListOptions();

    @Option(names = "--group", paramLabel = "GROUP", description = "Only this group's members.")
    @Nullable String group;

    @Option(names = "--subgroups", description = "With --group: also members of those below it.")
    boolean subgroups;

    @Option(
        names = "--role",
        paramLabel = "ROLE",
        description = "Only those who have this role directly.")
    @Nullable String role;

    @Option(names = "--enabled", description = "Only enabled users.")
    boolean enabled;

    @Option(names = "--disabled", description = "Only disabled users.")
    boolean disabled;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      if (subgroups && group == null) {
        throw new CommandFailure(Exit.USAGE, "--subgroups needs --group");
      }
      ApiRequest users =
          ApiRequest.get(USER.all())
              .query("enabled", either(enabled, disabled, "--enabled or --disabled"))
              .query("groupId", entries.idIfGiven(GROUP, group))
              .query("subgroups", subgroups ? true : null)
              .query("roleId", entries.idIfGiven(ROLE, role));
      list.print(
          host,
          users,
          out,
          items ->
              out.table(
                  List.of("ID", "NAME", "ALIAS", "STATE", "GROUPS", "OWN ROLES"),
                  items.valueStream().map(ListAll::row).toList()));
    }

    private static List<String> row(JsonNode user) {
      return List.of(
          user.path("id").asText(),
          user.path("name").asText(),
          user.path("alias").asText(""),
          state(user),
          names(user, "group"),
          names(user, "role"));
    }
  }

  @Command(name = "show", description = "Show a user, with the roles that come from groups too.")
  static final class Show extends OneUser {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(USER, user);
      ObjectNode shown = (ObjectNode) host.send(ApiRequest.get(USER.one(), id));
      JsonNode roles = host.list(ApiRequest.get("/users/{}/effective-roles", id)).path("items");
      show(out, shown.set("effectiveRoles", roles));
      for (JsonNode held : roles) {
        for (JsonNode chain : held.path("groupChains")) {
          out.line(
              "  Role %s, through %s",
              held.at("/role/name"),
              LinkChange.texts(chain).stream()
                  .map(group -> held.path("groupNames").path(group).asText(group))
                  .collect(Collectors.joining(" in ")));
        }
      }
    }
  }

  @Command(name = "create", description = "Create a user. Logging in takes at least one role.")
  static final class Create extends EntryCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The login name.")
    String name = "";

    @Option(names = "--id", paramLabel = "ID", description = "The id; by default a UUID.")
    @Nullable String id;

    @Mixin UserOptions fields = new UserOptions();

    @Option(
        names = "--group",
        paramLabel = "GROUP",
        description = "A group to join; the first is the default one. May be repeated.")
    List<String> groups = new ArrayList<>();

    @Option(names = "--role", paramLabel = "ROLE", description = "A role. May be repeated.")
    List<String> roles = new ArrayList<>();

    @Option(names = "--disabled", description = "Create the user disabled.")
    boolean disabled;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode user =
          body()
              .put("id", id)
              .put("name", name)
              .put("enabled", !disabled)
              .putPOJO("groupIds", entries.ids(GROUP, groups))
              .putPOJO("roleIds", entries.ids(ROLE, roles));
      OneUser.show(out, host.send(ApiRequest.post(USER.all()).json(fields.addTo(user, name))));
    }
  }

  @Command(name = "change", description = "Change a user. What is not named stays.")
  static final class Change extends OneUser {
    @Option(names = "--name", paramLabel = "NAME", description = "A new login name.")
    @Nullable String name;

    @Mixin UserOptions fields = new UserOptions();

    @Option(names = "--remove-password", description = "Leave the user without a local password.")
    boolean removePassword;

    @Option(
        names = "--remove-attribute",
        paramLabel = "NAME",
        description = "Remove an attribute. May be repeated.")
    List<String> removedAttributes = new ArrayList<>();

    @Option(names = "--enable", description = "Enable the user.")
    boolean enable;

    @Option(names = "--disable", description = "Disable the user, and end their logins.")
    boolean disable;

    @Mixin UserLinkOptions links = new UserLinkOptions();

    @Option(
        names = "--default-group",
        paramLabel = "GROUP",
        description = "Make this the default group, and join it if need be.")
    @Nullable String defaultGroup;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      ObjectNode patch =
          body().put("name", name).put("enabled", either(enable, disable, "--enable or --disable"));
      if (removePassword) {
        patch.put("removePassword", true);
      }
      removedAttributes.forEach(one -> patch.withObjectProperty("attributes").putNull(one));
      String id = entries.id(USER, user);
      LinkChange groups =
          LinkChange.of(
              entries,
              GROUP,
              Stream.concat(Stream.ofNullable(defaultGroup), links.addedGroups.stream()).toList(),
              links.removedGroups);
      LinkChange roles = LinkChange.of(entries, ROLE, links.addedRoles, links.removedRoles);
      boolean linking = !groups.isEmpty() || !roles.isEmpty();
      requireChange(fields.addTo(patch, user), linking);
      show(
          out,
          change(
              host,
              USER,
              id,
              patch,
              linking,
              stored -> withLinks(patch, stored, groups, roles, out)));
    }

    private ObjectNode withLinks(
        ObjectNode patch, JsonNode stored, LinkChange groups, LinkChange roles, Output out) {
      if (!groups.isEmpty()) {
        List<String> ids = groups.applyTo(LinkChange.texts(stored.path("groupIds")), out);
        Stream<String> first = groups.added().stream().limit(defaultGroup == null ? 0 : 1);
        patch.putPOJO("groupIds", Stream.concat(first, ids.stream()).distinct().toList());
      }
      if (!roles.isEmpty()) {
        patch.putPOJO("roleIds", roles.applyTo(LinkChange.texts(stored.path("roleIds")), out));
      }
      return patch;
    }
  }

  @Command(name = "delete", description = "Delete a user, with their grants and tokens.")
  static final class Delete extends OneUser {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      delete(host, out, USER, entries.id(USER, user));
    }
  }

  static @Nullable Boolean either(boolean yes, boolean no, String options) {
    if (yes && no) {
      throw new CommandFailure(Exit.USAGE, "Give either " + options + ", not both");
    }
    return yes || no ? yes : null;
  }

  private static String state(JsonNode user) {
    if (!user.path("enabled").asBoolean()) {
      return "disabled";
    }
    return user.path("active").asBoolean() ? "enabled" : "enabled, but has no role";
  }

  private static String names(JsonNode user, String link) {
    return LinkChange.texts(user.path(link + "Ids")).stream()
        .map(id -> user.path(link + "Names").path(id).asText(id))
        .collect(Collectors.joining(", "));
  }
}
