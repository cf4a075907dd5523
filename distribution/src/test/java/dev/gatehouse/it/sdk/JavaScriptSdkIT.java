package dev.gatehouse.it.sdk;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.directory.UserManagerService;
import dev.gatehouse.client.Permissions;
import dev.gatehouse.client.Resources;
import dev.gatehouse.client.TaggedReads;
import dev.gatehouse.client.Tokens;
import dev.gatehouse.it.Chromium;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.openqa.selenium.chrome.ChromeDriver;

/** The shipped JavaScript SDK against a real host, in Node and in Chromium. */
public class JavaScriptSdkIT {
  @ClassRule public static final Portal ALLOWED = new Portal();
  @ClassRule public static final Portal STRANGER = new Portal();

  @ClassRule
  public static final HostRule HOST =
      new HostRule().setting("http.allowed-origins", ALLOWED.origin());

  @Rule public final TemporaryFolder project = new TemporaryFolder();

  @Test
  public void theScenarioCallsEveryOperationThatJavaHas() throws IOException {
    ProcessBuilder node =
        node(
            """
        import { scenario } from "./scenario.js";
        console.log((await scenario(process.argv[2], process.argv[3], "node")).join());
        """,
            HOST.url().toString(),
            HostRule.ADMIN_PASSWORD);
    assertEquals(operations(), Run.start(node).finish().expect(0).out().strip());
  }

  @Test
  public void whatIsNotTheHostsAnswerIsATypedError() throws IOException {
    String report = Run.start(node("import './transport.test.js';")).finish().expect(0).out();
    assertTrue(report, Pattern.compile("pass [1-9]").matcher(report).find());
  }

  @Test
  public void everyErrorCodeOfTheHostIsKnown() throws IOException {
    List<String> codes = Stream.of(ErrorCode.values()).map(ErrorCode::name).toList();
    ProcessBuilder node =
        node(
            """
        import { RefusedError } from "gatehouse-client";
        for (const code of process.argv.slice(2)) console.log(new RefusedError(code, 400, "").code);
        """,
            codes.toArray(String[]::new));
    assertEquals(codes, Run.start(node).finish().expect(0).out().lines().toList());
  }

  @Test
  public void theManualsExampleRuns() throws IOException {
    Manual.runs(node(Manual.block("js")), HOST);
  }

  @Test
  public void aPageRunsTheScenarioOnlyFromAnAllowedOrigin() {
    ChromeDriver browser = Chromium.start(Chromium.options());
    try {
      browser.manage().timeouts().scriptTimeout(Run.TIMEOUT);
      assertEquals(operations(), scenario(browser, ALLOWED));
      String refusal = scenario(browser, STRANGER);
      assertTrue(refusal, refusal.startsWith("CONNECTION TransportError: POST /sessions"));
      assertTrue(refusal, refusal.contains("http.allowed-origins lists " + STRANGER.origin()));
    } finally {
      browser.quit();
    }
  }

  private static String scenario(ChromeDriver browser, Portal portal) {
    browser.get(portal.origin());
    return (String)
        browser.executeAsyncScript(
            """
        const [url, password, done] = arguments;
        import("/scenario.js")
          .then(({ scenario }) => scenario(url, password, "browser"))
          .then((called) => done(called.join()), (error) => done(`${error.kind} ${error.stack}`));
        """,
            HOST.url().toString(),
            HostRule.ADMIN_PASSWORD);
  }

  private static String operations() {
    return Stream.of(
            UserManagerService.class,
            Permissions.class,
            Resources.class,
            Tokens.class,
            TaggedReads.class)
        .flatMap(service -> Stream.of(service.getDeclaredMethods()))
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .map(Method::getName)
        .distinct()
        .sorted()
        .collect(Collectors.joining(","));
  }

  /** Node with this program, in a project that has the SDK installed. */
  private ProcessBuilder node(String program, String... arguments) throws IOException {
    String node = System.getenv("GATEHOUSE_TEST_NODE");
    assumeTrue("Skipped: set GATEHOUSE_TEST_NODE to the path of Node.js", node != null);
    Path root = project.getRoot().toPath();
    Files.createSymbolicLink(
        project.newFolder("node_modules").toPath().resolve("gatehouse-client"), Portal.SDK);
    for (String test : List.of("scenario.js", "transport.test.js")) {
      Files.copy(Portal.TESTS.resolve(test), root.resolve(test));
    }
    Files.writeString(root.resolve("package.json"), "{\"type\": \"module\"}");
    Files.writeString(root.resolve("main.js"), program);
    ProcessBuilder builder = new ProcessBuilder(node, "main.js").directory(project.getRoot());
    builder.command().addAll(List.of(arguments));
    return builder;
  }
}
