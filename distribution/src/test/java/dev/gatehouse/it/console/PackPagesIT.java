package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.DesksExample;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.After;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.openqa.selenium.By;

/** A pack's page and the attributes that it keeps, in a real browser. */
public class PackPagesIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);

  @After
  public void theBrowserHasNoComplaints() {
    assertEquals(List.of(), BROWSER.errors());
  }

  @Test
  public void theManualsPageWorksInBothLanguagesAndFollowsAnUpdate() throws IOException {
    deploy(DesksExample.pack());
    enter("en");
    BROWSER.click("My desk");
    BROWSER.type("Desk", MARKUP);
    BROWSER.click("Save");
    BROWSER.sees("Saved");
    BROWSER.inspect("en-pack-page");
    assertEquals(MARKUP, HOST.admin().get("/users/admin").ok().at("/attributes/desk").asText());

    enter("zh");
    BROWSER.open("/pages/desks");
    BROWSER.driver().navigate().refresh();
    BROWSER.shows("h1, label", "我的工位", "工位");
    assertEquals(MARKUP, BROWSER.driver().findElement(By.id("desk")).getDomProperty("value"));
    BROWSER.inspect("zh-pack-page");

    deploy(
        DesksExample.pack()
            .version("2.0.0")
            .resource("desks.js", "export default () => { throw new Error('Out of order'); }"));
    BROWSER.open("/account");
    BROWSER.click("我的工位");
    BROWSER.sees("Out of order");

    HOST.admin().delete("/extensions/com.acme.desks").ok();
    BROWSER.open("/account");
    BROWSER.open("/pages/desks");
    BROWSER.shows("a[href='#/pages/desks'], [role=alert]");
  }

  @Test
  public void attributesAreEditedAsRows() throws IOException {
    HOST.admin().patch("/users/analyst", Map.of("attributes", Map.of("phone", "1"))).ok();
    HOST.admin()
        .patch("/users/analyst", Map.of("attributes", Map.of("sites", List.of("Oslo"))))
        .ok();
    enter("en");
    BROWSER.open("/user?id=analyst");
    BROWSER.click("Edit user");
    BROWSER.click("Remove phone");
    BROWSER.type("Value", MARKUP);
    for (String value : List.of("a", "b")) {
      BROWSER.click("Add attribute");
      BROWSER
          .driver()
          .findElements(By.cssSelector(".setting:has(+ .row) input"))
          .get(0)
          .sendKeys("tags\t" + value);
    }
    BROWSER.inspect("en-attributes-form");
    BROWSER.submit("Save");
    BROWSER.sees("Attributes", MARKUP);
    assertEquals(
        Api.parse("{\"sites\":[\"" + MARKUP + "\"],\"tags\":[\"a\",\"b\"]}"),
        HOST.admin().get("/users/analyst").ok().path("attributes"));

    enter("zh");
    BROWSER.open("/user?id=analyst");
    BROWSER.sees("用户属性");
    BROWSER.inspect("zh-attributes");
    BROWSER.click("编辑用户");
    BROWSER.inspect("zh-attributes-form");
  }

  private static void enter(String language) {
    BROWSER.reset(language);
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
  }

  private static void deploy(PackJar pack) {
    HOST.admin().post("/extensions", pack.writeTo(HOST.home().resolve("desks.jar"))).ok();
  }
}
