package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.CasProvider;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.OidcProvider;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.ReverseProxy;
import dev.gatehouse.it.cluster.Hosts;
import dev.gatehouse.it.gateway.EchoApplication;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.AfterClass;
import org.junit.Before;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.junit.rules.TemporaryFolder;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;

/**
 * Chromium reaches a wiki behind nginx and a shop behind Caddy, on domains unrelated to each other
 * and to the host's, with the snippets that the console shows.
 */
public class OneLoginIT {
  private static final HostRule HOST =
      new HostRule().manual().setting("strategy.login-deadline", "60s");
  private static final Browser BROWSER = new Browser(HOST);
  private static final List<AutoCloseable> RUNNING = new ArrayList<>();
  private static final String PAGE = "/a%20b/%E7%8E%8B?x=a%26b+c&y=%2F#part";

  @ClassRule public static final TemporaryFolder FOLDER = new TemporaryFolder();
  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);

  private static String base;
  private static String wiki;
  private static String shop;
  private static OidcProvider oidc;

  @BeforeClass
  public static void start() throws Exception {
    ReverseProxy.assumeInstalled();
    OidcProvider.assumeInstalled();
    int port = ReverseProxy.freePort();
    base = "http://gate.test:" + port;
    CasProvider.install(HOST, "default-roles = staff")
        .setting("http.port", "" + port)
        .setting("http.public-url", base)
        .launch();
    oidc = running(new OidcProvider(base));
    Api api = HOST.awaitReady().operator();
    Hosts.seed(api);
    Hosts.addUser(api, "ann");
    oidc.install(HOST, Map.of("default-roles", "staff"));

    BROWSER.driver().manage().window().setSize(new Dimension(1360, 1000));
    visit(base + "/#/applications");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    port = ReverseProxy.freePort();
    wiki = "http://wiki.test:" + port;
    running(
        ReverseProxy.nginx(
            port,
            "server { listen 127.0.0.1:%d;\n%s\n}"
                .formatted(port, register("Wiki", wiki, "nginx"))));
    port = ReverseProxy.freePort();
    shop = "http://shop.test:" + port;
    running(ReverseProxy.caddy(port, register("Shop", shop, "Caddy")));
  }

  /** Registers an application in the console, and returns the snippet on its page. */
  private static String register(String name, String url, String proxy) throws IOException {
    String upstream = running(new EchoApplication(name)).url();
    BROWSER.click("Applications");
    BROWSER.click("New application");
    BROWSER.type("Name", name);
    BROWSER.type("Site address", url);
    BROWSER.pick("Resource", "Report");
    BROWSER.submit("Create");
    BROWSER.click(proxy);
    BROWSER.type("Where the proxy reaches the application", upstream);
    BROWSER.type("Where the proxy reaches Gatehouse", HOST.url().toString());
    BROWSER.click("Fill in");
    BROWSER.sees(upstream);
    return BROWSER.texts(".snippet").get(0);
  }

  private static <T extends AutoCloseable> T running(T server) {
    RUNNING.add(server);
    return server;
  }

  @AfterClass
  public static void stop() throws Exception {
    for (AutoCloseable each : RUNNING) {
      each.close();
    }
  }

  @Before
  public void forgetAllLogins() {
    visit(base + "/icon.svg");
    BROWSER.driver().executeScript("localStorage.clear()");
    BROWSER.driver().executeCdpCommand("Network.clearBrowserCookies", Map.of());
  }

  /** Afresh, also if only the fragment differs from the present address. */
  private static void visit(String url) {
    BROWSER.driver().get("about:blank");
    BROWSER.driver().get(url);
  }

  private static void arrivesAt(String url, String... texts) {
    HostRule.eventually().untilAsserted(() -> assertEquals(url, BROWSER.driver().getCurrentUrl()));
    BROWSER.sees(texts);
  }

  private static void enterPassword(String user) {
    BROWSER.type("User name", user);
    BROWSER.type("Password", Hosts.PASSWORD + Keys.ENTER);
  }

  private static void reachesBoth(String user, String first, String second) {
    arrivesAt(first + PAGE, "remote-user: [" + user + "]");
    visit(second + PAGE);
    arrivesAt(second + PAGE, "remote-user: [" + user + "]");
  }

  private static void bothAskForALogin() {
    for (String site : List.of(wiki, shop)) {
      visit(site);
      BROWSER.sees("Log in to continue.");
    }
  }

  @Test
  public void aTemporaryPasswordIsReplacedOnTheWayInAndEndingTheLoginClosesBoth()
      throws IOException {
    Hosts.addUser(HOST.operator(), "bea");
    HOST.operator().put("/users/bea/temporary-password", Map.of("password", Hosts.PASSWORD)).ok();
    visit(wiki + PAGE);
    enterPassword("bea");
    BROWSER.sees("Choose your own password");
    BROWSER.inspect("temporary-password");
    BROWSER.type("New password", "her own");
    BROWSER.type("New password again", "her own" + Keys.ENTER);
    reachesBoth("bea", wiki, shop);

    visit(base + "/#/account");
    BROWSER.sees("Last login", "This login");
    BROWSER.inspect("own-logins");
    BROWSER.confirm("End all logins");
    bothAskForALogin();
  }

  @Test
  public void aPasswordOpensBothAndALogoutClosesBoth() throws IOException {
    visit(wiki + PAGE);
    enterPassword("ann");
    reachesBoth("ann", wiki, shop);

    visit(base);
    BROWSER.shows(".tile strong", "Shop", "Wiki");
    BROWSER.inspect("my-applications");
    BROWSER.driver().findElement(By.partialLinkText("Wiki")).click();
    arrivesAt(wiki + "/", "Wiki: GET /");
    visit(base);
    BROWSER.click("Log out ann");
    BROWSER.sees("Log in to continue.");
    bothAskForALogin();
  }

  @Test
  public void casOpensBothAndALogoutThereClosesBoth() {
    visit(wiki + PAGE);
    CasProvider.logIn(BROWSER.driver());
    reachesBoth(CasProvider.USER, wiki, shop);
    CasProvider.logOut(BROWSER.driver());
    bothAskForALogin();
  }

  @Test
  public void openIdConnectOpensBothAndASwappedPolicyDecidesAtOnceWithoutLosingARequest()
      throws IOException {
    visit(shop + PAGE);
    oidc.pressButton(BROWSER.driver());
    deploy(1, "Decision.abstain()");
    oidc.enterName(BROWSER.driver(), "olga");
    reachesBoth("olga", shop, wiki);

    BROWSER
        .driver()
        .executeScript(
            """
        window.statuses = [];
        (async () => { while (!statuses.includes(403)) statuses.push((await fetch("/")).status) })();""");
    HostRule.eventually()
        .until(() -> !BROWSER.driver().executeScript("return statuses.length").equals(0L));
    deploy(
        2,
        "request.resource().id().equals(\"report\") ? Decision.deny(\"Closed\") : Decision.abstain()");
    HostRule.eventually()
        .untilAsserted(
            () ->
                assertEquals(
                    List.of(200L, 403L),
                    BROWSER.driver().executeScript("return [...new Set(statuses)]")));
    bothShow("Access denied", "You are logged in as olga", "无权访问");
    BROWSER.inspect("gateway-denial");
    BROWSER.click("My applications");
    BROWSER.sees("No application is open to you yet");

    deploy(3, "request.context().isEmpty() ? Decision.abstain() : null");
    bothShow("could not be checked");
    HOST.operator().delete("/extensions/policy").ok();
    bothShow("remote-user: [olga]");
  }

  private static void bothShow(String... texts) {
    for (String site : List.of(wiki, shop)) {
      visit(site);
      BROWSER.sees(texts);
    }
  }

  private static void deploy(int version, String decision) {
    Path jar =
        PackJar.named("policy")
            .version(version + ".0.0")
            .source(
                """
            package policy;
            public class Rule implements IResourcePermissionAuthorization {
              public Decision authorize(Subject subject, Resource resource, Permission permission) {
                return Decision.abstain();
              }
              public Decision authorize(AccessRequest request) { return %s; }
            }"""
                    .formatted(decision))
            .source(
                """
            package policy;
            @Component public class Chooser implements IModule {
              @Reference CatalogTreeModule catalog;
              public void active() {
                catalog.getConfig().setResourcePermissionAuthorization("policy.Rule");
              }
            }""")
            .writeTo(FOLDER.getRoot().toPath().resolve("policy-" + version + ".jar"));
    HOST.operator().post("/extensions?fileName=policy.jar&force=true", jar).ok();
  }

  @Test
  public void anAdministratorMakesAPathPublicInTheConsole() throws IOException {
    visit(base + "/#/applications");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER.inspect("applications");
    BROWSER.click("Wiki");
    BROWSER.click("New path rule");
    BROWSER.type("Path prefix", "/static");
    BROWSER.click("Public: open without a login");
    BROWSER.submit("Save");
    BROWSER.click("Edit application");
    BROWSER.type("Permissions for methods", "propfind = read");
    BROWSER.inspect("application-form");
    BROWSER.submit("Save");
    BROWSER.sees("/static", "PROPFIND=READ");
    BROWSER.inspect("application");
    BROWSER.click("中文");
    BROWSER.sees("路径规则", "auth_request");
    BROWSER.inspect("application-zh");
    BROWSER.click("我的应用");
    BROWSER.inspect("my-applications-zh");

    forgetAllLogins();
    visit(wiki + "/static/logo");
    BROWSER.sees("Wiki: GET /static/logo");
  }
}
