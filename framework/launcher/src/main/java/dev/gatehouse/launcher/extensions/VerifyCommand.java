package dev.gatehouse.launcher.extensions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import dev.gatehouse.launcher.run.IdleFramework;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Resolves a jar against a running host, or else against this distribution alone. */
@Command(
    name = "verify",
    description = {
      "Say whether a pack would resolve and link, without running any of its code. Exits with 1 if not.",
      "A running host also takes its deployed packs and its trust store into account."
    })
final class VerifyCommand extends HostCommand {
  private static final String EXTENSIONS = "dev.gatehouse.extensions";

  @Parameters(paramLabel = "JAR", description = "The pack.")
  Path jar = Path.of("");

  @Override
  protected Exit run(Output out) throws IOException {
    // Refuses a missing file in the same words, whether or not a host runs.
    request();
    Home home = localHome();
    if (home == null || HomeLock.isHeld(home)) {
      return super.run(out);
    }
    out.note("No host is running, so other packs and the trust store are left out of account.");
    Object verification = IdleFramework.with((system, scratch) -> verify(system, jar, scratch));
    return report(new ObjectMapper().valueToTree(verification), out);
  }

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    return report(host.send(request()), out);
  }

  private ApiRequest request() {
    return ApiRequest.post("/pack-verifications").query("fileName", jar.getFileName()).upload(jar);
  }

  /** By reflection, as the rules for packs live in a bundle. */
  private static Object verify(BundleContext system, Path jar, Path scratch) {
    try {
      return Stream.of(system.getBundles())
          .filter(bundle -> EXTENSIONS.equals(bundle.getSymbolicName()))
          .findFirst()
          .orElseThrow(() -> new ClassNotFoundException(EXTENSIONS))
          .loadClass(EXTENSIONS + ".internal.runtime.JarVerifier")
          .getMethod("withoutHost", BundleContext.class, Path.class, Path.class)
          .invoke(null, system, jar, scratch);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  private static Exit report(JsonNode verification, Output out) {
    boolean resolves = verification.path("resolves").asBoolean();
    String pack =
        verification.path("name").asText() + " " + verification.path("version").asText("");
    out.result(
        verification,
        () -> {
          out.line(resolves ? "%s would resolve." : "%s would not resolve:", pack.strip());
          verification.path("problems").forEach(problem -> out.line("  %s", problem));
        });
    return resolves ? Exit.OK : Exit.NO;
  }
}
