package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.client.GatehouseClient;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.CasProvider;
import dev.gatehouse.it.Chromium;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.ReverseProxy;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.AfterClass;
import org.junit.Before;
import org.junit.BeforeClass;
import org.junit.Test;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;

/**
 * Chromium at a sub-path behind real proxies, logging in by password, ticket and a real CAS server.
 * Gatehouse and the server are different sites to the browser, so it applies {@code SameSite}.
 */
public class BrowserLoginIT {
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  private static ReverseProxy nginx;
  private static ChromeDriver driver;
  private static int port;

  /** Behind the manual's recipe. */
  private static String base;

  /** Behind the set-up that people write by themselves, which rewrites paths. */
  private static String rewriting;

  @BeforeClass
  public static void start() throws IOException {
    Chromium.options();
    ReverseProxy.assumeInstalled();
    port = ReverseProxy.freePort();
    base = "http://gatehouse.test:" + port + "/gatehouse";
    rewriting = "http://127.0.0.1:" + port + "/gatehouse";
    CasProvider.install(HOST, "role-mapping = finance => editors\ndefault-roles = viewers")
        .setting("http.public-url", base)
        .setting("http.behind-proxy", "true")
        .setting("http.portal-origins", "http://portal.test:" + port)
        .start();
    nginx =
        ReverseProxy.nginx(
            port,
            """
            server { listen 127.0.0.1:%1$d; location /gatehouse/ { proxy_pass %2$s/; } }
            server {
              listen 127.0.0.1:%1$d;
              server_name *.test;
              location / { default_type text/html; return 200 "cookies: [$http_cookie]"; }
              %3$s
            }"""
                .formatted(port, HOST.url(), recipe("nginx")));
    BROWSER.before();
    driver = BROWSER.driver();
  }

  @AfterClass
  public static void stop() throws IOException {
    try (HOST;
        ReverseProxy started = nginx) {
      if (started != null && driver != null) {
        BROWSER.after();
      }
    }
  }

  @Before
  public void forgetEverything() {
    driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    for (String site : List.of(rewriting, base)) {
      driver.get(site + "/icon.svg");
      driver.executeScript("localStorage.clear()");
    }
  }

  @Test
  public void twoTabsComeBackFromTheProviderEachToItsOwnAddress() throws IOException {
    for (int abandoned = 0; abandoned < 3; abandoned++) {
      driver.get(base + "/login/cas");
    }
    driver.get(base + "/#/account");
    BROWSER.sees(CasProvider.BUTTON);
    BROWSER.inspect("en-login-flows");
    CasProvider.pressButton(driver);
    String firstTab = driver.getWindowHandle();
    driver.switchTo().newWindow(WindowType.TAB).get(base + "/?next=/api/v1/me");
    CasProvider.logIn(driver);
    // Only a cookie that is sent after the provider's redirect opens this page.
    BROWSER.sees("凯西", "editors");
    assertEquals(base + "/api/v1/me", driver.getCurrentUrl());
    driver.close();

    driver.switchTo().window(firstTab).navigate().refresh();
    BROWSER.shows("h1", "My account");
    assertEquals(base + "/#/account", driver.getCurrentUrl());
    assertEquals(
        List.of("gatehouse_flow", "gatehouse_session"),
        driver.manage().getCookies().stream().map(Cookie::getName).sorted().toList());

    // A login in another tab replaces the one whose CSRF token this tab holds.
    driver.switchTo().newWindow(WindowType.TAB).get(base + "/login/cas");
    BROWSER.sees("Log out casey");
    driver.close();
    driver.switchTo().window(firstTab);
    BROWSER.click("Log out casey");
    // The server sends the browser back, and has forgotten it too.
    HostRule.eventually().until(() -> driver.getCurrentUrl().equals(base + "/"));
    CasProvider.pressButton(driver);
    // New settings start a new instance of the pack, while this login is under way.
    String pack = "/extensions/dev.gatehouse.sample.cas";
    HOST.admin().patch(pack + "/settings", Map.of("set", Map.of("protocol", "2"))).ok();
    assertTrue(HOST.admin().post(pack + "/settings-tests", Map.of()).ok().path("ok").asBoolean());
    CasProvider.enterPassword(driver);
    BROWSER.sees("Log out casey");

    Api login =
        HOST.anonymous().withToken(driver.manage().getCookieNamed("gatehouse_session").getValue());
    login.get("/me").ok();
    CasProvider.logOut(driver);
    login.get("/me").expect(401);
    assertFalse(HOST.log().contains("ST-"));
  }

  @Test
  public void aFailedFlowEndsOnAReadablePageInBothLanguages() throws IOException {
    driver.get(base + "/login/cas/callback?state=old&ticket=ST-1");
    BROWSER.sees("This login has expired", CasProvider.BUTTON);
    assertEquals(base + "/", driver.getCurrentUrl());
    BROWSER.click("中文");
    BROWSER.sees("使用 CAS 登录");

    driver.get(base + "/login/cas?next=/health/live");
    String state = driver.getCurrentUrl().replaceFirst(".*state%3D", "");
    driver.get(base + "/login/cas/callback?ticket=ST-made-up&state=" + state);
    BROWSER.sees("对方系统未能确认您的身份");
    BROWSER.inspect("zh-login-failed");
    BROWSER.type("用户名", "admin");
    BROWSER.type("密码", HostRule.ADMIN_PASSWORD);
    BROWSER.click("登录");
    HostRule.eventually().until(() -> driver.getCurrentUrl().equals(base + "/health/live"));

    driver.get(base + "/?next=/health/ready#part");
    HostRule.eventually().until(() -> driver.getCurrentUrl().equals(base + "/health/ready#part"));
    for (String outside :
        List.of("//portal.test/", "/../other", "/%5Cportal.test", "http://portal.test/")) {
      driver.get(base + "/?next=" + outside);
      BROWSER.shows(".sidebar .brand", "Gatehouse");
      assertTrue(driver.getCurrentUrl().startsWith(base + "/?next="));
    }
  }

