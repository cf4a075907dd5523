package dev.gatehouse.sample.oidc;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A provider on loopback that answers whatever a test tells it to. */
final class MockProvider implements AutoCloseable {
  record Request(String authorization, Map<String, String> form) {}

  private record Reply(int status, String body) {}

  static final String METADATA = "/.well-known/openid-configuration";

  final String url;
  final Map<String, Request> received = new ConcurrentHashMap<>();
  private final Map<String, Reply> replies = new ConcurrentHashMap<>();
  private final HttpServer server;

  MockProvider(RSAKey key) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    url = "http://127.0.0.1:" + server.getAddress().getPort();
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          String form =
              new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
          received.put(
              path,
              new Request(exchange.getRequestHeaders().getFirst("Authorization"), parse(form)));
          Reply reply = replies.getOrDefault(path, new Reply(404, "{}"));
          exchange.getResponseHeaders().add("Location", url + "/elsewhere");
          exchange.getResponseHeaders().add("Connection", "close");
          exchange.sendResponseHeaders(reply.status(), 0);
          exchange.getResponseBody().write(reply.body().getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    server.start();
    reply("/keys", 200, new JWKSet(key).toString());
    publish(Map.of());
  }

  /** The usual metadata with these changes; an empty text removes a member. */
  void publish(Map<String, ?> changes) {
    reply(
        METADATA,
        changed(
            Map.of(
                "issuer", url,
                "authorization_endpoint", url + "/auth?tenant=a",
                "token_endpoint", url + "/token",
                "userinfo_endpoint", url + "/me",
                "end_session_endpoint", url + "/bye?tenant=a",
                "jwks_uri", url + "/keys",
                "authorization_response_iss_parameter_supported", true),
            changes));
  }

  void reply(String path, Map<String, ?> json) {
    reply(path, 200, JSONObjectUtils.toJSONString(json));
  }

  void reply(String path, int status, String body) {
    replies.put(path, new Reply(status, body));
  }

  static Map<String, Object> changed(Map<String, ?> usual, Map<String, ?> changes) {
    Map<String, Object> all = new HashMap<>(usual);
    all.putAll(changes);
    all.values().removeIf(""::equals);
    return all;
  }

  static Map<String, String> parse(String query) {
    Map<String, String> values = new HashMap<>();
    URLUtils.parseParameters(query).forEach((name, all) -> values.put(name, all.get(0)));
    return values;
  }

  static String sign(RSAKey key, String type, Map<String, Object> claims) {
    JWSObject token =
        new JWSObject(
            new JWSHeader.Builder(JWSAlgorithm.RS256).type(new JOSEObjectType(type)).build(),
            new Payload(claims));
    try {
      token.sign(new RSASSASigner(key));
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
    return token.serialize();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
