package dev.gatehouse.sample.scim;

import com.google.gson.JsonObject;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.SourceDirectory;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.web.WebRequest;
import dev.gatehouse.api.web.WebResponse;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Answers one request to {@code /Users} or {@code /Groups}. A change is one transaction. */
final class ResourceEndpoint {
  private final WebRequest request;
  private final SourceDirectory directory;
  private final ScimResources resources;
  private final Search query;

  ResourceEndpoint(WebRequest request, SourceDirectory directory, ScimResources resources) {
    this.request = request;
    this.directory = directory;
    this.resources = resources;
    query = new Search(request::query);
  }

  WebResponse collection(String baseUrl) {
    return switch (request.method()) {
      case "GET", "HEAD" -> ScimJson.response(200, query.run(directory.read(), List.of(resources)));
      case "POST" -> {
        List<PatchOperation> resource = PatchOperation.ofResource(request.text(), resources.type());
        Projection projection = projection();
        JsonObject created =
            write(
                entries ->
                    resources.render(entries, resources.create(entries, resource), projection));
        yield ScimJson.response(201, created)
            .withHeader(
                "Location", resources.type().location(baseUrl, created.get("id").getAsString()));
      }
      default -> ScimPack.onlyAllowing("GET, HEAD, POST");
    };
  }

  WebResponse resource(String id) {
    return switch (request.method()) {
      case "GET", "HEAD" ->
          ScimJson.response(200, resources.render(directory.read(), id, projection()));
      case "PUT" -> {
        List<PatchOperation> resource = PatchOperation.ofResource(request.text(), resources.type());
        yield change(id, true, entries -> resources.replace(entries, id, resource));
      }
      case "PATCH" -> {
        List<PatchOperation> operations = PatchOperation.ofPatch(request.text(), resources.type());
        // Listing the members would make each small patch cost as much as the whole group.
        boolean shown = resources.type() == ResourceType.USER || projection().isChosen();
        yield change(id, shown, entries -> resources.patch(entries, id, operations));
      }
      case "DELETE" -> change(id, false, entries -> resources.delete(entries, id));
      default -> ScimPack.onlyAllowing("GET, HEAD, PUT, PATCH, DELETE");
    };
  }

  private WebResponse change(String id, boolean shown, Consumer<SourceTransaction> change) {
    Projection projection = projection();
    return write(
        entries -> {
          change.accept(entries);
          return shown
              ? ScimJson.response(200, resources.render(entries, id, projection))
              : ScimJson.noContent();
        });
  }

  private <T> T write(Function<SourceTransaction, T> work) {
    try {
      return directory.write(work);
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.NOT_FOUND) {
        // The client's ids were looked up already, and a 404 would tell it that the resource is
        // gone.
        throw new ScimException(
            500, null, e.getMessage() + ". Correct the SCIM pack's settings in Gatehouse");
      }
      throw e;
    }
  }

  private Projection projection() {
    return query.projection(resources.type());
  }
}
