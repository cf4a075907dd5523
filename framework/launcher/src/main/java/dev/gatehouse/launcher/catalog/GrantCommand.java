package dev.gatehouse.launcher.catalog;

import static dev.gatehouse.launcher.cli.EntryNoun.GROUP;
import static dev.gatehouse.launcher.cli.EntryNoun.RESOURCE;
import static dev.gatehouse.launcher.cli.EntryNoun.ROLE;
import static dev.gatehouse.launcher.cli.EntryNoun.USER;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.launcher.catalog.ResourceCommand.OneResource;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The grants on a resource. */
@Command(
    name = "grant",
    description = "List, add and remove the grants on a resource.",
    subcommands = {GrantCommand.ListAll.class, GrantCommand.Add.class, GrantCommand.Remove.class})
final class GrantCommand extends CommandGroup {
  private static final String GRANTS = "/resources/{}/grants";

  private record GrantHolder(Grantee to, @Nullable String id) {
    boolean holds(Grant grant) {
      return grant.to() == to && Objects.equals(grant.id(), id);
    }
  }

  /** A change to one holder's grants that keeps all others, also those made at the same time. */
  abstract static class GrantChange extends OneResource {
    @Option(names = "--user", paramLabel = "USER", description = "The holder is this user.")
    @Nullable String user;

    @Option(names = "--group", paramLabel = "GROUP", description = "The holder is this group.")
    @Nullable String group;

    @Option(names = "--role", paramLabel = "ROLE", description = "The holder is this role.")
    @Nullable String role;

    @Option(names = "--everyone", description = "The holder is everyone who can log in.")
    boolean everyone;

    /** Edits the resource's own grants. */
    abstract void edit(List<Grant> grants, GrantHolder holder, Output out);

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      GrantHolder holder = holder(entries);
      String id = entries.id(RESOURCE, resource);
      host.change(
          ApiRequest.get(GRANTS, id),
          stored -> {
            List<Grant> grants = new ArrayList<>();
            stored.path("items").forEach(view -> grants.add(grant(view)));
            edit(grants, holder, out);
            return ApiRequest.put(GRANTS, id).json(grants);
          });
      try {
        print(out, host.list(ApiRequest.get(GRANTS, id).query("inherited", true)));
      } catch (CommandFailure e) {
        // The change is stored, and may itself have taken the caller's right to look.
        out.result(body().put("id", id).put("changed", true), () -> out.line("Changed."));
        out.note("The grants cannot be listed now: %s", e.getMessage());
      }
    }

    private GrantHolder holder(EntryLookup entries) throws IOException {
      if (Stream.of(user, group, role).filter(Objects::nonNull).count() != (everyone ? 0 : 1)) {
        throw new CommandFailure(
            Exit.USAGE, "Give exactly one of --user, --group, --role and --everyone");
      }
      if (user != null) {
        return new GrantHolder(Grantee.USER, entries.id(USER, user));
      }
      if (group != null) {
        return new GrantHolder(Grantee.GROUP, entries.id(GROUP, group));
      }
      return role != null
          ? new GrantHolder(Grantee.ROLE, entries.id(ROLE, role))
          : new GrantHolder(Grantee.EVERYONE, null);
    }
  }

  @Command(name = "list", description = "List a resource's grants, its own and the inherited.")
  static final class ListAll extends OneResource {
    @Option(names = "--own", description = "Leave out the inherited ones.")
    boolean own;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(RESOURCE, resource);
      print(out, host.list(ApiRequest.get(GRANTS, id).query("inherited", !own)));
    }
  }

  @Command(name = "add", description = "Grant a permission to one holder, and list the grants.")
  static final class Add extends GrantChange {
    @Parameters(
        index = "1",
        paramLabel = "PERMISSION",
        description = "REFERENCE, READ, WRITE or GRANT; each includes those before it.")
    Permission permission = Permission.READ;

    @Option(names = "--descend", description = "With --group: also for members of subgroups.")
    boolean descend;

    @Option(
        names = "--replace",
        description = "Take the holder's other grants on this resource, even stronger ones.")
    boolean replace;

    @Override
    void edit(List<Grant> grants, GrantHolder holder, Output out) {
      if (descend && holder.to() != Grantee.GROUP) {
        throw new CommandFailure(Exit.USAGE, "--descend needs --group");
      }
      grants.removeIf(
          grant ->
              holder.holds(grant)
                  && (replace
                      || (permission.includes(grant.permission())
                          && (descend || !grant.descend()))));
      if (grants.stream()
          .anyMatch(grant -> holder.holds(grant) && !permission.includes(grant.permission()))) {
        out.note("The holder keeps a stronger grant here. --replace would take it.");
      }
      grants.add(new Grant(holder.to(), holder.id(), permission, descend));
    }
  }

  @Command(
      name = "remove",
      description = "Remove one holder's grants from a resource, and list those that still hold.")
  static final class Remove extends GrantChange {
    @Override
    void edit(List<Grant> grants, GrantHolder holder, Output out) {
      if (!grants.removeIf(holder::holds)) {
        out.note("The holder had no grant on this resource itself, so none was removed.");
      }
    }
  }

  private static Grant grant(JsonNode view) {
    return new Grant(
        Grantee.valueOf(view.path("to").asText()),
        view.path("id").textValue(),
        Permission.valueOf(view.path("permission").asText()),
        view.path("descend").asBoolean());
  }

  private static void print(Output out, JsonNode page) {
    out.result(
        page,
        () ->
            out.table(
                List.of("PERMISSION", "TO", "NAME", "ID", "INHERITED FROM"),
                page.path("items").valueStream().map(GrantCommand::row).toList()));
  }

  private static List<String> row(JsonNode grant) {
    return List.of(
        grant.path("permission").asText(),
        grant.path("to").asText() + (grant.path("descend").asBoolean() ? " and subgroups" : ""),
        grant.path("name").asText(""),
        grant.path("id").asText(""),
        grant.path("inherited").asBoolean() ? grant.path("resourcePath").asText() : "");
  }
}
