package dev.gatehouse.launcher.cli;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.node.TextNode;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import picocli.CommandLine;

/** The command base against a scripted server on loopback. */
public class HostCommandTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Deque<String> answers = new ArrayDeque<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private HttpServer server;

  private interface Work {
    void run(HostClient host, Output out) throws IOException;
  }

  @Before
  public void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI()
                  + " "
                  + exchange.getRequestHeaders().getFirst("Authorization"));
          String[] answer = answers.remove().split(" ", 2);
          exchange.sendResponseHeaders(Integer.parseInt(answer[0]), 0);
          exchange
              .getResponseBody()
              .write(answer[1].replace('\'', '"').getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    server.start();
  }

  @After
  public void stop() {
    server.stop(0);
  }

  @Test
  public void readsEveryPageAndEncodesWhatUsersType() throws IOException {
    answers.addAll(
        List.of(
            "200 {'items':[{'n':'财务'}],'next':'a&b'}", "200 {'items':[{'n':'x'}],'next':null}"));

    int exit =
        run(
            (host, to) ->
                to.table(
                    host.list(ApiRequest.get("/groups/{}/users", "a/b c")).path("items"),
                    "A=n",
                    "B=n"));

    assertEquals(0, exit);
    assertEquals("/api/v1/groups/a%2Fb%20c/users?cursor=a%26b Bearer secret", requests.get(1));
    assertEquals(List.of("A     B", "财务  财务", "x     x"), out.toString().lines().toList());
  }

  @Test
  public void eachKindOfProblemHasItsExitCode() throws IOException {
    for (Map.Entry<Integer, Integer> kind :
        Map.of(400, 3, 409, 3, 401, 4, 403, 4, 429, 5, 503, 5, 500, 6).entrySet()) {
      answers.add(kind.getKey() + " {'status':" + kind.getKey() + ",'code':'X','detail':'why'}");
      assertEquals((int) kind.getValue(), run((host, to) -> host.send(ApiRequest.get("/me"))));
    }
    assertEquals(Set.of("gatehouse: why"), Set.copyOf(err.toString().lines().toList()));
  }

  @Test
  public void aFailedJobShowsItsPhaseAndItsErrors() throws IOException {
    answers.add(
        "202 {'id':'j','state':'RUNNING','phase':'Reading','done':1,'total':2,'secondsLeft':61}");
    answers.add(
        "200 {'state':'FAILED','problem':{'status':422,'code':'X','detail':'bad','errors':[{'row':7,'message':'no'}]}}");

    assertEquals(3, run((host, to) -> host.follow(ApiRequest.post("/imports"))));
    assertEquals(
        List.of(
            "Reading [############------------] 1/2, 1:01 left",
            "gatehouse: bad",
            "ROW  MESSAGE",
            "7    no"),
        err.toString().lines().toList());
  }

  @Test
  public void underJsonTheProblemIsTheOutput() throws IOException {
    answers.add("502 <html>Bad gateway</html>");

    assertEquals(5, run((host, to) -> host.send(ApiRequest.get("/me")), "--json"));
    assertTrue(out.toString(), out.toString().contains("\"code\" : \"UNAVAILABLE\""));
  }

  @Test
  public void aRefusedDownloadLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.newFolder().toPath().resolve("export"), "old");
    answers.add("403 {'status':403,'code':'FORBIDDEN','detail':'no'}");

    assertEquals(4, run((host, to) -> host.download(ApiRequest.get("/exports"), file)));
    assertEquals("old", Files.readString(file));
    assertEquals(List.of(file), Folders.files(file.getParent()));
  }

  @Test
  public void noTextCanSteerTheTerminal() {
    Output to = new Output(new PrintWriter(out), new PrintWriter(out));
    String steering = "\n\r\033\b\u009b\u2028\u202e";
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      String text =
          "%s"
              + (char) random.nextInt(0x2100)
              + steering.charAt(random.nextInt(steering.length()))
              + "x";
      to.line("%s", text);
      to.table(List.of(text), List.of());
      to.asJson().result(TextNode.valueOf(text), () -> {});
    }
    assertEquals(1500, out.toString().lines().count());
    assertTrue(
        out.toString().lines().flatMapToInt(String::chars).allMatch(c -> steering.indexOf(c) < 0));
  }

  private int run(Work work, String... more) throws IOException {
    Path token =
        Files.writeString(
            folder.getRoot().toPath().resolve("token"),
            "\uFEFFsecret\r\n",
            StandardCharsets.UTF_16LE);
    List<String> args =
        new ArrayList<>(
            List.of(
                "--url",
                "http://127.0.0.1:" + server.getAddress().getPort() + "/",
                "--token-file",
                token.toString()));
    args.addAll(List.of(more));
    HostCommand command =
        new HostCommand() {
          @Override
          protected Exit run(HostClient host, Output to) throws IOException {
            work.run(host, to);
            return Exit.OK;
          }
        };
    return CommandRunner.execute(
        new CommandLine(command),
        new Output(new PrintWriter(out), new PrintWriter(err)),
        args.toArray(String[]::new));
  }
}
