package dev.gatehouse.it.imports;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.CellUtil;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Import, export and template on a running host. Each test uses ids of its own. */
public class ImportIT {
  @ClassRule public static final HostRule HOST = new HostRule().setting("import.max-mib", "1");

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path xlsx(Sheets sheets) throws IOException {
    return sheets.writeTo(folder.newFile().toPath());
  }

  private Path csv(String text) throws IOException {
    return Files.writeString(folder.newFile().toPath(), text);
  }

  private static List<String> places(JsonNode problems) {
    return problems
        .valueStream()
        .map(
            problem ->
                Stream.of("sheet", "row", "column", "code")
                    .map(member -> problem.path(member).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  public void aFileIsPlannedThenAppliedAndAgainChangesNothing() throws IOException {
    Path file =
        xlsx(
            new Sheets()
                .with(
                    "用户",
                    "用户ID|用户名称|用户密码|是否启用|用户所属组ID|用户角色",
                    "a1|analyst| spaced secret |1|a-east;a-sales|a-viewer",
                    "a2|intern")
                .with("组", "组ID|组名称|父组ID", "a-east|East|a-sales", "a-sales|Sales")
                .with("角色", "角色ID|角色名称", "a-viewer|Viewer"));

    JsonNode plan = HOST.admin().post("/imports?dryRun=true", file).expect(200);
    assertFalse(plan.path("applied").asBoolean());
    assertEquals(5, plan.path("changeCount").asInt());
    assertTrue(plan.toString(), plan.toString().contains("\"password\""));
    assertFalse(plan.toString().contains("secret"));
    assertEquals(
        List.of("用户 2 用户密码 PASSWORD_SPACES", "用户 3 是否启用 CANNOT_LOG_IN"),
        places(plan.path("warnings")));
    HOST.admin().get("/users/a1").expect(404);

    assertTrue(HOST.admin().post("/imports", file).expect(200).path("applied").asBoolean());
    JsonNode me = HOST.login("analyst", " spaced secret ").get("/me").ok();
    assertEquals(Api.parse("[\"a-east\", \"a-sales\"]"), me.path("groupIds"));

    JsonNode again = HOST.admin().post("/imports", file).expect(200);
    assertEquals(0, again.path("changeCount").asInt());
    assertEquals(2, again.at("/users/unchanged").asInt());
  }

  @Test
  public void allErrorsComeAtOnceUnderTheUsersOwnHeaders() throws IOException {
    Path file =
        xlsx(
            new Sheets()
                .with(
                    "users",
                    "Staff list",
                    "user id*|Login Name|ENABLED|Roles|Alias",
                    "b1|b-one|maybe|nobody",
                    "b1|B-ONE|1",
                    "|b-three|1||" + "x".repeat(256),
                    "#REF!||1",
                    "b-sound|b-sound|1")
                .with("用户组", "组ID|组名称|父组ID", "b-g|b-g|b-g")
                .with("Functions", "Function ID|Name|Parent", "b-f|b-f|b-f"));

    JsonNode problem = HOST.admin().post("/imports", file).problem(422, "DATA_REJECTED");

    List<String> errors = places(problem.path("errors"));
    assertEquals(
        List.of(
            "users 3 ENABLED UNREADABLE_FLAG",
            "users 3 Roles UNKNOWN_ROLE",
            "users 4 user id* DUPLICATE_ID",
            "users 4 Login Name DUPLICATE_NAME",
            "users 5 user id* MISSING",
            "users 5 Alias TOO_LONG",
            "users 6 user id* ERROR_CELL",
            "users 6 Login Name MISSING",
            "用户组 2 父组ID CYCLE",
            "Functions 2 Parent CYCLE"),
        errors);
    HOST.admin().get("/users/b-sound").expect(404);

    Path marked = folder.getRoot().toPath().resolve("marked.xlsx");
    Run.Result run = HOST.cli("import", file.toString(), "--marked", marked.toString()).expect(3);
    assertTrue(
        run.err(), run.err().contains("error: sheet users, row 3, column ENABLED: \"maybe\""));
    List<String> listed = Sheets.read(Files.readAllBytes(marked), "Problems");
    assertEquals(errors.size(), listed.stream().filter(line -> line.startsWith("error|")).count());
  }

  @Test
  public void anXlsComesBackMarkedAsAnXls() throws IOException {
    Path file = folder.newFile().toPath();
    try (HSSFWorkbook book = new HSSFWorkbook()) {
      Sheet sheet = book.createSheet("Roles");
      CellUtil.createCell(sheet.createRow(0), 0, "ID");
      CellUtil.createCell(sheet.getRow(0), 1, "Name");
      sheet.createRow(1).createCell(0).setCellValue(7);
      book.write(file.toFile());
    }

    Api.Response marked = HOST.admin().post("/imports/marked", file);

    assertEquals(
        "application/vnd.ms-excel", marked.headers().firstValue("Content-Type").orElse(""));
    assertEquals(
        "error|Roles|2|Name|B2|MISSING|Name is required.",
        Sheets.read(marked.bytes(), "Problems").get(1));
    Api.Response chinese =
        HOST.admin().withHeader("Accept-Language", "zh").post("/imports/marked", file);
    assertEquals(
        "error|Roles|2|Name|B2|MISSING|名称为必填项。", Sheets.read(chinese.bytes(), "Problems").get(1));
  }

  @Test
  public void anImporterHandsOutNoMoreThanTheyHold() throws IOException {
    Sheets clerk =
        new Sheets()
            .with("Users", "ID|Name|Password|Enabled|Roles", "c1|clerk|a long secret|1|c-import")
            .with("Roles", "ID|Name|Functions", "c-import|c-import|gatehouse.directory.import");
    HOST.admin().post("/imports", xlsx(clerk)).ok();
    Api api = HOST.login("clerk", "a long secret");

    Sheets greedy =
        new Sheets()
            .with("Users", "ID|Name|Enabled|Roles", "c2|c2|1|ADMINS")
            .with("Functions", "ID|Name", "c-f|c-f");
    assertEquals(
        List.of("Users 2 Roles ESCALATION", "Functions 2 ID ESCALATION"),
        places(api.post("/imports", xlsx(greedy)).expect(422).path("errors")));
    api.post("/imports", csv("User ID,Name,Enabled,Roles\nc2,c2,1,c-import")).expect(200);
    api.get("/export").problem(403, "FORBIDDEN");
  }

  @Test
  public void anExportGivesAFreshHostTheSameDirectory() throws IOException {
    Sheets rich =
        new Sheets()
            .with("Functions", "ID|Name|Application|Parent", "d-child|d-child|crm|d-f", "d-f|d-f")
            .with("Roles", "ID|Name|Application|Functions", "d-r|d-r|crm|d-child", "d-s|d-s")
            .with("Groups", "ID|Name|Code|Roles", "d-g|d-g|007|d-r/*;d-s");
    HOST.admin().post("/imports", xlsx(rich)).ok();
    Map<String, Object> user =
        Map.of(
            "id", "1.38E+10",
            "name", "=1+1",
            "alias", "\\",
            "description", " a\r\n_x000D_\7 ",
            "extended",
                IntStream.range(0, 9000).mapToObj(i -> i + "😀 ").collect(Collectors.joining()),
            "password", "a long secret",
            "enabled", true,
            "groupIds", List.of("d-g", "DEPARTMENT"));
    HOST.admin().post("/users", user).expect(201);
    Map<String, Object> attributes =
        Map.of("email", "a@example.test", "sites", List.of("北京", "a;b"));
    HOST.admin()
        .post(
            "/users",
            Map.of("id", "Total: 2", "name", "2", "enabled", true, "attributes", attributes))
        .expect(201);
    Path export = folder.getRoot().toPath().resolve("export.xlsx");
    HOST.cli("export", export.toString(), "--language", "en").expect(0);

    assertFalse(Sheets.read(Files.readAllBytes(export), "Users").toString().contains("argon2"));
    assertEquals(0, HOST.admin().post("/imports", export).ok().path("changeCount").asInt());
    try (HostRule fresh = new HostRule().start()) {
      fresh.operator().post("/imports", export).ok();
      for (String list : List.of("/users", "/groups", "/roles", "/functions")) {
        assertEquals(withoutPasswords(HOST, list), withoutPasswords(fresh, list));
      }
    }
  }

  private static JsonNode withoutPasswords(HostRule host, String list) {
    JsonNode items = host.operator().get(list + "?limit=1000").ok().path("items");
    items.forEach(item -> ((ObjectNode) item).remove("hasPassword"));
    return items;
  }

  @Test
  public void aLongReportIsCutAndThePlanWorkbookHasAllOfIt() throws IOException {
    Path file =
        csv(
            IntStream.range(0, 1200)
                .mapToObj(i -> "e" + i + ",e" + i + "\n")
                .collect(Collectors.joining("", "Role ID,Role Name\n", "")));
    JsonNode report = HOST.admin().post("/imports?dryRun", file).ok();
    assertEquals(1000, report.path("changes").size());
    assertEquals(1200, report.path("changeCount").asInt());

    Path plan = folder.getRoot().toPath().resolve("plan.xlsx");
    String text = HOST.cli("import", file.toString(), "--plan", plan.toString()).expect(0).out();

    assertTrue(text, text.contains("1150 more changes") && text.contains("nothing was changed"));
    List<String> rows = Sheets.read(Files.readAllBytes(plan), "Changes");
    assertEquals(1200, rows.stream().filter(row -> row.contains("|name|")).count());
    HOST.admin().get("/roles/e0").expect(404);
  }

  @Test
  public void hashingShowsTheTimeLeftAndCanBeCancelled() throws IOException {
    Path file =
        csv(
            IntStream.range(0, 20_000)
                .mapToObj(i -> "f" + i + ",f" + i + ",a long secret " + i + "\n")
                .collect(Collectors.joining("", "User ID,Name,Password\n", "")));
    Api admin = HOST.admin();
    JsonNode started =
        admin.withHeader("Prefer", "respond-async").post("/imports", file).expect(202);
    String job = "/jobs/" + started.path("id").asText();

    HostRule.eventually()
        .until(
            () -> admin.get(job).ok(),
            now ->
                now.path("phase").asText().equals("hashing")
                    && now.path("secondsLeft").asLong() > 0);
    admin.delete(job).ok();

    HostRule.eventually()
        .until(() -> admin.get(job).ok().path("state").asText().equals("CANCELLED"));
    admin.get("/users/f0").expect(404);
  }

  @Test
  public void aWeakHashLogsInAndImportingItAgainChangesNothing() throws IOException {
    String header = "User ID,Name,Enabled,Roles,Password\n";
    HOST.admin().post("/imports", csv("Role ID,Name\ng-r,g-r")).ok();
    Path file = csv(header + "g1,g1,1,g-r,{MD5}5f4dcc3b5aa765d61d8327deb882cf99");
    HOST.admin().post("/imports", file).ok();
    Api user = HOST.login("g1", "password");
    assertEquals(0, HOST.admin().post("/imports", file).ok().path("changeCount").asInt());
    assertEquals("g1", user.get("/me").ok().path("id").asText());
  }

  @Test
  public void whatCannotBeReadIsRefusedWithItsCause() throws IOException {
    JsonNode html =
        HOST.admin().post("/imports", csv("<html><table>")).problem(422, "DATA_REJECTED");
    assertTrue(html.toString(), html.at("/errors/0/message").asText().contains("HTML"));
    HOST.admin().post("/imports/marked", csv("")).problem(422, "DATA_REJECTED");
    HOST.admin().post("/imports?encoding=none", csv("a")).problem(400, "INVALID");
    Path large = csv("x".repeat((1 << 20) + 1));
    assertTrue(HOST.cli("import", large.toString()).expect(3).err().contains("limit"));
  }

  @Test
  public void theTemplateCommandNeverOverwritesUnasked() throws IOException {
    Path file = folder.getRoot().toPath().resolve("staff.xlsx");
    HOST.cli("template", file.toString()).expect(0);

    assertEquals(List.of("组ID|组名称|组别名|组描述|机构编号|父组ID"), Sheets.read(Files.readAllBytes(file), "组"));
    HOST.cli("template", file.toString()).expect(2);
  }

  @Test
  public void aPackImportsThroughTheService() throws IOException {
    Path pack =
        PackJar.named("loader")
            .source(
                """
                package loader;

                import dev.gatehouse.api.Progress;
                import dev.gatehouse.api.imports.ImportOptions;
                import dev.gatehouse.api.imports.ImportService;
                import dev.gatehouse.api.module.IModule;
                import java.io.ByteArrayInputStream;
                import org.osgi.service.component.annotations.Component;
                import org.osgi.service.component.annotations.Reference;

                @Component
                public class Loader implements IModule {
                  @Reference ImportService imports;

                  @Override
                  public void active() throws Exception {
                    var file = new ByteArrayInputStream("Role ID,Name\\nh-r,h-r".getBytes());
                    imports.importFile(file, ImportOptions.of("roles.csv"), Progress.NONE);
                  }
                }
                """)
            .writeTo(folder.getRoot().toPath().resolve("loader.jar"));
    HOST.pack(pack);

    HostRule.eventually().until(() -> HOST.admin().get("/roles/h-r").status() == 200);
    JsonNode event = HOST.admin().get("/audit?actor=pack:loader").ok().at("/items/0");
    assertEquals("roles.csv", event.path("target").asText());
  }
}
