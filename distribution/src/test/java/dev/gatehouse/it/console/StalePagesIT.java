package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import java.util.List;
import java.util.Map;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.RuleChain;

/** A page that was opened before someone else's change saves only what was edited on it. */
public class StalePagesIT {
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);

  private final Api other = HOST.operator();

  @Before
  public void logInAsAdmin() {
    BROWSER.reset("en");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
  }

  @Test
  public void aUserDoesNotGetBackARoleThatWasRemoved() {
    other.put("/users/analyst/roles", List.of("ADMINS")).ok();
    BROWSER.open("/user?id=analyst");
    BROWSER.click("Edit user");
    BROWSER.pick("Own roles", "Editors");
    other.put("/users/analyst/roles", List.of("auditors")).ok();
    BROWSER.submit("Save");

    assertEquals("[\"auditors\",\"editors\"]", stored("/users/analyst", "roleIds"));
  }

  @Test
  public void aRoleDoesNotGetBackAFunctionThatWasRemoved() {
    other.put("/roles/editors/functions", List.of("gatehouse.users.manage")).ok();
    BROWSER.open("/role?id=editors");
    BROWSER.click("Run sync jobs");
    other.put("/roles/editors/functions", List.of("gatehouse.monitor")).ok();
    BROWSER.click("Save");
    BROWSER.sees("Saved");

    assertEquals(
        "[\"gatehouse.monitor\",\"gatehouse.sync.run\"]", stored("/roles/editors", "functionIds"));
  }

  @Test
  public void aGroupDoesNotGetBackARoleWhoseReachWasEdited() {
    other
        .post(
            "/groups",
            Map.of(
                "id",
                "ops",
                "name",
                "Ops",
                "roles",
                List.of(Map.of("roleId", "ADMINS", "descend", false))))
        .ok();
    BROWSER.open("/users?group=ops");
    BROWSER.click("Edit group");
    BROWSER.click("Subgroups too");
    BROWSER.pick("Roles of this group", "Editors");
    other.put("/groups/ops/roles", List.of()).ok();
    BROWSER.submit("Save");

    assertEquals("[{\"roleId\":\"editors\",\"descend\":false}]", stored("/groups/ops", "roles"));
  }

  @Test
  public void aSyncJobStaysPaused() {
    Map<String, String> settings = Map.of("url", "jdbc:h2:mem:staff", "users-query", "SELECT 1");
    other.post("/sync/jobs", Map.of("id", "staff", "type", "sql", "settings", settings)).ok();
    BROWSER.open("/sync-job?id=staff");
    BROWSER.click("Edit job");
    BROWSER.type("Schedule", "0 2 1 1 *");
    other.patch("/sync/jobs/staff", Map.of("enabled", false)).ok();
    BROWSER.submit("Save");

    assertEquals("\"0 2 1 1 *\"", stored("/sync/jobs/staff", "schedule"));
    assertEquals("false", stored("/sync/jobs/staff", "enabled"));
  }

  private String stored(String path, String field) {
    return other.get(path).ok().path(field).toString();
  }
}
