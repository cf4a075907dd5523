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
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/** Finding entries, changing many users at once, and working in two tabs. */
public class DailyWorkIT {
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);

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
            "id",
            "deputy",
            "name",
            "deputy",
            "password",
            password,
            "enabled",
            true,
            "roleIds",
            List.of("ADMINS"));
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

    // The form also outlasts a login that may not read its page.
    api.put("/users/deputy/roles", List.of("editors")).ok();
    BROWSER.click("Save");

    logInInAnotherTab("deputy", "admin", HostRule.ADMIN_PASSWORD);
    BROWSER.submit("Save");
    BROWSER.shows("main > .notice");
    assertEquals("\"typed in the first tab\"", stored("analyst", "description"));
  }

  @Test
  public void pastedNamesArePreviewedAndThenDisabled() throws IOException {
    users("leaver1", "leaver2");
    BROWSER.click("Change many users");
    BROWSER.type("Paste user names", "LEAVER1\n\n leaver2, nobody, leaver1,admin");
    BROWSER.inspect("bulk-form");
    BROWSER.click("Preview");
    BROWSER.shows("dialog .figures dd", "2", "0", "1", "1");
    BROWSER.inspect("bulk-preview");
    BROWSER.click("Leave out the refused users");
    BROWSER.shows("dialog .figures dd", "2", "0", "1", "0");
    BROWSER.shows("dialog .primary:disabled", "Apply the changes");

    api.patch("/users/leaver2", Map.of("enabled", false)).ok();
    BROWSER.click("Go on without these names");
    BROWSER.click("Apply the changes");
    BROWSER.sees("The directory has changed since the preview");
    assertEquals("true", stored("leaver1", "enabled"));
    BROWSER.click("Go on without these names");
    BROWSER.submit("Apply the changes");

    assertEquals("false", stored("leaver1", "enabled"));
    assertEquals(
        "changed user 'leaver1' (enabled 'true' to 'false'); part of directory.bulk '2 users'",
        api.get("/audit?target=leaver1&actor=admin").ok().at("/items/0/detail").asText());
  }

  @Test
  public void aSelectionOutlastsASearchAndIsChangedInChineseOnAPhone() throws IOException {
    users("temp1", "temp2", "trainee");
    BROWSER.reset("zh");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER.driver().manage().window().setSize(new Dimension(390, 850));
    BROWSER.open("/users?q=temp");
    BROWSER.shows(".selectable a", "temp1", "temp2");
    BROWSER.click("选择本页");
    BROWSER.type("搜索用户", "trainee");
    BROWSER.shows(".selectable a", "trainee");
    BROWSER.click("选择本页");
    BROWSER.inspect("selection-zh-phone");
    BROWSER.click("修改所选的 3 人");
    BROWSER.type("操作", "" + Keys.END);
    BROWSER.pick("授予", "Editors");
    BROWSER.click("预览");
    BROWSER.shows("dialog .figures dd", "3", "0", "0", "0");
    BROWSER.inspect("bulk-preview-zh-phone");
    BROWSER.submit("应用更改");

    assertEquals("[\"editors\"]", stored("temp2", "roleIds"));
    assertEquals("[\"editors\"]", stored("trainee", "roleIds"));
  }

  @Test
  public void aPickerTakesTheExactMatchAndDropsNoText() {
    users("li", "wang");
    IntStream.range(0, 9).forEach(n -> users("chenli" + n));
    api.post("/roles", Map.of("id", "pilots", "name", "Pilots")).ok();
    BROWSER.open("/role?id=pilots");
    BROWSER.click("Add members");
    BROWSER.type("Users", "LI" + Keys.ENTER);
    BROWSER.shows(".chip", "li");
    BROWSER.type("Users", "wan");
    BROWSER.type("Paste user names", "chenli3");
    BROWSER.sees("“wan” is not picked yet");
    BROWSER.click("Preview");
    BROWSER.shows("[role=option]", "wang");
    BROWSER.pick("Users", "wang");
    BROWSER.click("Preview");
    BROWSER.submit("Apply the changes");

    BROWSER.shows("tbody a", "chenli3", "li", "wang");
  }

  @Test
  public void anExactSearchFindsWholeNamesAndIdsOnly() {
    api.post("/users", Map.of("id", "7", "name", "seven", "enabled", true)).ok();
    api.post("/users", Map.of("id", "77", "name", "7", "enabled", true)).ok();
    assertEquals(List.of("77", "7"), found("/users?exact=true&q=7"));
    assertEquals(List.of(), found("/users?exact=true&q=seve"));
    assertEquals(List.of("editors"), found("/roles?exact=true&q=EDITORS"));
    assertEquals(List.of("DEPARTMENT"), found("/groups?exact=true&q=DEPARTMENT"));
    for (String name : List.of("Annual plan", "Plan")) {
      api.post(
              "/resources",
              Map.of("id", "r" + name.length(), "name", name, "type", "REPORT", "parentId", "ROOT"))
          .ok();
    }
    assertEquals(List.of("r4"), found("/resources?exact=true&q=plan"));
    assertEquals(400, api.get("/users?exact=true&q=7&enabled=true").status());
  }

  @Test
  public void eachBulkRouteNeedsItsOwnFunctionAndAPreview() {
    String password = "a long enough password";
    List<String> functions = List.of("gatehouse.groups.manage");
    api.post("/roles", Map.of("id", "keeper", "name", "keeper", "functionIds", functions)).ok();
    api.post(
            "/users",
            Map.of(
                "name",
                "keeper",
                "password",
                password,
                "enabled",
                true,
                "roleIds",
                List.of("keeper")))
        .ok();
    api.post("/groups", Map.of("id", "club", "name", "Club")).ok();
    users("joiner");
    Api keeper = HOST.login("keeper", password);
    Map<String, String> body = Map.of("names", "joiner");
    assertEquals(403, keeper.post("/groups/club/users?dryRun=true", body).status());

    api.put("/roles/keeper/functions", List.of(functions.get(0), "gatehouse.directory.read")).ok();
    assertEquals(403, keeper.post("/roles/keeper/users?dryRun=true", body).status());
    assertEquals(403, keeper.post("/bulk-changes?dryRun=true", body).status());
    assertEquals(400, keeper.post("/groups/club/users", body).status());
    String approval =
        keeper.post("/groups/club/users?dryRun=true", body).ok().path("approval").asText();
    keeper.post("/groups/club/users", Map.of("names", "joiner", "approval", approval)).ok();
    assertEquals("[\"DEPARTMENT\",\"club\"]", stored("joiner", "groupIds"));
  }

  private List<String> found(String search) {
    return api.get(search).ok().path("items").findValuesAsText("id");
  }

  private void users(String... names) {
    for (String name : names) {
      api.post("/users", Map.of("id", name, "name", name, "enabled", true)).ok();
    }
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
