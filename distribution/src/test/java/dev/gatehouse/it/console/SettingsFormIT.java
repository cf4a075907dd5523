package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.RuleChain;

/** The form for a pack's declared settings, in a real browser. */
public class SettingsFormIT {
  private static final String PACK = "dev.gatehouse.sample.authzen";
  private static final HostRule HOST = new HostRule();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);

  @Test
  public void settingsAreTestedThenSavedAndASecretIsKeptUntilItIsRemoved() throws IOException {
    AtomicBoolean needsToken = new AtomicBoolean(true);
    HttpServer service = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    service.createContext(
        "/",
        exchange -> {
          boolean known =
              !needsToken.get()
                  || "Bearer s3cret".equals(exchange.getRequestHeaders().getFirst("Authorization"));
          exchange.sendResponseHeaders(known ? 200 : 401, 0);
          exchange.getResponseBody().write("{\"decision\":true}".getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    service.start();
    try {
      HOST.operator().post("/extensions", Distribution.sample("authzen")).ok();
      open("en", "Edit settings");
      BROWSER.type("Service URL", "http://127.0.0.1:" + service.getAddress().getPort());
      BROWSER.click("Test settings");
      BROWSER.sees("The test failed", "HTTP 401");
      BROWSER.type("Token", "s3cret");
      BROWSER.click("Test settings");
      BROWSER.sees("The test passed", "ALLOW");
      BROWSER.inspect("en-settings-form");
      assertEquals(List.of(), storedKeys());
      BROWSER.submit("Save");
      BROWSER.sees("Secret", "2s (default)");
      BROWSER.inspect("en-settings");
      assertEquals(List.of("token", "url"), storedKeys());

      open("zh", "编辑设置");
      BROWSER.sees("服务地址", "作为 Bearer 令牌在 Authorization 请求头中发送");
      BROWSER.inspect("zh-settings-form");
      BROWSER.click("测试设置");
      BROWSER.sees("测试通过", "应答");
      BROWSER
          .driver()
          .findElement(org.openqa.selenium.By.cssSelector("dialog .check input"))
          .click();
      // Or the trial would refuse settings under which every check fails.
      needsToken.set(false);
      BROWSER.submit("保存");
      assertEquals(List.of("url"), storedKeys());
      assertEquals(List.of(), BROWSER.errors());
    } finally {
      service.stop(0);
    }
  }

  private static void open(String language, String button) {
    BROWSER.reset(language);
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER.open("/pack?name=" + PACK);
    BROWSER.click(button);
  }

  private static List<String> storedKeys() {
    JsonNode stored = HOST.operator().get("/extensions/" + PACK + "/settings").ok();
    return stored.findValuesAsText("key");
  }
}
