package dev.gatehouse.launcher.login;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.cli.PasswordInput;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import dev.gatehouse.launcher.run.StoppedHost;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The way back in. */
@Command(
    name = "reset-admin-password",
    description = {
      "Give admin a new password, whether the host is running or stopped.",
      "Also enables admin, gives it the role ADMINS and ends its logins. The password comes from --stdin,"
          + " else from GATEHOUSE_ADMIN_PASSWORD, else it is random and printed this once."
    })
final class ResetAdminPasswordCommand extends HostCommand {
  private static final String RECOVERY = "dev.gatehouse.users.login.AdminRecovery";
  private static final String VARIABLE = "GATEHOUSE_ADMIN_PASSWORD";

  @Option(
      names = "--stdin",
      description = "Read the password from standard input; on a terminal, ask for it.")
  boolean stdin;

  @Override
  protected Exit run(Output out) throws IOException {
    Home home = localHome();
    if (home == null) {
      throw new CommandFailure(
          Exit.USAGE,
          "reset-admin-password works only on the host's own machine: use --home, not --url");
    }
    if (HomeLock.isHeld(home)) {
      return super.run(out);
    }
    String given = given();
    String inForce = whileStopped(home, given);
    out.note(
        "The host is stopped, so this was done in %s.",
        DatabaseName.of(home.settings()).toString());
    return report(
        out, JsonNodeFactory.instance.objectNode().put("password", given == null ? inForce : null));
  }

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    String given = given();
    return report(
        out,
        host.send(
            ApiRequest.put("/admin/password")
                .json(given == null ? Map.of() : Map.of("password", given))));
  }

  private Exit report(Output out, JsonNode result) {
    out.result(
        result,
        () -> {
          if (result.hasNonNull("password")) {
            out.line("The password of admin, shown only this once: %s", result.path("password"));
          } else {
            out.line(
                "The password of admin is now the one from %s.",
                stdin ? "standard input" : VARIABLE);
          }
        });
    return Exit.OK;
  }

  private @Nullable String given() throws IOException {
    if (!stdin) {
      String variable = System.getenv(VARIABLE);
      return variable == null || variable.isEmpty() ? null : variable;
    }
    return PasswordInput.read("admin");
  }

  private static String whileStopped(Home home, @Nullable String given) throws IOException {
    // If admin has no password, starting prints a first one, which the reset replaces at once.
    PrintStream standard = System.out;
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    try {
      return StoppedHost.with(home, context -> reset(context, given));
    } finally {
      System.setOut(standard);
    }
  }

  /** By reflection, as the service's interface lives in a bundle. */
  private static String reset(BundleContext context, @Nullable String given) {
    try {
      ServiceReference<?> reference = context.getAllServiceReferences(RECOVERY, null)[0];
      return (String)
          reference
              .getBundle()
              .loadClass(RECOVERY)
              .getMethod("resetAdminPassword", String.class)
              .invoke(context.getService(reference), given);
    } catch (InvocationTargetException e) {
      throw new CommandFailure(
          Exit.REFUSED, "Nothing was changed: " + e.getTargetException().getMessage());
    } catch (ReflectiveOperationException | InvalidSyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
