package dev.gatehouse.it.extensions;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.InProcessCli;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.Test;

/** Users, groups, roles, resources and grants, managed from the command line. */
public class EntryCommandCases extends LivePacksIT.Cases {
  private final InProcessCli cli = new InProcessCli(host);

  @Test
  public void anOrganisationIsBuiltChangedAndTakenDownByName() {
    cli.ok("function create Export --id sales.export");
    cli.ok("function change export --alias 导出");
    cli.ok("role create Seller --function Export");
    cli.ok("group create 销售 --role seller --descend");
    cli.ok("group create East/1 --parent 销售");
    Run.start(
            host.command(
                "user", "create", "li", "--id", "a/1 号", "--group", "east/1", "--password-stdin"))
        .input("密码 one\n")
        .finish()
        .expect(0);
    host.login("li", "密码 one");
    cli.ok("user change LI --alias Lee --attribute tag=a --attribute tag=b=c --attribute x=y");
    cli.ok("user change li --remove-attribute x --default-group 销售 --remove-password");
    cli.ok("group change 销售 --add-role Seller");
    assertEquals(
        """
        li (a/1 号)
          Alias: Lee
          State: enabled
          Password: none
          Groups: 销售, East/1
          Own roles: none
          Attribute tag: a, b=c
          Role Seller, through 销售
          Role Seller, through East/1 in 销售
        """
            .lines()
            .sorted()
            .toList(),
        cli.ok("user show li").lines().sorted().toList());
    assertTrue(cli.run("user change li --remove-role Seller").err().contains("not removed"));
    cli.ok("group remove-user 销售 li");
    assertEquals(List.of(), names("user list --group 销售"));
    assertEquals(List.of("li"), names("user list --group 销售 --subgroups --enabled"));
    assertEquals(List.of("ADMINS", "Seller"), names("role list --function export"));
    assertEquals(List.of("销售"), names("group list --role Seller"));
    assertTrue(
        cli.json("role change Seller --remove-function Export").at("/functionIds").isEmpty());
    assertTrue(cli.json("group change 销售 --remove-role Seller").at("/roles").isEmpty());
    assertFalse(cli.json("user change li --disable").path("enabled").asBoolean(true));
    assertEquals("NOT_EMPTY", refusal("group delete East/1"));
    for (String entry : List.of("user li", "group East/1", "role Seller", "function Export")) {
      cli.ok(entry.replace(" ", " delete "));
      assertEquals("NOT_FOUND", refusal(entry.replace(" ", " show ")));
    }
  }

  @Test
  public void theManualsExampleEndsInAYes() throws IOException {
    List<String> printed =
        new ManualPage("reference/command-line.md")
            .block("sh", "gatehouse role create")
            .lines()
            .map(line -> cli.ok(line.replaceFirst("^gatehouse ", "")))
            .toList();
    assertTrue(printed.toString(), printed.get(printed.size() - 1).startsWith("yes: READ"));
  }

  @Test
  public void aTextThatIsOnesIdAndAnothersNameIsNeverGuessed() {
    cli.ok("user create first --id 1001");
    cli.ok("user create 1001 --id 1002");

    assertEquals("CONFLICT", refusal("user delete 1001"));
    assertEquals("first", cli.json("user show 1001 --by id").path("name").asText());
    assertEquals("1002", cli.json("user delete 1001 --by name").path("id").asText());
    cli.ok("group create .. --id dots");
    assertEquals("dots", cli.json("group delete ..").path("id").asText());
  }

  @Test
  public void aTokensUserIsFoundByIdOrElseByName() {
    String id = cli.json("user create courier").path("id").asText();
    assertEquals(id, cli.json("token create Courier --label a").path("userId").asText());
    assertEquals(id, cli.json("token list --user courier").at("/items/0/userId").asText());

    cli.ok("user create runner --id courier");
    assertEquals("runner", cli.json("token create courier --label b").path("userName").asText());
    assertEquals(3, cli.run("token create no-courier --label c").exit());
  }

