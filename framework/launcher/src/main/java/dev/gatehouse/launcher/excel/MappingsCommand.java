package dev.gatehouse.launcher.excel;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.HostCommand;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code gatehouse mappings}. */
@Command(name = "mappings", description = "List the column mappings that are saved for imports.")
final class MappingsCommand extends HostCommand {
  @Option(names = "--delete", paramLabel = "NAME", description = "Delete this one first.")
  @Nullable String delete;

  @Override
  protected Exit run(HostClient host, Output out) throws IOException {
    if (delete != null) {
      host.send(ApiRequest.delete("/imports/mappings/{}", delete));
    }
    JsonNode answer = host.send(ApiRequest.get("/imports/mappings"));
    List<List<String>> rows = new ArrayList<>();
    answer
        .path("mappings")
        .forEachEntry(
            (name, mapping) -> {
              List<String> columns = new ArrayList<>();
              mapping
                  .path("columns")
                  .forEachEntry((header, field) -> columns.add(header + "=" + field.asText()));
              rows.add(List.of(name, mapping.path("sheet").asText(""), String.join(", ", columns)));
            });
    out.result(answer, () -> out.table(List.of("NAME", "SHEET", "COLUMNS"), rows));
    return Exit.OK;
  }
}
