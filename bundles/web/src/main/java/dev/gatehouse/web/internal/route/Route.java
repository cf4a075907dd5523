package dev.gatehouse.web.internal.route;

import dev.gatehouse.api.Page;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One operation under {@code /api/v1}. The router and the OpenAPI document both come from these.
 *
 * @param path such as {@code /users/{id}}; a literal segment wins over a variable
 * @param name the OpenAPI operation id
 * @param query each query parameter with its description
 * @param async whether {@code Prefer: respond-async} is honoured
 * @param queued whether calls wait in the {@link Builder#queued() password queue}
 * @param quick whether the route is {@link Builder#quick() quick}
 * @param version null unless the route is {@link Builder#versioned}
 */
public record Route(
    String method,
    String path,
    String name,
    String summary,
    Access access,
    Map<String, String> query,
    Payload request,
    int status,
    Payload response,
    boolean async,
    boolean queued,
    boolean quick,
    @Nullable Version version,
    Handler handler) {
  public static final String PREFIX = "/api/v1";

  /**
   * Answers a call with a value to send as JSON, a {@link Reply}, a {@link DeferredAnswer}, or null
   * for no content.
   */
  @FunctionalInterface
  public interface Handler {
    @Nullable Object handle(Call call) throws IOException;
  }

  /** Gives the present {@code ETag} of the entry with an id, or null if there is none. */
  @FunctionalInterface
  public interface Version {
    @Nullable String of(String id);
  }

  public static Builder get(String path, String name, Access access) {
    return new Builder("GET", path, name, access);
  }

  public static Builder post(String path, String name, Access access) {
    return new Builder("POST", path, name, access);
  }

  public static Builder put(String path, String name, Access access) {
    return new Builder("PUT", path, name, access);
  }

  public static Builder patch(String path, String name, Access access) {
    return new Builder("PATCH", path, name, access);
  }

  public static Builder delete(String path, String name, Access access) {
    return new Builder("DELETE", path, name, access);
  }

  /** Describes a route. Without a {@code returns...} or {@code creates} it answers 204. */
  public static final class Builder {
    private final String method;
    private final String path;
    private final String name;
    private final Access access;
    private final Map<String, String> query = new LinkedHashMap<>();
    private String summary = "";
    private Payload request = new Payload.None();
    private Payload response = new Payload.None();
    private int status = 204;
    private boolean async;
    private boolean queued;
    private boolean quick;
    private @Nullable Version version;

    private Builder(String method, String path, String name, Access access) {
      this.method = method;
      this.path = path;
      this.name = name;
      this.access = access;
    }

    public Builder summary(String summary) {
      this.summary = summary;
      return this;
    }

    public Builder query(String parameter, String description) {
      query.put(parameter, description);
      return this;
    }

    /** Declares the parameters that {@link Call#page()} reads. */
    public Builder paged() {
      return query("cursor", "The next value of the page before.")
          .query("limit", "The most items to return: 100 by default, and never above 1000.");
    }

    public Builder body(Class<?> type) {
      return takes(new Payload.Value(type));
    }

    public Builder bodyList(Class<?> item) {
      return takes(new Payload.ListOf(item));
    }

    /** Takes a file's bytes, for {@link Call#upload()}. */
    public Builder upload(long maxBytes) {
      return takes(new Payload.Bytes("application/octet-stream", maxBytes));
    }

    public Builder returns(Class<?> type) {
      return answers(200, new Payload.Value(type));
    }

    public Builder creates(Class<?> type) {
      return answers(201, new Payload.Value(type));
    }

    /** Answers with a {@link Page}. Every list does, through {@link Page#of} if it is whole. */
    public Builder returnsPage(Class<?> item) {
      return answers(200, new Payload.PageOf(item));
    }

    /** Answers with {@link Reply#download} or {@link Reply#bytes}. */
    public Builder returnsFile(String mediaType) {
      return answers(200, new Payload.Bytes(mediaType, Long.MAX_VALUE));
    }

    /** Declares that the handler uses {@link Call#longWork}. */
    public Builder async() {
      async = true;
      return this;
    }

    /** For a route that hashes a password: its calls wait their turn without holding a thread. */
    public Builder queued() {
      queued = true;
      return this;
    }

    /** For a route that answers from memory in microseconds: other connections wait for it. */
    public Builder quick() {
      quick = true;
      return this;
    }

    /**
     * For a route about the entry {@code {id}} or {@code {name}}. A {@code GET} then answers with
     * its {@code ETag}. For a write, {@code If-Match} becomes one of the caller's conditions.
     */
    public Builder versioned(Version version) {
      this.version = version;
      return this;
    }

    public Route handle(Handler handler) {
      return new Route(
          method,
          path,
          name,
          summary,
          access,
          Collections.unmodifiableMap(query),
          request,
          status,
          response,
          async,
          queued,
          quick,
          version,
          handler);
    }

    /** {@link #handle} for a route that answers 204. */
    public Route run(Consumer<Call> action) {
      return handle(
          call -> {
            action.accept(call);
            return null;
          });
    }

    private Builder takes(Payload payload) {
      request = payload;
      return this;
    }

    private Builder answers(int status, Payload payload) {
      this.status = status;
      response = payload;
      return this;
    }
  }
}
