package dev.gatehouse.launcher.backup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.HostClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;

/** Asks a running host for what a backup needs of its database. */
record RunningHost(HostClient host) implements Backup.Database {
  /** A running database's file cannot just be copied, so the host makes the copy. */
  @Override
  public boolean copyTo(Path copy) throws IOException {
    Path download = copy.resolveSibling("download.zip");
    try {
      host.download(ApiRequest.get("/backups/database"), download);
    } catch (CommandFailure failure) {
      if (failure.problem().path("code").asText().equals(ErrorCode.CONFLICT.name())) {
        return false;
      }
      throw failure;
    }
    unzipDatabase(download, copy);
    Files.delete(download);
    return true;
  }

  /** H2 names the entry after the real file, which behind a link can have any name. */
  static void unzipDatabase(Path download, Path copy) throws IOException {
    try (ZipFile zip = new ZipFile(download.toFile())) {
      Files.copy(zip.getInputStream(zip.entries().nextElement()), copy);
    }
  }

  @Override
  public List<String> settingsOnServer() throws IOException {
    List<String> documents = new ArrayList<>();
    for (JsonNode pack : items(ApiRequest.get("/extensions"))) {
      ObjectNode settings = JsonNodeFactory.instance.objectNode();
      for (JsonNode each : settingsOf(pack.path("name").asText())) {
        settings.put(each.path("key").asText(), each.path("value").textValue());
      }
      documents.add(settings.toString());
    }
    for (JsonNode job : items(ApiRequest.get("/sync/jobs"))) {
      documents.add(job.path("settings").toString());
      documents.add(job.path("secrets").toString());
    }
    return documents;
  }

  private Iterable<JsonNode> settingsOf(String pack) throws IOException {
    try {
      return items(ApiRequest.get("/extensions/{}/settings", pack));
    } catch (CommandFailure failure) {
      // The list also shows files that were refused, and a pack may have gone since.
      if (failure.problem().path("code").asText().equals(ErrorCode.NOT_FOUND.name())) {
        return List.of();
      }
      throw failure;
    }
  }

  private JsonNode items(ApiRequest request) throws IOException {
    return host.list(request).path("items");
  }
}