  @Test
  public void aTicketFromAnyPageButThePortalsAsksFirst() throws IOException {
    Map<String, String> wanted = Map.of("userId", "admin", "label", "portal");
    Api portal =
        HOST.anonymous()
            .withToken(HOST.admin().post("/service-tokens", wanted).ok().path("token").asText());
    followTicket(portal, "stranger.test", "/");
    BROWSER.sees("Log in as analyst?");
    BROWSER.inspect("en-ticket-consent");
    assertEquals(base + "/", driver.getCurrentUrl());
    BROWSER.click("Cancel");
    BROWSER.sees("User name");

    BROWSER.click("中文");
    BROWSER.sees("用户名");
    followTicket(portal, "stranger.test", "/");
    BROWSER.sees("以 analyst 的身份登录？");
    BROWSER.inspect("zh-ticket-consent");
    BROWSER.click("以 analyst 的身份登录");
    BROWSER.sees("我的账户");
    forgetEverything();

    followTicket(portal, "portal.test", "/?next=/api/v1/me");
    BROWSER.sees("Sales analyst");
    assertEquals(base + "/api/v1/me", driver.getCurrentUrl());
  }

  @Test
  public void theConsoleWorksAtASubPathHoweverNginxPassesItOn() throws IOException {
    HOST.admin()
        .post(
            "/extensions?fileName=page.jar",
            PackJar.named("page")
                .resource(
                    "page/page.js",
                    "export default async (root, { fetch }) => root.append(await (await fetch('/where')).text());")
                .source(
                    """
                    package page;
                    import dev.gatehouse.api.web.*;
                    @Component public class Where implements WebExtension {
                      public List<WebRoute> routes() {
                        return List.of(WebRoute.get("/where", WebAccess.ADMINS, r -> WebResponse.text("At " + r.baseUrl())));
                      }
                      public List<ConsolePage> pages() {
                        return List.of(ConsolePage.of("where", "Where", "page.js", WebAccess.ADMINS));
                      }
                    }""")
                .writeTo(HOST.home().resolve("page.jar")))
        .expect(201);
    for (String site : List.of(base, rewriting)) {
      createSlashedHandbook();
      driver.get(site + "/#/resources?id=%2Fhandbook");
      BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
      BROWSER.sees("Slashed");
      BROWSER.confirm("Delete");
      assertOnlyTheSlashedHandbookIsGone();
      assertEquals("/gatehouse/", driver.manage().getCookieNamed("gatehouse_session").getPath());
      BROWSER.click("Where");
      BROWSER.sees("At " + base);

      BROWSER.click("Extensions");
      BROWSER.upload(Files.write(HOST.home().resolve("large.jar"), new byte[2 << 20]));
      BROWSER.sees(
          site.equals(base)
              ? "The pack was rejected"
              : "A proxy in front of Gatehouse refused the size");
    }
    driver.get(base + "-neighbour");
    BROWSER.sees("cookies: []");
  }

  @Test
  public void noClientDeletesAnotherResourceThanItNamed() throws IOException {
    String token =
        HOST.anonymous()
            .post("/sessions", Map.of("userName", "admin", "password", HostRule.ADMIN_PASSWORD))
            .ok()
            .path("token")
            .asText();
    HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    createSlashedHandbook();
    JsonNode refusal =
        new Api(http, URI.create(rewriting))
            .withToken(token)
            .delete("/resources/%2Fhandbook")
            .problem(400, "INVALID");
    assertTrue(refusal.toString(), refusal.toString().contains("proxy_pass"));
    Api plain = new Api(http, URI.create(rewriting)).withToken(token);
    plain.get("/resources/%2Fhandbook").problem(400, "INVALID");
    assertEquals("/gatehouse", plain.get("/openapi.json").ok().at("/servers/0/url").asText());
    GatehouseClient.of(rewriting).withToken(token).resources().deleteResource("/handbook", false);
    assertOnlyTheSlashedHandbookIsGone();

    int caddyPort = ReverseProxy.freePort();
    String site = "http://127.0.0.1:" + caddyPort;
    try (ReverseProxy caddy =
        ReverseProxy.caddy(caddyPort, site + " {\n" + recipe("caddy") + "}\n")) {
      createSlashedHandbook();
      Api.Response answer =
          new Api(http, URI.create(site + "/gatehouse"))
              .withToken(token)
              .delete("/resources/%2Fhandbook");
      assertEquals(answer.text() + caddy.log(), 204, answer.status());
      assertOnlyTheSlashedHandbookIsGone();
    }
  }

  private static void followTicket(Api portal, String from, String path) {
    String ticket =
        portal.post("/tickets", Map.of("userId", "analyst")).ok().path("ticket").asText();
    driver.get("http://" + from + ":" + port + "/");
    driver.executeScript("location.href = arguments[0]", base + path + "#ticket=" + ticket);
  }

  private static void createSlashedHandbook() {
    HOST.admin()
        .post("/resources", Map.of("id", "/handbook", "name", "Slashed", "type", "DOCUMENT"))
        .expect(201);
  }

  private static void assertOnlyTheSlashedHandbookIsGone() {
    HOST.admin().get("/resources/%2Fhandbook").expect(404);
    HOST.admin().get("/resources/handbook").ok();
  }

  private static String recipe(String proxy) throws IOException {
    return new ManualPage("reference/proxy.md")
        .block(proxy, "38080")
        .replace("38080", Integer.toString(HOST.url().getPort()));
  }
}
