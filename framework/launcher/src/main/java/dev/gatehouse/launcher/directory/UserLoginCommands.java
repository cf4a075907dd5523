package dev.gatehouse.launcher.directory;

import static dev.gatehouse.launcher.cli.EntryNoun.USER;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.cli.PasswordInput;
import dev.gatehouse.launcher.directory.UserCommand.OneUser;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The subcommands of {@code user} that are about logging in. */
final class UserLoginCommands {
  private static final String LOGINS = "/users/{}/logins";

  private UserLoginCommands() {}

  @Command(name = "logins", description = "Show a user's last login, and list the open ones.")
  static final class ListLogins extends OneUser {
    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(USER, user);
      ObjectNode shown = (ObjectNode) host.send(ApiRequest.get("/users/{}/login-status", id));
      shown.setAll((ObjectNode) host.list(ApiRequest.get(LOGINS, id)));
      out.result(
          shown,
          () -> {
            out.line("Last login: %s", shown.at("/lastLogin/time").asText("none is recorded"));
            if (shown.path("temporaryPassword").asBoolean()) {
              out.line("The password is temporary.");
            }
            out.table(
                shown.path("items"),
                "ID=id",
                "CREATED=created",
                "EXPIRES=expires",
                "METHOD=method",
                "ADDRESS=address");
          });
    }
  }

  @Command(name = "end-logins", description = "End a user's logins. Service tokens stay.")
  static final class EndLogins extends OneUser {
    @Option(
        names = "--only",
        paramLabel = "LOGIN_ID",
        description = "End only this one, as \"user logins\" shows it.")
    @Nullable String only;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(USER, user);
      host.send(
          only == null
              ? ApiRequest.delete(LOGINS, id)
              : ApiRequest.delete(LOGINS + "/{}", id, only));
      out.result(
          body().put("userId", id).put("loginId", only).put("ended", true),
          () -> out.line("Ended %s of %s.", only == null ? "all logins" : "that login", user));
    }
  }

  @Command(
      name = "temporary-password",
      description = {
        "Set a password that must be replaced at the next login, and end the user's logins.",
        "By default it is random, and printed this once."
      })
  static final class SetTemporaryPassword extends OneUser {
    @Option(
        names = "--password-stdin",
        description = "Read the password from standard input; on a terminal, ask for it.")
    boolean passwordStdin;

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      JsonNode set =
          host.send(
              ApiRequest.put("/users/{}/temporary-password", entries.id(USER, user))
                  .json(body().put("password", passwordStdin ? PasswordInput.read(user) : null)));
      out.result(
          set,
          () -> {
            if (set.hasNonNull("password")) {
              // Alone on standard output, so that it can be sent straight to a file.
              out.line("%s", set.path("password"));
            }
            out.note("%s must replace this password at the next login.", user);
          });
    }
  }
}
