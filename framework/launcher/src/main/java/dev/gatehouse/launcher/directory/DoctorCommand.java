package dev.gatehouse.launcher.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;

/** Shows what is wrong in the directory's tables. */
@Command(
    name = "doctor",
    description = {
      "List faulty rows in the directory's tables, each with its repair.",
      "Changes nothing. Exits with 1 if it finds any."
    })
public final class DoctorCommand extends HostCommand {
  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    JsonNode result = host.send(ApiRequest.get("/doctor"));
    JsonNode findings = result.path("items");
    out.result(
        result,
        () -> {
          for (JsonNode finding : findings) {
            out.line("%s in %s", finding.path("code"), finding.path("table"));
            out.line("  %s", finding.path("problem"));
            out.line("  Mend: %s", finding.path("mend"));
            out.line("");
          }
          out.line(
              findings.size() == 1 ? "%s finding." : "%s findings.",
              findings.isEmpty() ? "No" : findings.size());
        });
    return findings.isEmpty() ? Exit.OK : Exit.NO;
  }
}
