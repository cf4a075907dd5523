package dev.gatehouse.store.testing;

import dev.gatehouse.host.HealthCheck;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.internal.MetricRegistry;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.Drivers;
import dev.gatehouse.store.FlowRecords;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.store.internal.Persistence;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.rules.ExternalResource;
import org.junit.rules.TemporaryFolder;

/**
 * A real store on a fresh database, without Felix. Use it as a {@code @Rule} or {@code @ClassRule}.
 * The store opens when it is first asked for, so a test can prepare the database before that.
 */
public final class TestStore extends ExternalResource {
  private final TestDatabases kind;
  private final Map<String, String> settings = new ConcurrentHashMap<>();
  private final TemporaryFolder folder = new TemporaryFolder();
  private final Metrics metrics = new MetricRegistry();
  private final List<TestStore> otherNodes = new CopyOnWriteArrayList<>();
  private TestDatabase database;
  private Host host;
  private Persistence persistence;

  /** On H2 in memory. */
  public TestStore() {
    this(TestDatabases.H2);
  }

  public TestStore(TestDatabases kind) {
    this.kind = kind;
  }

  /** Sets one of the host's settings. An empty {@code db.url} means the embedded database. */
  public TestStore with(String key, String value) {
    settings.put(key, value);
    return this;
  }

  @Override
  protected void before() {
    database = kind.create();
    settings.putIfAbsent("db.url", database.url());
    settings.putIfAbsent("db.user", database.user());
    settings.putIfAbsent("db.password", database.password());
    // A busy test machine must not pass for an outage.
    settings.putIfAbsent("db.timeout", "30s");
    createHome("node-1");
  }

  private void createHome(String nodeId) {
    try {
      folder.create();
      if (kind == TestDatabases.MYSQL) {
        Class<?> driver = DriverManager.getDriver(database.url()).getClass();
        Files.createSymbolicLink(
            folder.newFolder("drivers").toPath().resolve("mysql.jar"),
            Path.of(driver.getProtectionDomain().getCodeSource().getLocation().toURI()));
      }
    } catch (IOException | SQLException | URISyntaxException e) {
      throw new IllegalStateException(e);
    }
    host = new TestHost(folder.getRoot().toPath(), nodeId, settings);
  }

  @Override
  protected void after() {
    for (TestStore node : otherNodes) {
      node.stop();
      node.folder.delete();
    }
    stop();
    folder.delete();
    database.close();
  }

  /** Another node on the same database, with a copy of the settings. It ends with this one. */
  public TestStore newNode() {
    TestStore node = new TestStore(kind);
    node.settings.putAll(settings);
    node.database = database;
    otherNodes.add(node);
    node.createHome("node-" + (otherNodes.size() + 1));
    return node;
  }

  /** Closes the store. Asking for a service opens a new one, which is how a test restarts. */
  public synchronized void stop() {
    if (persistence != null) {
      persistence.close();
      persistence = null;
    }
  }

  public synchronized Persistence persistence() {
    if (persistence == null) {
      persistence = new Persistence(host, metrics);
    }
    return persistence;
  }

  public Store store() {
    return persistence().store();
  }

  public TokenStore tokens() {
    return persistence().tokens();
  }

  public FlowRecords flows() {
    return persistence().flows();
  }

  public SharedState state() {
    return persistence().state();
  }

  public AuditLog audit() {
    return persistence().audit();
  }

  public Drivers drivers() {
    return persistence().drivers();
  }

  public HealthCheck health() {
    return persistence().health();
  }

  public Host host() {
    return host;
  }

  public Metrics metrics() {
    return metrics;
  }

  /** For SQL from outside. On H2, which has no triggers, follow it with {@link Store#refresh}. */
  public TestDatabase database() {
    return database;
  }
}
