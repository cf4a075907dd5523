package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.openqa.selenium.WindowType;

/** Finding entries, changing many users at once, and working in two tabs. */
public class DailyWorkIT {
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(HOST).around(BROWSER);

  private final Api api = HOST.operator();

  @Before
  public void logInAsAdmin() {
    BROWSER.reset("en");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
  }

  @Test
  public void groupsAreFoundAndNumbersSortByValueAcrossPages() {
    api.post("/groups", Map.of("id", "plant", "name", "Plant")).ok();
    for (int number : List.of(10, 2, 1)) {
      api.post("/groups", Map.of("name", "Dept " + number, "parentId", "plant")).ok();
    }
    IntStream.rangeClosed(1, 27)
        .forEach(n -> api.post("/roles", Map.of("name", "Shift " + n)).ok());

    BROWSER.driver().navigate().refresh();
    BROWSER.pick("Search groups", "dept 2");
    BROWSER.shows(".tree [aria-selected=true]", "Dept 2");
    BROWSER.shows("[aria-label=Plant] li", "Dept 1", "Dept 2", "Dept 10");

    BROWSER.open("/roles?q=shift");
    BROWSER.click("Next");
    BROWSER.shows("tbody a", "Shift 26", "Shift 27");
  }

  @Test
  public void aFormIsSavedOnlyInTheNameOfTheUserWhoOpenedIt() throws IOException {
    String password = "a long enough password";
    Map<String, Object> deputy =
        Map.of(
            "name", "deputy", "password", password, "enabled", true, "roleIds", List.of("ADMINS"));
    api.post("/users", deputy).ok();
    BROWSER.open("/user?id=analyst");
    BROWSER.click("Edit user");
    BROWSER.type("Description", "typed in the first tab");

    logInInAnotherTab("admin", "deputy", password);
    BROWSER.sees("Another tab has logged in as deputy");
    BROWSER.click("Save");
    BROWSER.sees("This cannot be done now");
    BROWSER.inspect("other-login");
    assertEquals(0, api.get("/audit?actor=deputy&target=analyst").ok().path("total").asInt());

    logInInAnotherTab("deputy", "admin", HostRule.ADMIN_PASSWORD);
    BROWSER.submit("Save");
    BROWSER.shows("main > .notice");
    assertEquals("\"typed in the first tab\"", stored("analyst", "description"));
  }

  private static void logInInAnotherTab(String present, String userName, String password) {
    String first = BROWSER.driver().getWindowHandle();
    BROWSER.driver().switchTo().newWindow(WindowType.TAB).get(HOST.url() + "/");
    BROWSER.click("Log out " + present);
    BROWSER.logIn(userName, password);
    BROWSER.driver().close();
    BROWSER.driver().switchTo().window(first);
  }

  private String stored(String userId, String field) {
    return api.get("/users/" + userId).ok().path(field).toString();
  }
}
