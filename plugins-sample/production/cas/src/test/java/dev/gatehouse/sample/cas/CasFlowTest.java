package dev.gatehouse.sample.cas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.login.ExternalLogin;
import dev.gatehouse.api.login.LoginCallback;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** The answers that a real server does not give on request. */
public class CasFlowTest {
  private static final String CALLBACK = "https://example.com/gate/login/cas/callback";
  private static final String SERVICE =
      "service=https%3A%2F%2Fexample.com%2Fgate%2Flogin%2Fcas%2Fcallback%3Fstate%3Ds1";
  private static final String TICKET = "ST-1-secret";

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private String url;
  private volatile int status = 200;
  private volatile Charset charset = UTF_8;
  private volatile String answer = success("<cas:user>ann</cas:user>");

  @Before
  public void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(exchange.getRequestURI().toString());
          exchange.getResponseHeaders().add("Content-Type", "text/xml; charset=" + charset);
          exchange.getResponseHeaders().add("Location", "/elsewhere");
          exchange.sendResponseHeaders(status, 0);
          exchange.getResponseBody().write(answer.getBytes(charset));
          exchange.close();
        });
    server.start();
    url = "http://127.0.0.1:" + server.getAddress().getPort() + "/cas";
  }

  @After
  public void stop() {
    server.stop(0);
  }

  @Test
  public void validatesWithTheVeryServiceThatTheLoginNamed() throws IOException {
    CasFlow flow = flow();
    assertEquals(url + "/login?" + SERVICE, flow.start(CALLBACK, "s1").url());
    ExternalLogin login = finish(flow, TICKET);
    assertEquals(List.of("/cas/p3/serviceValidate?" + SERVICE + "&ticket=" + TICKET), requests);
    assertEquals(List.of(url, "ann", "ann"), identity(login.user()));
    assertEquals(List.of(TICKET), login.sessionKeys());
    assertEquals(url + "/logout?service=x", flow.logoutUrl(login.logoutHint(), "x"));
    assertNull(flow("provider-logout", "false").logoutUrl(login.logoutHint(), "x"));
  }

  @Test
  public void speaksVersion2AndRenewsAtBothSteps() throws IOException {
    CasFlow flow = flow("protocol", "2", "renew", "true");
    assertTrue(flow.start(CALLBACK, "s1").url().endsWith("&renew=true"));
    finish(flow, "ST-1&service=other");
    assertEquals(
        List.of("/cas/serviceValidate?" + SERVICE + "&ticket=ST-1%26service%3Dother&renew=true"),
        requests);
    assertEquals(url + "/logout?url=x", flow.logoutUrl(url, "x"));
  }

  @Test
  public void mapsAttributesOfBothFormsButNoneReplacesTheUser() throws IOException {
    charset = Charset.forName("GBK");
    answer =
        success(
            """
            <cas:user> Ann </cas:user>
            <cas:attributes><cas:name>王芳</cas:name><cas:sub>boss</cas:sub><cas:user>boss</cas:user>
              <cas:preferred_username>boss</cas:preferred_username><cas:groups>a</cas:groups>
            </cas:attributes>
            <cas:attribute name="groups" value="b"/>""");
    ExternalUser user =
        finish(flow("lower-case", "true", "role-mapping", "a => r1; b => r2; c => r3"), TICKET)
            .user();
    assertEquals(List.of(url, "ann", "ann"), identity(user));
    assertEquals("王芳", user.alias());
    assertEquals(List.of("r1", "r2"), user.roleIds());
  }

  @Test
  public void refusesWhatTheServerRefusesWithoutQuotingTheTicket() throws IOException {
    answer =
        response(
            "<cas:authenticationFailure code='INVALID_TICKET'>%s</cas:authenticationFailure>"
                .formatted(TICKET));
    assertEquals(
        "the server refused the ticket with INVALID_TICKET",
        assertThrows(GatehouseException.class, () -> finish(flow(), TICKET)).getMessage());
    assertTrue(flow().test(Map.of()).get(0).ok());

    answer = success("<cas:user>ann</cas:user><cas:proxies><cas:proxy>p</cas:proxy></cas:proxies>");
    assertThrows(GatehouseException.class, () -> finish(flow(), TICKET));
    answer = success("<cas:user>ann</cas:user>");
    assertFalse(flow().test(Map.of()).get(0).ok());
  }

  @Test
  public void asksNobodyAboutAMissingTicketOrAnotherServers() {
    assertThrows(GatehouseException.class, () -> finish(flow(), ""));
    LoginCallback foreign =
        new LoginCallback(CALLBACK, "s1", url + "/other", Map.of("ticket", TICKET));
    assertThrows(GatehouseException.class, () -> flow().finish(foreign));
    assertEquals(List.of(), requests);
  }

  @Test
  public void logsNobodyInByADoubtfulAnswer() {
    String ann = "<cas:user>ann</cas:user>";
    for (String doubtful :
        List.of(
            "",
            "<html>Log in</html>",
            success(""),
            success("<cas:user> </cas:user>"),
            success(ann + "<cas:user>boss</cas:user>"),
            success("<cas:user>bo<b/>ss</cas:user>"),
            success(ann + "</cas:authenticationSuccess><cas:authenticationSuccess>" + ann),
            response(
                "<cas:authenticationFailure/><cas:authenticationSuccess>"
                    + ann
                    + "</cas:authenticationSuccess>"),
            "<!DOCTYPE a [<!ENTITY e SYSTEM '"
                + url
                + "/entity'>]>"
                + success("<cas:user>&e;</cas:user>"),
            success(ann + "<a>".repeat(5000) + "</a>".repeat(5000)),
            success(ann + " ".repeat(1 << 20)))) {
      answer = doubtful;
      assertThrows(IOException.class, () -> finish(flow(), TICKET));
    }
    answer = success(ann);
    for (int other : List.of(302, 404, 500)) {
      status = other;
      String message = assertThrows(IOException.class, () -> finish(flow(), TICKET)).getMessage();
      assertTrue(message, message.contains("status " + other) && !message.contains(TICKET));
    }
    assertTrue(requests.stream().allMatch(path -> path.startsWith("/cas/p3/")));
  }

  @Test
  public void aLogoutMessageNamesItsTicketOrIsRefusedHoweverItIsDamaged() {
    String whole =
        "<samlp:LogoutRequest ID='1'><saml:NameID>@NOT_USED@</saml:NameID>"
            + "<samlp:SessionIndex>ST-1</samlp:SessionIndex></samlp:LogoutRequest>";
    CasFlow flow = flow();
    assertEquals(List.of("ST-1"), flow.endedSessions(Map.of("logoutRequest", whole)));
    assertThrows(GatehouseException.class, () -> flow.endedSessions(Map.of()));
    Random random = new Random(7);
    for (int i = 0; i < 300; i++) {
      StringBuilder damaged = new StringBuilder(whole);
      damaged.insert(random.nextInt(whole.length()), "<&\0".charAt(random.nextInt(3)));
      Map<String, String> form = Map.of("logoutRequest", damaged.toString());
      assertThrows(form.toString(), GatehouseException.class, () -> flow.endedSessions(form));
    }
  }

  @Test
  public void refusesAnAddressThatCannotBeTheServers() {
    for (String bad : List.of("http://sso.example.com/cas", url + "/login", url + "?a=b", "cas")) {
      assertEquals("url", assertThrows(GatehouseException.class, () -> flow("url", bad)).field());
    }
  }

  private CasFlow flow(String... pairs) {
    Map<String, String> settings = new HashMap<>(Map.of("url", url + "/"));
    for (int i = 0; i < pairs.length; i += 2) {
      settings.put(pairs[i], pairs[i + 1]);
    }
    return new CasFlow(settings);
  }

  private static ExternalLogin finish(CasFlow flow, String ticket) throws IOException {
    String memo = flow.start(CALLBACK, "s1").memo();
    return flow.finish(new LoginCallback(CALLBACK, "s1", memo, Map.of("ticket", ticket)));
  }

  private static List<String> identity(ExternalUser user) {
    return List.of(user.source(), user.externalId(), user.name());
  }

  private static String success(String content) {
    return response("<cas:authenticationSuccess>" + content + "</cas:authenticationSuccess>");
  }

  private static String response(String content) {
    return "\n<cas:serviceResponse xmlns:cas='http://www.yale.edu/tp/cas'>"
        + content
        + "</cas:serviceResponse>";
  }
}
