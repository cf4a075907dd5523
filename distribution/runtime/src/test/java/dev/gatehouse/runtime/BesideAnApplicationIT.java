package dev.gatehouse.runtime;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.embed.Gatehouse;
import dev.gatehouse.embed.GatehouseBuilder;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jetty.server.Server;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The class path here is an application's: this dependency, and older Jackson, Jetty and slf4j. */
public class BesideAnApplicationIT {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void theApplicationKeepsItsLibrariesItsLogAndItsJvm() throws Exception {
    Path home = folder.getRoot().toPath();
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    ObjectMapper json = new ObjectMapper();
    GatehouseBuilder builder =
        Gatehouse.at(home)
            .demo()
            .http(0)
            .setting("admin.password", "correct-horse-battery-staple")
            .setting("db.pool", "5")
            .service(ObjectMapper.class, json);
    Server own = new Server(new InetSocketAddress("127.0.0.1", 0));
    own.start();
    PrintStream error = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    Gatehouse gatehouse = builder.start();
    try (gatehouse) {
      assertSame(loader, Thread.currentThread().getContextClassLoader());
      assertNull(Thread.getDefaultUncaughtExceptionHandler());
      // Throws if anyone has taken the JVM's one factory.
      URL.setURLStreamHandlerFactory(protocol -> null);
      assertEquals(404, get(own.getURI()).statusCode());
      assertEquals(
          "UNAUTHENTICATED",
          json.readTree(get(gatehouse.url().resolve("/api/v1/users")).body())
              .path("code")
              .asText());
      assertEquals(200, get(gatehouse.url()).statusCode());
      assertTrue(gatehouse.catalog().check("analyst", "pipeline", Permission.READ).allowed());
      String second = assertThrows(GatehouseException.class, builder::start).getMessage();
      assertTrue(second, second.contains("another Gatehouse in this process"));
    } finally {
      System.setErr(error);
      own.stop();
    }
    String logged = log.toString(StandardCharsets.UTF_8);
    assertTrue(logged, logged.contains("Listening on") && logged.contains("unknown key db.pool"));
    assertFalse(Files.exists(home.resolve("logs/gatehouse.log")));

    assertThrows(
        GatehouseException.class,
        () -> gatehouse.catalog().check("analyst", "pipeline", Permission.READ));
    assertEquals(
        ErrorCode.UNAVAILABLE,
        assertThrows(GatehouseException.class, () -> gatehouse.directory().getUserById("analyst"))
            .code());
    String refusal =
        assertThrows(
                GatehouseException.class, Gatehouse.at(home).setting("node.id", "no id")::start)
            .getMessage();
    assertTrue(refusal, refusal.contains("The setting node.id must be"));
    try (Gatehouse again = Gatehouse.at(home).start()) {
      assertTrue(again.catalog().check("analyst", "pipeline", Permission.READ).allowed());
    }
  }

  private static HttpResponse<String> get(URI url) throws Exception {
    return HttpClient.newHttpClient()
        .send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString());
  }
}
