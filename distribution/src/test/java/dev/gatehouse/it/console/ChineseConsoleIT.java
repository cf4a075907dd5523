package dev.gatehouse.it.console;

import dev.gatehouse.it.HostRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.junit.rules.TemporaryFolder;
import org.openqa.selenium.Dimension;

/** The host's own sentences, as a browser at phone width shows them. */
public class ChineseConsoleIT {
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void reasonsAndErrorsAreInChinese() throws IOException {
    BROWSER.reset("zh");
    BROWSER.driver().manage().window().setSize(new Dimension(390, 1400));
    BROWSER.type("用户名", "admin");
    BROWSER.type("密码", "wrong");
    BROWSER.click("登录");
    BROWSER.sees("用户名或密码错误");
    BROWSER.inspect("zh-refused-login");

    BROWSER.reset("zh");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER.driver().manage().window().setSize(new Dimension(390, 1400));
    BROWSER.open("/resources?id=revenue&user=analyst");
    BROWSER.sees("没有任何授权使 analyst 对“Quarterly revenue”拥有 READ 权限。");
    BROWSER.inspect("zh-reason");

    BROWSER.open("/import");
    BROWSER.upload(file("people.csv", "User ID,User Name,Role IDs\nu1,admin,\nu2,bo,ghosts\n"));
    BROWSER.sees("文件中有 2 处错误。未做任何更改。", "名称 'admin' 已被用户 'admin' 占用");
    BROWSER.inspect("zh-import-errors");

    BROWSER.open("/extensions");
    BROWSER.upload(file("notes.jar", "no jar"));
    BROWSER.sees("notes.jar 不是 jar 文件");
    BROWSER.inspect("zh-refused-pack");
  }

  @Test
  public void anEnglishConsoleStaysEnglishInAChineseBrowser() {
    BROWSER.reset("en");
    String agent = String.valueOf(BROWSER.driver().executeScript("return navigator.userAgent"));
    BROWSER
        .driver()
        .executeCdpCommand(
            "Network.setUserAgentOverride", Map.of("userAgent", agent, "acceptLanguage", "zh-CN"));
    try {
      BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
      BROWSER.open("/resources?id=revenue&user=analyst");
      BROWSER.sees("No grant gives analyst READ on \"Quarterly revenue\".");
    } finally {
      BROWSER
          .driver()
          .executeCdpCommand(
              "Network.setUserAgentOverride", Map.of("userAgent", agent, "acceptLanguage", "en"));
    }
  }

  private Path file(String name, String content) throws IOException {
    return Files.writeString(folder.getRoot().toPath().resolve(name), content);
  }
}
