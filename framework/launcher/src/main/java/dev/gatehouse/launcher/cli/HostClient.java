package dev.gatehouse.launcher.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import javax.net.ssl.SSLException;

/** Calls a host's routes. Any answer but a 2xx throws a {@link CommandFailure}. */
public final class HostClient {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration ANSWER_TIMEOUT = Duration.ofMinutes(10);
  private static final int CHANGE_ATTEMPTS = 30;
  private static final Duration BACK_OFF = Duration.ofMillis(20);

  private final Connection connection;
  private final Output out;
  private final HttpClient http;
  private final ObjectMapper mapper =
      new ObjectMapper()
          .setDefaultPropertyInclusion(
              JsonInclude.Value.construct(
                  JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS));

  public HostClient(Connection connection, Output out) {
    this.connection = connection;
    this.out = out;
    http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_TIMEOUT)
            .sslContext(connection.tls())
            .build();
  }

  /** The answer's JSON; an empty object if it has no body. */
  public JsonNode send(ApiRequest request) throws IOException {
    return read(exchange(prepare(request)));
  }

  /**
   * Sends a write that is made from an entry. If someone else changes the entry meanwhile, the
   * write is made again from what is there then, so that neither change is lost.
   */
  public JsonNode change(ApiRequest entry, Function<JsonNode, ApiRequest> write)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      HttpResponse<InputStream> before = exchange(prepare(entry));
      HttpRequest.Builder request = prepare(write.apply(read(before)));
      before.headers().firstValue("ETag").ifPresent(tag -> request.header("If-Match", tag));
      try {
        return read(exchange(request));
      } catch (CommandFailure e) {
        if (attempt == CHANGE_ATTEMPTS || e.problem().path("status").asInt() != 412) {
          throw e;
        }
      }
      // Random, so that commands which collided do not collide again.
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(attempt * BACK_OFF.toNanos()));
    }
  }

  /** Reads every page of a list, and returns them as one: {@code {items, total}}. */
  public JsonNode list(ApiRequest request) throws IOException {
    return list(request, Integer.MAX_VALUE);
  }

  /** Reads the first items of a list. Its {@code total} counts those left out too. */
  JsonNode list(ApiRequest request, int most) throws IOException {
    ObjectNode all = mapper.createObjectNode();
    ArrayNode items = all.putArray("items");
    String cursor = null;
    do {
      JsonNode page = send(request.query("cursor", cursor));
      page.path("items").valueStream().limit(most - items.size()).forEach(items::add);
      if (items.size() == most) {
        return all.put("total", page.path("total").asLong(most));
      }
      cursor = page.path("next").textValue();
    } while (cursor != null);
    return all.put("total", items.size());
  }

  /** Runs long work as a job with a progress bar, and returns its result. Ctrl-C cancels it. */
  public JsonNode follow(ApiRequest request) throws IOException {
    try (JobFollower follower = new JobFollower(this, out)) {
      HttpResponse<InputStream> response =
          exchange(prepare(request).header("Prefer", "respond-async"));
      JsonNode answer = read(response);
      return response.statusCode() == 202 ? follower.follow(answer) : answer;
    }
  }

  /** Saves the answer. The file appears whole or not at all, readable by its owner alone. */
  public void download(ApiRequest request, Path file) throws IOException {
    Path folder = folderOf(file);
    Path draft = Files.createTempFile(folder, ".gatehouse", ".part");
    try {
      try (InputStream in = exchange(prepare(request)).body();
          OutputStream to = Files.newOutputStream(draft)) {
        in.transferTo(to);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** {@link #download} of a file that a job makes, which is followed as by {@link #follow}. */
  public void downloadFromJob(ApiRequest request, Path file) throws IOException {
    folderOf(file);
    JsonNode job;
    try (JobFollower follower = new JobFollower(this, out)) {
      job = read(exchange(prepare(request).header("Prefer", "respond-async")));
      follower.follow(job);
    }
    download(ApiRequest.get("/jobs/{}/file", job.path("id").asText()), file);
  }

  private static Path folderOf(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw new CommandFailure(
          Exit.USAGE, "Cannot write " + file + ": name a file in a folder that exists");
    }
    return folder;
  }

  private HttpRequest.Builder prepare(ApiRequest request) throws IOException {
    URI target = URI.create(connection.url() + "/api/v1" + request.target());
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(target)
            // A proxy that strips a sub-path may also merge the slashes of an id.
            .header("Gatehouse-Path", URI.create(target.toASCIIString()).getRawPath())
            .timeout(ANSWER_TIMEOUT)
            .header("Authorization", "Bearer " + connection.token());
    if (request.body() == null) {
      return builder.method(request.method(), BodyPublishers.noBody());
    }
    if (request.body() instanceof Path file) {
      return builder
          .header("Content-Type", "application/octet-stream")
          .method(request.method(), BodyPublishers.ofFile(file));
    }
    return builder
        .header("Content-Type", "application/json")
        .method(
            request.method(), BodyPublishers.ofByteArray(mapper.writeValueAsBytes(request.body())));
  }

  private HttpResponse<InputStream> exchange(HttpRequest.Builder request) {
    HttpResponse<InputStream> response;
    try {
      response = http.send(request.build(), BodyHandlers.ofInputStream());
    } catch (IOException e) {
      throw unreachable(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CommandFailure(Exit.CANCELLED, "Interrupted");
    }
    if (response.statusCode() / 100 == 2) {
      return response;
    }
    JsonNode problem = read(response);
    throw problem.has("code") && problem.has("status")
        ? CommandFailure.of(problem)
        : foreign(response);
  }

  private JsonNode read(HttpResponse<InputStream> response) {
    try (InputStream in = response.body()) {
      JsonNode body = mapper.readTree(in);
      return body.isMissingNode() ? mapper.createObjectNode() : body;
    } catch (JsonProcessingException e) {
      throw foreign(response);
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private CommandFailure foreign(HttpResponse<?> response) {
    return new CommandFailure(
        Exit.ofStatus(response.statusCode()),
        connection.url()
            + " answered with status "
            + response.statusCode()
            + ", but not as Gatehouse does. Check the address and any proxy");
  }

  private CommandFailure unreachable(IOException cause) {
    String reason =
        Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
    if (cause instanceof ConnectException) {
      reason = "no connection could be made. Check the address, and that the host is running";
    } else if (cause instanceof SSLException) {
      reason += ". For a private certificate authority, give --ca-file with --url";
    }
    return new CommandFailure(
        Exit.UNAVAILABLE, "No answer from " + connection.url() + ": " + reason);
  }
}