  @Test
  public void aLineWithOneWrongPartChangesNothing() {
    JsonNode before = cli.json("user create careful");
    assertEquals("NOT_FOUND", refusal("user change careful --alias X --add-role nobody's"));
    for (String wrong :
        List.of(
            "user change careful",
            "user change careful --enable --disable",
            "user change careful --add-role ADMINS --remove-role admins",
            "user change careful --attribute email",
            "user change careful --password secret",
            "user delete ''",
            "user list --limit 0",
            "grant add ROOT READ",
            "grant add ROOT READ --user careful --everyone",
            "grant add ROOT READ --user careful --descend",
            "grant add ROOT OWN --user careful")) {
      assertEquals(wrong, 2, cli.run(wrong).exit());
    }
    assertEquals(before, host.operator().get("/users/" + before.path("id").asText()).ok());
    assertEquals(1, names("user list --limit 1").size());
    assertTrue(cli.run("user list --limit 1").err().contains("the first 1 of"));
  }

  @Test
  public void resourcesGoByPathAndGrantsOnlyShrinkWhenAsked() {
    cli.ok("resource create Drafts --type FOLDER");
    cli.ok("resource create In/Out --id one --parent /Drafts");
    cli.ok("resource create In/Out --id two --parent / --inherits false");
    assertEquals("CONFLICT", refusal("resource show In/Out"));
    assertEquals("one", cli.json("resource show '/Drafts/In\\/Out'").path("id").asText());
    assertEquals(List.of("In/Out"), names("resource list --parent Drafts"));

    cli.ok("grant add Drafts reference --everyone");
    cli.ok("grant add one WRITE --group DEPARTMENT --descend");
    assertEquals(List.of("WRITE", "READ"), own("grant add one READ --group DEPARTMENT"));
    assertEquals(List.of("READ"), own("grant add one READ --group DEPARTMENT --replace"));
    assertEquals(List.of(), own("grant remove one --group DEPARTMENT"));
    Run.Result inherited = cli.run("grant remove one --everyone").expect(0);
    assertTrue(inherited.err(), inherited.err().contains("none was removed"));
    assertTrue(inherited.out(), inherited.out().matches("(?s).*REFERENCE +EVERYONE.*/Drafts.*"));
    assertEquals(List.of(), own("grant remove Drafts --everyone"));

    cli.ok("resource change two --parent Drafts --name Moved --owner admin");
    assertEquals("admin", cli.json("resource show /drafts/moved").path("ownerId").asText());
    assertTrue(cli.json("resource change Moved --owner ''").path("ownerId").isNull());
    assertEquals("NOT_EMPTY", refusal("resource delete Drafts"));
    cli.ok("resource delete Drafts --recursive");
    assertEquals("NOT_FOUND", refusal("resource show two"));
  }

