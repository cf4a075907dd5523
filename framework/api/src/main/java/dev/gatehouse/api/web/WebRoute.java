package dev.gatehouse.api.web;

import dev.gatehouse.api.GatehouseException;
import java.util.Objects;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A method and a path, who may call them, and what answers.
 *
 * @param method in capitals, or {@link #ANY_METHOD}. A route for {@code GET} also answers {@code
 *     HEAD}.
 * @param path such as {@code /desks/{id}}. A variable stands for one segment, and a literal segment
 *     wins over it. A last variable such as {@code {rest...}} stands for any number, and answers
 *     only where no other path does.
 * @param neverBlocks see {@link #neverBlocking()}
 */
public record WebRoute(
    String method, String path, WebAccess access, Handler handler, boolean neverBlocks) {
  /** Stands for every method that has no route of its own at the path. */
  public static final String ANY_METHOD = "*";

  /** Answers requests. Called from many threads at once, each call under a deadline. */
  @FunctionalInterface
  @ConsumerType
  public interface Handler {
    /**
     * Answers a caller who has the route's access.
     *
     * @throws GatehouseException to refuse, with its code's status and its message. Any other
     *     exception is logged, and the caller gets 500 without its message.
     */
    WebResponse handle(WebRequest request) throws Exception;
  }

  public WebRoute {
    Objects.requireNonNull(path, "path");
    Objects.requireNonNull(access, "access");
    Objects.requireNonNull(handler, "handler");
    if (!method.matches("\\*|[A-Z][A-Z-]*")) {
      throw new IllegalArgumentException(
          "The method of the route " + path + " must be in capitals, or *; not " + method);
    }
  }

  /** A route whose handler runs on its pack's own threads. */
  public WebRoute(String method, String path, WebAccess access, Handler handler) {
    this(method, path, access, handler, false);
  }

  /**
   * This route, saying that its handler takes microseconds and waits for nothing but the host's
   * checks. The host may then run it on the server's own thread. After one overrun of the deadline,
   * all of the extension's routes run on the pack's own threads.
   */
  public WebRoute neverBlocking() {
    return new WebRoute(method, path, access, handler, true);
  }

  public static WebRoute get(String path, WebAccess access, Handler handler) {
    return new WebRoute("GET", path, access, handler);
  }

  public static WebRoute post(String path, WebAccess access, Handler handler) {
    return new WebRoute("POST", path, access, handler);
  }

  public static WebRoute put(String path, WebAccess access, Handler handler) {
    return new WebRoute("PUT", path, access, handler);
  }

  public static WebRoute patch(String path, WebAccess access, Handler handler) {
    return new WebRoute("PATCH", path, access, handler);
  }

  public static WebRoute delete(String path, WebAccess access, Handler handler) {
    return new WebRoute("DELETE", path, access, handler);
  }
}
