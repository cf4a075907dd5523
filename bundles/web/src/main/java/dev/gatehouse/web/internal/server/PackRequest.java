package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.AccessQueries;
import dev.gatehouse.api.directory.SourceDirectory;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.api.web.WebAccess;
import dev.gatehouse.api.web.WebRequest;
import dev.gatehouse.host.Caller;
import dev.gatehouse.web.internal.packs.AccessGuard;
import dev.gatehouse.web.internal.route.IpAddresses;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.http.HttpCookie;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a request: a handler may overrun, and Jetty then uses the original for the next one.
 */
final class PackRequest implements WebRequest {
  private static final int MAX_PARAMETERS = 1000;

  private final String method;
  private final HttpURI uri;
  private final HttpFields headers;
  private final List<HttpCookie> cookies;
  private final String address;
  private final String baseUrl;
  private final Map<String, String> variables;
  private final byte[] body;
  private final AccessGuard guard;
  private final AtomicReference<@Nullable Caller> caller = new AtomicReference<>();
  private volatile boolean ended;

  PackRequest(
      Request request,
      String baseUrl,
      Map<String, String> variables,
      byte[] body,
      AccessGuard guard) {
    method = request.getMethod();
    uri = request.getHttpURI().asImmutable();
    headers = HttpFields.build(request.getHeaders()).asImmutable();
    cookies =
        headers.contains(HttpHeader.COOKIE) ? List.copyOf(Request.getCookies(request)) : List.of();
    address = IpAddresses.of(request);
    this.baseUrl = baseUrl;
    this.variables = variables;
    this.body = body;
    this.guard = guard;
  }

  void admit(Caller recognised, WebAccess access) {
    caller.set(guard.admit(recognised, access));
  }

  /** The caller is about to be told how it went, so nothing may be changed in their name later. */
  void end() {
    ended = true;
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public String path() {
    return uri.getPath();
  }

  @Override
  public String variable(String name) {
    String value = variables.get(name);
    if (value == null) {
      throw new IllegalArgumentException("The route's path has no variable {" + name + "}");
    }
    return value;
  }

  @Override
  public @Nullable String query(String name) {
    return only(name, query());
  }

  @Override
  public Map<String, List<String>> query() {
    return uri.getQuery() == null ? Map.of() : parameters("query", uri.getQuery());
  }

  @Override
  public @Nullable String form(String name) {
    String type = String.valueOf(header("Content-Type")).toLowerCase(Locale.ROOT);
    if (!type.startsWith("application/x-www-form-urlencoded")) {
      throw JettyCall.invalid("Content-Type", "must be application/x-www-form-urlencoded");
    }
    return only(name, parameters("body", text()));
  }

  @Override
  public @Nullable String header(String name) {
    List<String> values = headers.getValuesList(name);
    return values.isEmpty() ? null : String.join(", ", values);
  }

  @Override
  public @Nullable String cookie(String name) {
    return cookies.stream()
        .filter(cookie -> cookie.getName().equals(name))
        .map(HttpCookie::getValue)
        .findFirst()
        .orElse(null);
  }

  @Override
  public byte[] body() {
    return body.clone();
  }

  @Override
  public String text() {
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw JettyCall.invalid("body", "is not UTF-8");
    }
  }

  @Override
  public String address() {
    return address;
  }

  @Override
  public String baseUrl() {
    return baseUrl;
  }

  @Override
  public @Nullable String userId() {
    Caller known = caller.get();
    return known == null ? null : known.userId();
  }

  @Override
  public @Nullable String callerName() {
    Caller known = caller.get();
    return known == null ? null : known.name();
  }

  @Override
  public synchronized void require(String functionId) {
    admit(requireCaller(), WebAccess.SIGNED_IN.needing(functionId));
  }

  @Override
  public UserManagerService directory() {
    return guard.directoryOf(callerUntilEnded());
  }

  @Override
  public SourceDirectory directory(String source) {
    return guard.directoryOf(callerUntilEnded(), source);
  }

  private Caller callerUntilEnded() {
    return requireCaller()
        .requiring(
            () -> {
              if (ended) {
                throw new GatehouseException(
                    ErrorCode.CANCELLED, "The request has ended, so its caller's rights have too");
              }
            });
  }

  @Override
  public AccessQueries access() {
    return guard.queriesOf(requireCaller());
  }

  private Caller requireCaller() {
    Caller known = caller.get();
    if (known == null) {
      throw new GatehouseException(
          ErrorCode.UNAUTHENTICATED, "This needs a caller, and a route open to anyone has none");
    }
    return known;
  }

  private static @Nullable String only(String name, Map<String, List<String>> parameters) {
    List<String> values = parameters.getOrDefault(name, List.of());
    if (values.size() > 1) {
      throw JettyCall.invalid(name, "is given more than once");
    }
    return values.isEmpty() ? null : values.get(0);
  }

  static Map<String, List<String>> parameters(String field, String encoded) {
    if (encoded.chars().filter(c -> c == '&').count() >= MAX_PARAMETERS) {
      throw JettyCall.invalid(field, "has more than " + MAX_PARAMETERS + " parameters");
    }
    Map<String, List<String>> all = new LinkedHashMap<>();
    try {
      UrlEncoded.decodeTo(
          encoded,
          (name, value) -> all.computeIfAbsent(name, none -> new ArrayList<>()).add(value),
          StandardCharsets.UTF_8);
    } catch (RuntimeException e) {
      throw JettyCall.invalid(field, "is not percent-encoded UTF-8");
    }
    return Collections.unmodifiableMap(all);
  }
}