  @Test
  public void grantsAndRolesGivenAtOnceAreAllKept() {
    cli.ok("resource create Contended --id contended");
    cli.ok("user create collector");
    List<String> roles = IntStream.range(0, 6).mapToObj(i -> "racer" + i).toList();
    roles.forEach(role -> host.operator().post("/roles", Map.of("id", role, "name", role)).ok());
    for (String line :
        List.of("grant add contended READ --role ", "user change collector --add-role ")) {
      roles.stream()
          .map(
              role ->
                  CompletableFuture.runAsync(
                      () -> cli.ok(line + role), task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
    }
    assertEquals(roles, names("grant list contended --own").stream().sorted().toList());
    assertEquals(roles.size(), cli.json("user show collector").path("roleIds").size());
  }

  @Test
  public void leaversFromAFileAreDisabledTogetherOrNotAtAll() throws IOException {
    cli.ok("role create Leaving");
    IntStream.range(0, 3).forEach(i -> cli.ok("user create leaver" + i + " --role Leaving"));
    Path file =
        Files.writeString(host.home().resolve("leavers.txt"), "LEAVER0\r\nleaver1, stranger\n");
    String line =
        "user change-many leaver2 --disable --remove-role Leaving --names-file '" + file + "'";

    assertTrue(cli.run(line + " --dry-run").expect(1).out().contains("Unknown: stranger"));
    JsonNode unknown = cli.run(line + " --json").expect(3).json();
    assertEquals("NOT_FOUND", unknown.path("code").asText());
    assertTrue(
        unknown.toString(), unknown.path("detail").asText().endsWith("or give --skip-unknown"));
    String known = line + " --skip-unknown";
    assertEquals("LAST_ADMINISTRATOR", refusal("user change-many leaver0 admin --disable"));
    String stale = cli.json(known + " --dry-run").path("approval").asText();
    cli.ok("user change leaver1 --disable");
    assertEquals("PRECONDITION_FAILED", refusal(known + " --approve=" + stale));
    assertEquals(List.of("leaver0", "leaver2"), names("user list --search leaver --enabled"));

    String done = cli.ok(known);
    assertTrue(done, done.matches("(?s).*leaver0 +disabled; gives up Leaving.*changed: 3\\s*"));
    assertEquals(List.of(), names("user list --search leaver --enabled"));
  }

  @Test
  public void aTemporaryPasswordLeadsToLoginsThatAreListedEndedAndAudited() throws IOException {
    cli.ok("role create Visiting");
    cli.ok("user create visitor --role Visiting");
    String temporary = cli.ok("user temporary-password visitor").strip();
    assertTrue(cli.ok("user logins visitor").contains("The password is temporary."));
    host.anonymous()
        .post(
            "/sessions",
            Map.of("userName", "visitor", "password", temporary, "newPassword", "my own password"))
        .ok();
    Api second = host.login("visitor", "my own password");
    JsonNode logins = cli.json("user logins visitor");
    assertEquals(2, logins.path("total").asInt());
    assertTrue(logins.path("lastLogin").hasNonNull("time"));

    cli.ok("user end-logins visitor --only=" + logins.at("/items/1/id").asText());
    assertEquals(1, cli.json("user logins visitor").path("total").asInt());
    cli.ok("user end-logins visitor");
    second.get("/me").expect(401);

    String listed = cli.ok("audit list --target visitor --action user.create");
    assertTrue(listed, listed.matches("TIME.*\\R.* user.create +visitor .*\\R"));
    Path file = host.home().resolve("audit.csv");
    String export = "audit export '" + file + "' --about visitor";
    cli.ok(export);
    String csv = Files.readString(file);
    assertTrue(csv, csv.contains("user.create") && !csv.contains(temporary));
    cli.run(export).expect(2);
    cli.ok(export + " --force");
  }

  @Test
  public void aTokenThatCannotReadTheDirectoryGrantsByIdAndNoMore() throws IOException {
    cli.ok(
        "role create Librarian --id librarian --function gatehouse.resources.read"
            + " --function gatehouse.resources.manage");
    cli.ok("user create keeper --id keeper --role Librarian");
    cli.ok("resource create Shelf --id shelf --owner keeper");
    Path token =
        Files.writeString(host.home().resolve("token"), cli.ok("token create keeper --label test"));
    String remote = " --url " + host.url() + " --token-file '" + token + "'";

    assertEquals(List.of("READ"), own("grant add shelf READ --role librarian" + remote));
    cli.run("user delete admin" + remote).expect(4);
  }

  private String refusal(String line) {
    return cli.run(line + " --json").expect(3).json().path("code").asText();
  }

  private List<String> names(String line) {
    return cli.json(line)
        .path("items")
        .valueStream()
        .map(one -> one.path("name").asText())
        .toList();
  }

  private List<String> own(String line) {
    return cli.json(line)
        .path("items")
        .valueStream()
        .filter(grant -> !grant.path("inherited").asBoolean())
        .map(grant -> grant.path("permission").asText())
        .toList();
  }
}
