package dev.gatehouse.launcher.login;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Setting;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Service tokens. */
@Command(
    name = "token",
    description = "Create, list and revoke service tokens for programs.",
    subcommands = {
      TokenCommand.Create.class,
      TokenCommand.ListAll.class,
      TokenCommand.Revoke.class
    })
final class TokenCommand extends CommandGroup {
  @Command(
      name = "create",
      description = "Create a token with a user's rights, and print it this once.")
  static final class Create extends HostCommand {
    record NewToken(String userId, String label, @Nullable String expires) {}

    @Parameters(
        index = "0",
        paramLabel = "USER",
        description = "The id, or else login name, of the user whose rights the token has.")
    String user = "";

    @Option(
        names = "--label",
        required = true,
        paramLabel = "TEXT",
        description = "What the token is for.")
    String label = "";

    @Option(
        names = "--expires-in",
        paramLabel = "TIME",
        description = "Such as 30m, 12h or 90d. By default it lasts until revoked.")
    @Nullable String expiresIn;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      String expires = expires();
      NewToken token = new NewToken(EntryLookup.userId(host, user), label, expires);
      JsonNode created = host.send(ApiRequest.post("/service-tokens").json(token));
      out.result(
          created,
          () -> {
            // Alone on standard output, so that it can be sent straight to a file.
            out.line("%s", created.path("token"));
            out.note(
                "Created token %s for %s. It is not shown again.",
                created.path("id"), created.path("userName"));
          });
      return Exit.OK;
    }

    private @Nullable String expires() {
      if (expiresIn == null) {
        return null;
      }
      try {
        return Instant.now().plus(Setting.duration("--expires-in", "").parse(expiresIn)).toString();
      } catch (GatehouseException e) {
        throw new CommandFailure(
            Exit.USAGE, "--expires-in must be a time such as 30m, 12h or 90d, not " + expiresIn);
      }
    }
  }

  @Command(name = "list", description = "List the service tokens, without their secrets.")
  static final class ListAll extends HostCommand {
    @Option(
        names = "--user",
        paramLabel = "USER",
        description = "Only the tokens of the user with this id, or else login name.")
    @Nullable String user;

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      String userId = user == null ? null : EntryLookup.userId(host, user);
      JsonNode page = host.list(ApiRequest.get("/service-tokens").query("userId", userId));
      out.result(
          page,
          () ->
              out.table(
                  page.path("items"),
                  "ID=id",
                  "USER=userName",
                  "LABEL=label",
                  "CREATED=created",
                  "EXPIRES=expires"));
      return Exit.OK;
    }
  }

  @Command(name = "revoke", description = "Revoke a service token.")
  static final class Revoke extends HostCommand {
    @Parameters(
        index = "0",
        paramLabel = "ID",
        description = "The token's id, as \"token list\" shows it.")
    String id = "";

    @Override
    protected Exit run(HostClient host, Output out) throws IOException {
      host.send(ApiRequest.delete("/service-tokens/{}", id));
      out.result(
          JsonNodeFactory.instance.objectNode().put("id", id).put("revoked", true),
          () -> out.line("Revoked token %s.", id));
      return Exit.OK;
    }
  }
}
