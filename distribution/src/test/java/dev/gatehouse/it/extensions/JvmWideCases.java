package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.PackJar;
import java.util.List;
import org.junit.Test;

/** Packs that register things with the whole JVM, and what their stopped versions leave. */
public class JvmWideCases extends LivePacksIT.Cases {
  /** Registers one of each kind under the same names in every version, and looks at them all. */
  private static final String REGISTRAR =
      """
      package wide;
      import java.security.*;
      import java.sql.*;
      import javax.management.*;
      @Component public class Module implements IModule {
        static final String VERSION = "%s";
        static final MBeanServer SERVER = java.lang.management.ManagementFactory.getPlatformMBeanServer();
        public interface Versioned { String getVersion(); }
        public static class Digest extends MessageDigestSpi {
          protected void engineUpdate(byte b) {}
          protected void engineUpdate(byte[] b, int from, int count) {}
          protected void engineReset() {}
          protected byte[] engineDigest() { return VERSION.getBytes(); }
        }
        static class Acme extends Provider {
          Acme() { super("Acme", "1", ""); put("MessageDigest.ACME", Digest.class.getName()); }
        }
        static class Login extends java.net.Authenticator {}
        @Reference CatalogTreeModule catalog;
        public void active() throws Exception {
          if (Security.getProvider("Acme") == null) Security.addProvider(new Acme());
          SERVER.registerMBean(new StandardMBean(() -> VERSION, Versioned.class), new ObjectName("acme:type=Rules"));
          java.net.Authenticator.setDefault(new Login());
          System.setProperty("acme.mode", "on");
          catalog.getConfig().setResourcePermissionAuthorization((s, r, p) -> Decision.allow(look(p)));
          %s
        }
        String look(dev.gatehouse.api.catalog.Permission permission) {
          try {
            if (permission == dev.gatehouse.api.catalog.Permission.GRANT) {
              Object shown = SERVER.getAttribute(new ObjectName("acme:type=Rules"), "Version");
              return shown + " " + (java.net.Authenticator.getDefault() instanceof Login);
            }
            return new String(MessageDigest.getInstance("ACME", "Acme").digest()) + " " + (Security.getProvider("Acme") instanceof Acme)
                + " " + DriverManager.getConnection("jdbc:acme:") + " " + System.getProperty("acme.mode");
          } catch (Exception e) { throw new IllegalStateException(e); }
        }
        public void inactive() {
          Security.removeProvider("Acme");
          java.net.Authenticator.setDefault(null);
          System.clearProperty("acme.mode");
          try { SERVER.unregisterMBean(new ObjectName("acme:type=Rules")); } catch (JMException e) { throw new IllegalStateException(e); }
        }
      }""";

  private static final String DRIVER =
      """
      package wide;
      import java.sql.*;
      public class AcmeDriver implements Driver {
        static { try { DriverManager.registerDriver(new AcmeDriver()); } catch (SQLException e) { throw new Error(e); } }
        public boolean acceptsURL(String url) { return url.startsWith("jdbc:acme:"); }
        public Connection connect(String url, Properties all) {
          return !acceptsURL(url) ? null : (Connection) java.lang.reflect.Proxy.newProxyInstance(
              getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, given) -> Module.VERSION);
        }
        public DriverPropertyInfo[] getPropertyInfo(String url, Properties all) { return null; }
        public int getMajorVersion() { return 1; }
        public int getMinorVersion() { return 0; }
        public boolean jdbcCompliant() { return false; }
        public java.util.logging.Logger getParentLogger() { return null; }
      }""";

  private static PackJar registrar(String version, String rest) {
    return PackJar.named("wide")
        .version(version)
        .source(REGISTRAR.formatted(version, rest))
        .source(DRIVER)
        .resource("META-INF/services/java.sql.Driver", "wide.Absent\nwide.AcmeDriver\n");
  }

  private static String all(String version) {
    return "%s true %s on".formatted(version, version);
  }

  private void awaitShown(String version) {
    eventually().untilAsserted(() -> assertEquals(version + " true", stage.answer("GRANT")));
  }

  @Test
  public void eachVersionKeepsItsOwnDriverProviderMBeanAndDefaults() throws Exception {
    stage.deploy(registrar("1", ""));
    try (Traffic traffic = new Traffic().ask(2, stage::answer)) {
      eventually().until(() -> traffic.hasHeard(all("1")));
      stage.rejected(
          "wide", stage.build(registrar("9", "if (true) throw new IllegalStateException();")));
      awaitShown("1");
      for (String version : List.of("2", "3")) {
        stage.deploy(registrar(version, ""));
        awaitShown(version);
        eventually().until(() -> traffic.hasHeard(all(version)));
      }
      stage.awaitCollected("wide");
      traffic.assertHeardOnly(all("1"), all("2"), all("3"));
    }
    assertEquals(all("3"), stage.answer());
    assertHas("Pack wide sets the default Authenticator of the whole JVM", host.log());
  }

  @Test
  public void whatAVersionLeavesOpenIsClosedAndItIsCollected() {
    String holder =
        """
        package careless;
        import java.util.concurrent.*;
        public class Open implements java.io.Closeable {
          static final Open POOL = new Open();
          static final ScheduledExecutorService POLLER = Executors.newSingleThreadScheduledExecutor();
          static final List<Timer> TIMERS = List.of(new Timer());
          static final java.net.http.HttpClient HTTP = java.net.http.HttpClient.newHttpClient();
          static class NeverUsed { static final Object SIDE_EFFECT = say("initialised"); }
          static Object say(String what) { org.slf4j.LoggerFactory.getLogger("careless").warn("Careless: " + what); return what; }
          public void close() { say("closed"); }
          static void start() {
            NeverUsed.class.getName();
            POLLER.scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.HOURS);
            new CompletableFuture<>().completeOnTimeout("", 1, TimeUnit.MILLISECONDS);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> say("hooked")));
            java.util.logging.Logger.getLogger("").addHandler(new java.util.logging.StreamHandler() {});
          }
        }""";
    stage.deploy(
        Stage.policy("careless", "1.0.0", Stage.allow("1"), "Open.start();").source(holder));
    stage.deploy(Stage.policy("careless", "2.0.0"));
    eventually().until(() -> host.log().contains("Careless: closed"));
    stage.awaitCollected("careless");
    assertEquals(
        List.of("hooked", "closed"),
        host.log()
            .lines()
            .filter(line -> line.contains("Careless: "))
            .map(line -> line.replaceFirst(".*: ", ""))
            .toList());
  }

  @Test
  public void aVersionThatStaysInMemoryIsReportedWithItsHolders() {
    String leaks =
        """
        System.getProperties().put("acme.cache", this);
        Thread thread = new Thread(() -> { %s }, "detached-cleaner");
        thread.setContextClassLoader(null);
        thread.start();"""
            .formatted(Stage.hang());
    stage.deploy(Stage.policy("held", "1.0.0", Stage.allow("1"), leaks));
    stage.deploy(Stage.policy("held", "2.0.0"));
    eventually().until(() -> !stage.uncollected("held").isEmpty());
    JsonNode version = stage.uncollected("held").get(0);
    assertEquals("1.0.0", version.path("version").asText());
    assertEquals(
        List.of("the thread \"detached-cleaner\"", "the system property acme.cache"),
        version.path("holders").valueStream().map(JsonNode::asText).toList());
    assertHas("detached-cleaner", stage.pack("held").path("strayThreads").toString());
    assertHas("acme.cache", host.cli("extensions", "--leaks").expect(0).out());
  }
}
