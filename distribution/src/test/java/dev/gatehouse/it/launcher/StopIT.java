package dev.gatehouse.it.launcher;

import static dev.gatehouse.it.HostRule.eventually;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.TextFiles;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** What SIGTERM does, and in which order. */
public class StopIT {
  @Rule public final HostRule host = new HostRule().demo().manual();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void aRequestInFlightIsAnsweredByItsPackWhichThenStopsWhileTheStoreStillWorks()
      throws Exception {
    host.pack(
        PackJar.named("witness")
            .source(
                """
                package witness;
                @Component public class Witness implements IModule {
                  @Reference CatalogTreeModule tree;
                  @Reference CatalogService catalog;
                  public void active() {
                    tree.getConfig().setResourcePermissionAuthorization((s, r, p) -> Decision.allow("still here"));
                  }
                  public void inactive() {
                    System.out.println("farewell from " + catalog.renameResource("revenue", "Renamed").name());
                  }
                }""")
            .writeTo(folder.getRoot().toPath().resolve("witness.jar")));
    host.start();
    String token =
        TextFiles.readProperties(host.home().resolve("data/operator.properties")).get("token");
    String body = "{\"userId\":\"analyst\",\"resourceId\":\"payroll\",\"permission\":\"READ\"}";

    try (Socket socket = new Socket(host.url().getHost(), host.url().getPort())) {
      socket.setSoTimeout((int) Run.TIMEOUT.toMillis());
      OutputStream request = socket.getOutputStream();
      request.write(
          ("POST /api/v1/checks HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nExpect: 100-continue\r\n"
                  + "Content-Type: application/json\r\nAuthorization: Bearer "
                  + token
                  + "\r\nContent-Length: "
                  + (body.length() + 10_000)
                  + "\r\n\r\n")
              .getBytes(StandardCharsets.UTF_8));
      assertEquals(
          "HTTP/1.1 100",
          new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8));

      host.process().process().destroy();
      // A draining server hangs up on a silent client, so the body trickles until the port has
      // closed.
      AtomicInteger padding = new AtomicInteger(10_000);
      eventually()
          .until(
              () -> {
                request.write(' ');
                padding.decrementAndGet();
                return !isListening();
              });
      assertFalse(host.output(), host.output().contains("farewell"));
      request.write((" ".repeat(padding.get()) + body).getBytes(StandardCharsets.UTF_8));

      String answer = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertTrue(answer, answer.contains("HTTP/1.1 200") && answer.contains("still here"));
    }
    Run.Result end = host.process().finish().expect(0);
    assertTrue(host.output(), end.out().contains("farewell from Renamed"));
    assertFalse(host.log(), host.log().contains(" ERROR "));
    assertFalse(Files.exists(host.home().resolve("data/operator.properties")));
  }

  private boolean isListening() throws IOException {
    try (Socket probe = new Socket(host.url().getHost(), host.url().getPort())) {
      return probe.isConnected();
    } catch (SocketException refused) {
      return false;
    }
  }
}
