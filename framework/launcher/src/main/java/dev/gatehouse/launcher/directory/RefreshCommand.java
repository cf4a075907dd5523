package dev.gatehouse.launcher.directory;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import picocli.CommandLine.Command;

/** Makes the host read the tables without waiting for the next reconciliation. */
@Command(
    name = "refresh",
    description = "Make the host take over what SQL changed in the tables, also by TRUNCATE.")
public final class RefreshCommand extends HostCommand {
  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    host.send(ApiRequest.post("/refresh"));
    out.result(
        JsonNodeFactory.instance.objectNode().put("refreshed", true),
        () -> out.line("The host now answers from what the tables hold."));
    return Exit.OK;
  }
}
