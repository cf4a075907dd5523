package dev.gatehouse.embed;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.embed.internal.ContextLoaderScope;
import dev.gatehouse.embed.internal.HomeClaim;
import dev.gatehouse.embed.internal.HomeFolder;
import dev.gatehouse.embed.internal.HostFramework;
import dev.gatehouse.embed.internal.LaunchOptions;
import dev.gatehouse.embed.internal.bridge.HostControl;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A Gatehouse that runs in this JVM. Thread-safe. It logs through the application's slf4j, adds no
 * shutdown hook and never ends the JVM, so {@link #close} it when the application stops. The
 * application holds every right. A refusal is a {@link GatehouseException}.
 *
 * <pre>{@code
 * try (Gatehouse gatehouse = Gatehouse.at(Path.of("gatehouse-home")).start()) {
 *   gatehouse.catalog().check(userId, resourceId, Permission.READ);
 * }
 * }</pre>
 */
public final class Gatehouse implements AutoCloseable {
  private final HomeClaim claim;
  private final HostFramework framework;
  private final HostControl control;
  private final UserManagerService directory;
  private final CatalogService catalog;
  private final @Nullable URI url;
  private volatile boolean closed;

  private Gatehouse(LaunchOptions launch, HomeClaim claim, HostFramework framework)
      throws IOException {
    this.claim = claim;
    this.framework = framework;
    control = ContextLoaderScope.around(HostControl.class, framework.control(), this::requireOpen);
    directory = service(UserManagerService.class);
    catalog = service(CatalogService.class);
    url = launch.http() ? urlOf(launch.home()) : null;
  }

  /** Begins to describe a host. The home is the folder for its files, and is created if need be. */
  public static GatehouseBuilder at(Path home) {
    return new GatehouseBuilder(home);
  }

  static Gatehouse start(LaunchOptions launch, Runnable onceHomeIsHeld, BooleanSupplier giveUp)
      throws IOException, InterruptedException {
    HomeClaim claim = HomeClaim.take(launch.home());
    HostFramework framework = null;
    Gatehouse started = null;
    try {
      HomeFolder.fill(launch.home());
      onceHomeIsHeld.run();
      framework = new HostFramework(launch);
      if (!framework.start(giveUp)) {
        throw new GatehouseException(ErrorCode.CANCELLED, "The start was given up");
      }
      started = new Gatehouse(launch, claim, framework);
      return started;
    } finally {
      if (started == null) {
        try (claim) {
          if (framework != null) {
            framework.close();
          }
        }
      }
    }
  }

  /** Users, groups, roles and functions. */
  public UserManagerService directory() {
    return directory;
  }

  /** Resources, grants, and checks by the strategy in force. */
  public CatalogService catalog() {
    return catalog;
  }

  /** Any other interface of the API that the host offers to packs, such as the import service. */
  public <T> T service(Class<T> type) {
    return ContextLoaderScope.around(type, control.service(type), this::requireOpen);
  }

  /**
   * Checks a password by the strategy in force. It leaves no token behind: the application keeps
   * its own session.
   *
   * @param address the client's IP address, by which wrong guesses are throttled
   * @throws GatehouseException {@code LOGIN_FAILED}, {@code PASSWORD_CHANGE_REQUIRED}, {@code
   *     THROTTLED} or {@code UNAVAILABLE}
   */
  public User logIn(String userName, char[] password, String address) {
    return control.logIn(userName, password, address);
  }

  /**
   * As {@link #logIn}, but returns a login's token, by which a session can tell when it must end.
   */
  public String startLogin(String userName, char[] password, String address) {
    return control.startLogin(userName, password, address);
  }

  /** Replaces a password that {@link #logIn} has refused with {@code PASSWORD_CHANGE_REQUIRED}. */
  public void replaceTemporaryPassword(
      String userName, char[] password, char[] newPassword, String address) {
    control.replaceTemporaryPassword(userName, password, newPassword, address);
  }

  /**
   * The user behind a login token or a service token.
   *
   * @throws GatehouseException {@code UNAUTHENTICATED} once the token is no longer good
   */
  public User userOf(String token) {
    return control.userOf(token);
  }

  /** Ends the login with this token, if there is one. */
  public void endLogin(String token) {
    control.endLogin(token);
  }

  /** Whether the user may use the function, by the strategy in force. */
  public Verdict checkFunction(String userId, String functionId) {
    return control.checkFunction(userId, functionId);
  }

  /**
   * Installs or updates a pack, and returns its name once it serves.
   *
   * @throws GatehouseException {@code PACK_REJECTED} if it does not start. One that only waits for
   *     a service or another pack stays deployed, and starts when that comes.
   */
  public String deploy(Path jar) {
    return control.deploy(jar);
  }

  public void undeploy(String pack) {
    control.undeploy(pack);
  }

  /** Sets a pack's settings, before or after it is deployed. An empty value removes its key. */
  public void configure(String pack, Map<String, String> settings) {
    control.configure(pack, settings);
  }

  /** Makes the operator's choice of class for an extension point, such as {@code resource}. */
  public void choose(String point, String className) {
    control.choose(point, className);
  }

  /** Where the HTTP API and the console listen. It throws if HTTP was not asked for. */
  public URI url() {
    if (url == null) {
      throw new IllegalStateException("This Gatehouse has no port: start it with http()");
    }
    return url;
  }

  public boolean isRunning() {
    return !closed && framework.isRunning();
  }

  /** Lets requests finish, stops the packs and the database, and frees the home. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    // An interrupt would cut short the wait for calls in flight, and the database's last writes.
    boolean interrupted = Thread.interrupted();
    try (claim) {
      framework.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      closed = true;
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void requireOpen() {
    if (closed) {
      throw new GatehouseException(ErrorCode.UNAVAILABLE, "This Gatehouse has been closed");
    }
  }

  private static URI urlOf(Path home) throws IOException {
    Properties operator = new Properties();
    try (Reader in = Files.newBufferedReader(home.resolve(HomeFolder.OPERATOR_FILE))) {
      operator.load(in);
    }
    return URI.create(operator.getProperty("url"));
  }
}
