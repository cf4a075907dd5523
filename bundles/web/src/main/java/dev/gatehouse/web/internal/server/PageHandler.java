package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.HealthCheck;
import dev.gatehouse.host.Site;
import dev.gatehouse.web.internal.route.Route;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Answers whatever lies outside the API: the health probes and the static pages. */
final class PageHandler extends Handler.Abstract {
  static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

  private final List<HealthCheck> checks;
  private final List<Site> sites;
  private final Responder responder;

  PageHandler(List<HealthCheck> checks, List<Site> sites, Responder responder) {
    this.checks = checks;
    this.sites = sites;
    this.responder = responder;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    try {
      String path = String.valueOf(request.getHttpURI().getDecodedPath());
      Site.Asset asset = find(path);
      if (!request.getMethod().equals("GET") && !request.getMethod().equals("HEAD")) {
        response.getHeaders().put(HttpHeader.ALLOW, "GET, HEAD");
        throw new GatehouseException(
            ErrorCode.METHOD_NOT_ALLOWED, "This path takes GET, not " + request.getMethod());
      }
      response
          .getHeaders()
          .put(Responder.NO_SNIFFING)
          .put(HttpHeader.CACHE_CONTROL, "no-cache")
          .put("Content-Security-Policy", POLICY)
          .put("Referrer-Policy", "no-referrer");
      if (!path.startsWith("/health/") && unchanged(request, response, asset)) {
        response.setStatus(304);
        callback.succeeded();
      } else {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, asset.mediaType());
        response.write(true, ByteBuffer.wrap(asset.content()), callback);
      }
    } catch (RuntimeException e) {
      responder.fail(response, callback, e);
    }
    return true;
  }

  private Site.Asset find(String path) {
    return switch (path) {
      case "/health/live" -> status("live");
      case "/health/ready" -> readiness();
      default ->
          sites.stream()
              .flatMap(site -> Stream.ofNullable(site.find(path)))
              .findFirst()
              .orElseThrow(
                  () ->
                      GatehouseException.forField(
                          ErrorCode.NOT_FOUND,
                          "path",
                          "Nothing is served at this path; the API is under " + Route.PREFIX));
    };
  }

  private Site.Asset readiness() {
    List<String> problems =
        checks.stream().flatMap(check -> Stream.ofNullable(check.problem())).toList();
    if (!problems.isEmpty()) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, String.join("; ", problems));
    }
    return status("ready");
  }

  private static Site.Asset status(String word) {
    return new Site.Asset(
        ("{\"status\":\"" + word + "\"}").getBytes(StandardCharsets.UTF_8), "application/json");
  }

  private static boolean unchanged(Request request, Response response, Site.Asset asset) {
    CRC32 checksum = new CRC32();
    checksum.update(asset.content());
    String tag = "\"" + Long.toHexString(checksum.getValue()) + "-" + asset.content().length + "\"";
    response.getHeaders().put(HttpHeader.ETAG, tag);
    return tag.equals(request.getHeaders().get(HttpHeader.IF_NONE_MATCH));
  }
}
