package dev.gatehouse.client;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.UserManagerService;
import java.net.http.HttpClient;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/**
 * A Gatehouse host, as seen with one token or with none. Immutable and thread-safe: the {@code
 * with} methods return a copy that shares the connections. It needs no closing.
 *
 * <p>Every failure is a {@link GatehouseException}: a {@link RefusedException} when the host said
 * no, a {@link TransportException} when no answer of the host's arrived, and a plain one for an
 * argument that cannot be sent.
 */
public final class GatehouseClient {
  /** How long one request may take unless {@link #withTimeout} says otherwise. */
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

  private final Transport transport;

  private GatehouseClient(Transport transport) {
    this.transport = transport;
  }

  /**
   * A client without a token. Nothing is sent yet.
   *
   * @param url such as {@code https://gatehouse.example.com}, with a proxy's path if there is one
   */
  public static GatehouseClient of(String url) {
    return of(url, HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build());
  }

  /**
   * A client on your own connections, for a private certificate authority or a proxy.
   *
   * @param http must not follow redirects, which would carry tokens and passwords elsewhere
   */
  public static GatehouseClient of(String url, HttpClient http) {
    if (Arguments.given("http", http).followRedirects() != HttpClient.Redirect.NEVER) {
      throw Arguments.invalid("http", "must not follow redirects; build it with Redirect.NEVER");
    }
    return new GatehouseClient(
        new Transport(http, Arguments.hostUrl(url), null, DEFAULT_TIMEOUT, null));
  }

  /** Acts with a service token or a login's token. White space around it is ignored. */
  public GatehouseClient withToken(String token) {
    return new GatehouseClient(transport.withToken(Arguments.token(token)));
  }

  /** Limits each request, from connecting to the last byte of the answer. */
  public GatehouseClient withTimeout(Duration timeout) {
    return new GatehouseClient(transport.withTimeout(Arguments.timeout(timeout)));
  }

  /**
   * Writes only if the entry is still as it was when {@link #tagged()} read it with this tag. If
   * not, the host refuses with {@code PRECONDITION_FAILED}. Use the copy for one write.
   */
  public GatehouseClient withIfMatch(String etag) {
    if (!Arguments.given("etag", etag).matches("[!-~]+")) {
      throw Arguments.invalid("etag", "must be as the host sent it");
    }
    return new GatehouseClient(transport.withIfMatch(etag));
  }

  /** Logs in. This client stays as it is; {@link Login#client()} acts as the user. */
  public Login logIn(String userName, String password) {
    return open(
        transport.withToken(null),
        Map.of(
            "userName",
            Arguments.given("userName", userName),
            "password",
            Arguments.given("password", password)));
  }

  /**
   * Logs a user in through your application, and passes their IP address on, so that a stranger's
   * wrong guesses do not count against them. This client needs a service token with {@code
   * gatehouse.logins.relay}.
   */
  public Login logIn(String userName, String password, String address) {
    return open(
        transport,
        Map.of(
            "userName",
            Arguments.given("userName", userName),
            "password",
            Arguments.given("password", password),
            "address",
            Arguments.given("address", address)));
  }

  /**
   * Replaces a password that {@code logIn} has refused with {@code PASSWORD_CHANGE_REQUIRED}, and
   * logs in.
   */
  public Login replaceTemporaryPassword(String userName, String password, String newPassword) {
    return open(
        transport.withToken(null),
        Map.of(
            "userName",
            Arguments.given("userName", userName),
            "password",
            Arguments.given("password", password),
            "newPassword",
            Arguments.given("newPassword", newPassword)));
  }

  /** Logs in with a single-sign-on ticket from {@link Tokens#issueTicket}. */
  public Login logInWithTicket(String ticket) {
    return open(transport.withToken(null), Map.of("ticket", Arguments.given("ticket", ticket)));
  }

  /** Ends the login whose token this client holds. A service token is revoked instead. */
  public void logOut() {
    transport.run(Request.delete("/sessions/current"));
  }

  /** Users, groups, roles and functions. */
  public UserManagerService directory() {
    return new RemoteDirectory(transport);
  }

  /** Questions about what a user may do. */
  public Permissions permissions() {
    return new Permissions(transport);
  }

  /** The resource tree and its grants. */
  public Resources resources() {
    return new Resources(transport);
  }

  /** Reads that also return an ETag, for {@link #withIfMatch}. */
  public TaggedReads tagged() {
    return new TaggedReads(transport);
  }

  /** Service tokens and single-sign-on tickets. */
  public Tokens tokens() {
    return new Tokens(transport);
  }

  /** Leaves the token out. */
  @Override
  public String toString() {
    return "GatehouseClient[" + transport + "]";
  }

  private Login open(Transport asker, Map<String, String> credentials) {
    record Session(String token, String userId, Instant expires) {}
    Session session = asker.read(Request.post("/sessions").body(credentials), Session.class);
    return new Login(
        withToken(session.token()), session.token(), session.userId(), session.expires());
  }
}
