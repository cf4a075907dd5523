package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.After;
import org.junit.Before;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.junit.rules.TemporaryFolder;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;

/** An administrator's work in a real browser. Screenshots land in {@code target/screenshots}. */
public class ConsoleIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";
  private static final HostRule HOST = new HostRule().demo();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Before
  public void logInAsAdmin() {
    BROWSER.reset("en");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
  }

  @After
  public void theBrowserHasNoComplaints() {
    assertEquals(List.of(), BROWSER.errors());
  }

  /** The browser logs every refused request; this takes the one that a test caused on purpose. */
  private static void refusedOnce(int status) {
    List<String> errors = BROWSER.errors();
    assertTrue(
        errors.toString(), errors.size() == 1 && errors.get(0).contains("status of " + status));
  }

  @Test
  public void everyPageIsAccessibleInBothLanguagesAndOnATablet() throws IOException {
    List<String> pages =
        List.of(
            "users?group=head-office",
            "user?id=accountant",
            "roles",
            "role?id=auditors",
            "functions",
            "resources?id=pipeline&user=analyst",
            "extensions",
            "configuration",
            "import",
            "sync",
            "audit",
            "tokens",
            "doctor",
            "account");
    for (String language : List.of("en", "zh")) {
      BROWSER.reset(language);
      BROWSER.sees(language.equals("en") ? "Log in" : "登录");
      BROWSER.inspect(language + "-login");
      BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);

      for (String page : pages) {
        BROWSER.open("/" + page);
        BROWSER.inspect(language + "-" + page.split("\\?")[0]);
        BROWSER.shows("[role=alert]");
      }
    }
    BROWSER.driver().manage().window().setSize(new Dimension(768, 1100));
    for (String page : List.of("users", "resources", "configuration", "audit")) {
      BROWSER.open("/" + page);
      BROWSER.inspect("tablet-" + page);
    }
    BROWSER.click("English");
    BROWSER.shows("h1", "Audit log");
  }

  @Test
  public void aUserIsCreatedEditedAndDeletedAndMarkupStaysText() throws IOException {
    BROWSER.click("New user");
    BROWSER.type("Name", "ANALYST");
    BROWSER.type("Display name", MARKUP);
    BROWSER.pick("Groups (the first is the default)", "Sales East");
    BROWSER.pick("Own roles", "Editors");
    BROWSER.click("Save");
    BROWSER.sees("This name is taken");
    refusedOnce(409);
    BROWSER.inspect("en-user-form");
    BROWSER.type("Name", "trainee/1");
    BROWSER.submit("Save");

    BROWSER.type("Search users", "trainee/");
    BROWSER.shows("tbody td:first-child", "trainee/1\n" + MARKUP);
    BROWSER.driver().navigate().refresh();
    BROWSER.shows("tbody td:first-child", "trainee/1\n" + MARKUP);
    BROWSER.click("trainee/1");
    BROWSER.shows("h1", MARKUP);
    BROWSER.shows(".chain strong", "Sales East", "Sales", "Head office");
    BROWSER.click("Edit user");
    BROWSER.click("Enabled");
    BROWSER.submit("Save");
    BROWSER.sees("Disabled");
    BROWSER.confirm("Delete");
    assertEquals(0, HOST.admin().get("/users?name=trainee/1").ok().path("total").asInt());
  }

  @Test
  public void aRoleGetsAFunctionAndAGroupGetsTheRole() {
    BROWSER.open("/roles");
    BROWSER.click("New role");
    BROWSER.type("Name", "Monitors");
    BROWSER.type("ID", "monitors");
    BROWSER.submit("Save");
    BROWSER.click("Run sync jobs");
    BROWSER.click("Save");
    HostRule.eventually()
        .until(
            () ->
                HOST.admin()
                    .get("/roles/monitors")
                    .ok()
                    .path("functionIds")
                    .toString()
                    .equals("[\"gatehouse.sync.run\"]"));
    BROWSER.open("/users");
    BROWSER.click("New group");
    BROWSER.type("Name", "Operations");
    BROWSER.type("ID", "operations");
    BROWSER.pick("Roles of this group", "Monitors");
    BROWSER.click("Subgroups too");
    BROWSER.submit("Save");
    BROWSER.sees("This group has no users yet.");
    assertEquals(
        "[{\"roleId\":\"monitors\",\"descend\":true}]",
        HOST.admin().get("/groups/operations").ok().path("roles").toString());
  }

  @Test
  public void aGrantChangesTheChainAndTheTreeWorksByKeyboard() throws IOException {
    BROWSER.open("/resources");
    BROWSER.sees("Staff handbook");
    BROWSER.driver().findElement(By.cssSelector("[role=treeitem]")).sendKeys(Keys.ARROW_DOWN);
    BROWSER.driver().switchTo().activeElement().sendKeys(Keys.ENTER);
    BROWSER.click("Confidential");
    BROWSER.pick("User", "manager");
    BROWSER.shows(".notice strong", "No");
    BROWSER.inspect("en-denied");
    BROWSER.click("Add grant");
    BROWSER.pick("Role", "Viewers");
    BROWSER.submit("Save");
    BROWSER.shows(
        ".chain strong", "manager", "Sales", "Head office", "Viewers", "Read", "Confidential");
    BROWSER.inspect("en-allowed");
  }

  @Test
  public void aWorkbookShowsItsErrorsThenItsPlanAndIsApplied() throws IOException {
    BROWSER.open("/import");
    BROWSER.upload(workbook("missing"));
    BROWSER.shows("tbody td:nth-child(-n+4)", "用户", "2", "用户角色", "D2");
    BROWSER.inspect("en-import-errors");
    BROWSER.click("Download with errors marked");
    BROWSER.upload(workbook("viewers"));
    BROWSER.sees("Nothing has been changed yet.", "clerk");
    BROWSER.inspect("en-import-plan");
    HOST.admin().get("/users/1001").expect(404);
    BROWSER.confirm("Apply");
    BROWSER.sees("The import is complete");
    assertEquals("clerk", HOST.admin().get("/users/1001").ok().path("name").asText());
    BROWSER.click("Export the directory");
    HostRule.eventually()
        .until(
            () ->
                BROWSER.downloads().toFile().list((parent, name) -> name.endsWith(".xlsx")).length
                    == 2);
  }

  @Test
  public void anUnknownListIsMappedAndItsMappingSaved() throws IOException {
    Path list = folder.getRoot().toPath().resolve("staff.csv");
    Files.writeString(list, "Nr;Wer;Abteilung;Kst\nm1;" + MARKUP + ";Werk/Lager;0815\n");
    BROWSER.open("/import");
    BROWSER.upload(list);
    BROWSER.sees("Columns of the list of people", MARKUP, "0815");
    Map.of("Nr", "id", "Wer", "alias", "Abteilung", "groupIds", "Kst", "attributes.")
        .forEach(
            (header, field) ->
                BROWSER
                    .driver()
                    .findElement(
                        By.cssSelector(
                            "[aria-label='Read " + header + " as'] [value='" + field + "']"))
                    .click());
    BROWSER.type("Attribute name for Kst", "costCentre");
    BROWSER.click("Create missing departments");
    BROWSER.sees("Nothing has been changed yet.", "costCentre");
    BROWSER.inspect("en-import-mapping");
    BROWSER.click("Save the mapping");
    BROWSER.type("Name", "Werk");
    BROWSER.submit("Save");
    BROWSER.confirm("Apply");
    BROWSER.sees("The import is complete");

    assertEquals("Lager", HOST.admin().get("/users/m1").ok().at("/groupIds/0").asText());
    assertEquals("id", HOST.admin().get("/imports/mappings/Werk").ok().at("/columns/Nr").asText());
    BROWSER.reset("zh");
    BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
    BROWSER.open("/import");
    BROWSER.sees("Werk");
    BROWSER.driver().findElement(By.cssSelector("option[value=Werk]")).click();
    BROWSER.upload(list);
    BROWSER.sees("人员名单的列", "用户目录已与该文件一致");
    BROWSER.inspect("zh-import-mapping");
  }

  @Test
  public void aPackIsDeployedShadowedPromotedAndRolledBack() throws IOException {
    BROWSER.open("/extensions");
    BROWSER.drop(pack("1.0.0", "Decision.abstain()", ""));
    BROWSER.sees("policy 1.0.0 is serving");
    BROWSER.upload(
        pack(
            "1.1.0",
            "Decision.abstain()",
            "if (true) throw new IllegalStateException(\"" + MARKUP + "\");"));
    BROWSER.sees("The pack was rejected", MARKUP);
    refusedOnce(422);
    BROWSER.inspect("en-pack-rejected");

    BROWSER.click("As a shadow, to rehearse it first");
    BROWSER.upload(pack("2.0.0", "Decision.allow(\"Open day\")", ""));
    BROWSER.click("See who would gain or lose");
    assertFalse(analystReadsPayroll());
    BROWSER.sees("/Finance/Confidential/Payroll", "Open day", "A module, in code");
    BROWSER.inspect("en-shadow");
    BROWSER.confirm("Promote");
    assertTrue(analystReadsPayroll());

    BROWSER.click("Put in force");
    BROWSER.submit("Put in force");
    BROWSER.sees("The operator", "Overridden");
    assertFalse(analystReadsPayroll());
    BROWSER.click("Compare");
    BROWSER.sees("Open day");
    BROWSER.inspect("en-diff");
    BROWSER.submit("Close");
    BROWSER.confirm("Withdraw choice");

    BROWSER.open("/pack?name=policy");
    BROWSER.click("Edit settings");
    BROWSER.type("Key", "password");
    BROWSER.type("Value", "hunter2");
    BROWSER.submit("Save");
    BROWSER.sees("Secret");
    BROWSER.confirm("Roll back");
    assertFalse(analystReadsPayroll());
    BROWSER.shows(".facts div:nth-child(2) dd", "1.0.0");
    BROWSER.inspect("en-pack");
    BROWSER.confirm("Undeploy");
    BROWSER.sees("No packs are deployed");
  }

  @Test
  public void aSyncJobIsTestedPreviewedRunAndApproved() throws IOException, SQLException {
    String url = "jdbc:h2:file:" + folder.getRoot().toPath().resolve("hr");
    execute(
        url,
        "CREATE TABLE staff AS SELECT 'hr' || x AS id, 'staff' || x AS name FROM system_range(1, 12)");
    BROWSER.open("/sync");
    BROWSER.click("New job");
    BROWSER.type("ID", "hr");
    BROWSER.type("JDBC URL", url);
    BROWSER.type("Users query", "SELECT id, name, 'viewers' AS role_ids FROM staff");
    BROWSER.click("Test connection");
    BROWSER.sees("The connection works");
    BROWSER.inspect("en-sync-form");
    BROWSER.submit("Save");
    BROWSER.click("Preview");
    BROWSER.sees("Nothing has been changed yet.", "staff12");
    BROWSER.click("Run now");
    BROWSER.sees("Run 1", "Applied");
    execute(url, "DELETE FROM staff WHERE id <> 'hr1'");
    BROWSER.click("Run now");
    BROWSER.sees("Needs approval", "Approve");
    BROWSER.inspect("en-sync-approval");
    assertTrue(HOST.admin().get("/users/hr2").ok().path("enabled").asBoolean());
    BROWSER.confirm("Approve");
    BROWSER.sees("Run 3");
    HostRule.eventually()
        .until(() -> !HOST.admin().get("/users/hr2").ok().path("enabled").asBoolean());
  }

  @Test
  public void aTicketLogsInAndShowsOnlyWhatTheFunctionsAllow() {
    BROWSER.open("/tokens");
    BROWSER.click("New token");
    BROWSER.type("Used for", "portal");
    BROWSER.pick("Acts as", "admin");
    BROWSER.submit("Create");
    BROWSER.sees("never shown again");
    Api portal = HOST.anonymous().withToken(BROWSER.texts(".notice code").get(0));

    BROWSER.reset("en");
    BROWSER.open(
        "ticket="
            + portal.post("/tickets", Map.of("userId", "auditor")).ok().path("ticket").asText());
    BROWSER.shows(".sidebar nav a", "Directory", "Audit log", "My applications", "My account");
    BROWSER.shows(".page-head button");
    assertFalse(BROWSER.driver().getCurrentUrl().contains("ticket"));
    Cookie cookie = BROWSER.driver().manage().getCookieNamed("gatehouse_session");
    assertTrue(cookie.isHttpOnly());
    assertEquals("Lax", cookie.getSameSite());

    BROWSER.open("/audit?action=token.");
    BROWSER.shows("tbody code", "token.create");
    BROWSER.open("/extensions");
    BROWSER.shows("h1", "Not found");
    BROWSER.click("Log out auditor");
    BROWSER.sees("Log in");
    HOST.anonymous().withToken(cookie.getValue()).get("/me").expect(401);
  }

  private static boolean analystReadsPayroll() {
    return HOST.admin()
        .post("/checks", Map.of("userId", "analyst", "resourceId", "payroll", "permission", "READ"))
        .ok()
        .path("allowed")
        .asBoolean();
  }

  private static void execute(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      connection.createStatement().execute(sql);
    }
  }

  private Path pack(String version, String decision, String firstStep) {
    return PackJar.named("policy")
        .version(version)
        .source(
            """
        package com.mycomp;
        @Component public class Policy implements IResourcePermissionAuthorization, IModule {
          @Reference CatalogTreeModule catalog;
          public void active() { %s catalog.getConfig().setResourcePermissionAuthorization("com.mycomp.Policy"); }
          public Decision authorize(Subject subject, Resource resource, Permission permission) { return %s; }
        }
        """
                .formatted(firstStep, decision))
        .writeTo(folder.getRoot().toPath().resolve("policy-" + version + ".jar"));
  }

  private Path workbook(String roleId) throws IOException {
    Path file = folder.getRoot().toPath().resolve(roleId + ".xlsx");
    try (XSSFWorkbook workbook = new XSSFWorkbook();
        OutputStream out = Files.newOutputStream(file)) {
      Sheet sheet = workbook.createSheet("用户");
      for (List<String> cells :
          List.of(List.of("用户ID", "用户名称", "是否启用", "用户角色"), List.of("1001", "clerk", "1", roleId))) {
        Row row = sheet.createRow(sheet.getPhysicalNumberOfRows());
        cells.forEach(text -> row.createCell(row.getPhysicalNumberOfCells()).setCellValue(text));
      }
      workbook.write(out);
    }
    return file;
  }
}
