package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.HostRule.eventually;
import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Test;

/** Checks that spare the change of threads, or share one. */
public class NeverBlockingCases extends LivePacksIT.Cases {
  /** Leaves one of its objects in a thread-local, and answers wrongly once it has been stopped. */
  private Path version(String word, boolean neverBlocks) {
    return stage.build(
        PackJar.named("quick")
            .source(
                """
                package quick;
                @Component public class Policy implements IModule, IResourcePermissionAuthorization {
                  static final ThreadLocal<Policy> LEFT = new ThreadLocal<>();
                  @Reference CatalogTreeModule catalog;
                  volatile boolean stopped;
                  public void active() { catalog.getConfig().setResourcePermissionAuthorization(this); }
                  public void inactive() { stopped = true; }
                  public boolean neverBlocks() { return %s; }
                  public Decision authorize(Subject s, Resource r, Permission p) {
                    LEFT.set(this);
                    return Decision.allow(
                        p == Permission.GRANT ? Thread.currentThread().getName() : stopped ? "stopped" : "%s");
                  }
                }"""
                    .formatted(neverBlocks, word)));
  }

  @Test
  public void swapsLoseNoCallAndThreadLocalsOnTheServersThreadsPinNoVersion() throws Exception {
    List<Path> jars = List.of(version("inline", true), version("batched", false));
    stage.upload(jars.get(0)).expect(201);
    try (Traffic traffic = new Traffic().ask(6, stage::answer)) {
      for (int swap = 1; swap <= 10; swap++) {
        stage.upload(jars.get(swap % 2)).expect(201);
        String thread = swap % 2 == 0 ? "gatehouse-http-" : "pack-quick-";
        eventually().untilAsserted(() -> assertHas(thread, stage.answer("GRANT")));
      }
      traffic.assertHeardOnly("inline", "batched");
    }
    stage.awaitCollected("quick");
  }

  @Test
  public void aClientThatSendsAheadGetsEveryAnswerInOrder() throws IOException {
    stage.upload(version("batched", false)).expect(201);
    String token =
        host.anonymous()
            .post("/sessions", Map.of("userName", "admin", "password", HostRule.ADMIN_PASSWORD))
            .expect(201)
            .path("token")
            .asText();
    // Enough for the strategy to be known as quick, after which its answers are deferred.
    int count = 600;
    String requests =
        IntStream.range(0, count)
            .mapToObj(i -> request(token, i % 2 == 0 ? "report" : "gone-" + i, i == count - 1))
            .collect(Collectors.joining());
    try (Socket socket = new Socket(host.url().getHost(), host.url().getPort())) {
      socket.setSoTimeout(60_000);
      CompletableFuture<Void> sent = CompletableFuture.runAsync(() -> write(socket, requests));
      String answers = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      sent.join();
      assertEquals(
          IntStream.range(0, count).mapToObj(i -> i % 2 == 0 ? "batched" : "gone-" + i).toList(),
          Pattern.compile("batched|gone-\\d+")
              .matcher(answers)
              .results()
              .map(MatchResult::group)
              .toList());
      assertFalse(answers.contains("HTTP/1.1 5"));
    }
  }

  private static void write(Socket socket, String text) {
    try {
      socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String request(String token, String resourceId, boolean last) {
    String body =
        "{\"userId\":\"analyst\",\"resourceId\":\"" + resourceId + "\",\"permission\":\"READ\"}";
    return "POST /api/v1/checks HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n"
        + (last ? "Connection: close\r\n" : "")
        + ("Authorization: Bearer " + token + "\r\nContent-Length: " + body.length())
        + ("\r\n\r\n" + body);
  }
}
