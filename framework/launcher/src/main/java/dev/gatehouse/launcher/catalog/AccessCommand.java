package dev.gatehouse.launcher.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.launcher.cli.ApiRequest;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.CommandGroup;
import dev.gatehouse.launcher.cli.EntryCommand;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.EntryNoun;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.HostClient;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.excel.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Access reviews. */
@Command(
    name = "access",
    description = "Review who has access to a resource, or what a user can reach.",
    subcommands = {AccessCommand.OfResource.class, AccessCommand.OfUser.class})
final class AccessCommand extends CommandGroup {
  @Command(
      name = "resource",
      description = "List who holds a permission on a resource, by the strategy in force.")
  static final class OfResource extends Review {
    @Parameters(index = "0", paramLabel = "RESOURCE", description = "Its id, path or name.")
    String resource = "";

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(EntryNoun.RESOURCE, resource);
      review(host, out, "/resources/{}/access", id, "USER=userName", "ID=userId");
    }
  }

  @Command(
      name = "user",
      description = "List what a user holds a permission on, by the strategy in force.")
  static final class OfUser extends Review {
    @Parameters(index = "0", paramLabel = "USER", description = "Their id or login name.")
    String user = "";

    @Override
    protected void run(HostClient host, EntryLookup entries, Output out) throws IOException {
      String id = entries.id(EntryNoun.USER, user);
      review(host, out, "/users/{}/access", id, "RESOURCE=resourcePath", "ID=resourceId");
    }
  }

  abstract static class Review extends EntryCommand {
    private static final int PAGE = 1000;

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "PERMISSION",
        description = "REFERENCE, READ (the default), WRITE or GRANT.")
    String permission = "READ";

    @Option(
        names = "--workbook",
        paramLabel = "FILE",
        description = "Write the review to this .xlsx file, for an auditor.")
    @Nullable Path workbook;

    @Option(
        names = "--language",
        paramLabel = "zh|en",
        description = "The language of the workbook: zh (default) or en.")
    @Nullable String language;

    @Option(names = "--force", description = "Replace FILE if it exists.")
    boolean force;

    final void review(
        HostClient host, Output out, String route, String id, String nameColumn, String idColumn)
        throws IOException {
      if (workbook != null) {
        save(host, out, ApiRequest.get(route + "/workbook", id), workbook);
        return;
      }
      if (language != null || force) {
        throw new CommandFailure(Exit.USAGE, "--language and --force need --workbook");
      }
      JsonNode all = readAll(host, ApiRequest.get(route, id));
      out.result(
          all,
          () -> {
            if (all.path("items").isEmpty()) {
              out.line("None. A user who is disabled or has no role is refused everything.");
              return;
            }
            out.table(
                all.path("items"), nameColumn, idColumn, "DECIDED BY=decidedBy", "REASON=reason");
            out.note("%s in all.", all.path("total"));
          });
    }

    /** Nothing is printed before the last page, so that a failure leaves no partial list. */
    private JsonNode readAll(HostClient host, ApiRequest route) throws IOException {
      ApiRequest request = route.query("permission", permission).query("limit", PAGE);
      ObjectNode all = JsonNodeFactory.instance.objectNode();
      ArrayNode items = all.putArray("items");
      JsonNode page = host.follow(request);
      page.path("items").forEach(items::add);
      while (page.hasNonNull("next")) {
        page = host.send(request.query("cursor", page.path("next").asText()));
        page.path("items").forEach(items::add);
      }
      return all.put("total", items.size());
    }

    private void save(HostClient host, Output out, ApiRequest route, Path file) throws IOException {
      OutputFile.requireWritable(file, force);
      host.downloadFromJob(route.query("permission", permission).query("language", language), file);
      OutputFile.written(out, file);
    }
  }
}
