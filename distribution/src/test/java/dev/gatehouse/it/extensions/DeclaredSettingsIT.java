package dev.gatehouse.it.extensions;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Packs that declare their settings: the form, its test and its secrets. */
public class DeclaredSettingsIT {
  @ClassRule public static final HostRule HOST = new HostRule();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Api api = HOST.operator();

  @Test
  public void theManualsPackIsDescribedTestedAndHeldToItsDeclaration() throws IOException {
    ManualPage page = new ManualPage("reference/pack-settings.md");
    String pack =
        deploy(
            PackJar.named("com.acme.badges")
                .source("package com.acme.badges;" + page.block("java", "class Badges")));
    JsonNode form = api.get(pack + "/settings-form").ok();
    assertEquals(
        List.of("TEXT", "NUMBER", "SECRET"), form.path("settings").findValuesAsText("kind"));
    assertEquals(
        List.of("false", "false", "false"), form.path("settings").findValuesAsText("required"));
    assertEquals("3", form.at("/settings/1/defaultValue").asText());
    assertEquals("Whose badge to look up.", form.at("/testInputs/0/description").asText());

    String[] command =
        page.block("sh", "com.acme.badges").strip().substring("gatehouse ".length()).split(" ");
    assertEquals(page.block("text", "Badge"), HOST.cli(command).expect(0).out());
    assertEquals(0, api.get(pack + "/settings").ok().path("items").size());
    Run.Result stranger =
        Run.start(HOST.command("settings", "test", "com.acme.badges", "--input", "user"))
            .input("eve\n")
            .finish();
    assertTrue(stranger.out(), stranger.expect(1).out().startsWith("FAILED Badge: eve has none"));
    api.post(pack + "/settings-tests", Map.of()).problem(400, "INVALID");
    api.post(pack + "/settings-tests", Map.of("inputs", Map.of("user", "a", "usr", "b")))
        .problem(400, "INVALID");
    HOST.anonymous().post(pack + "/settings-tests", Map.of()).expect(401);

    JsonNode refusal =
        api.patch(pack + "/settings", Map.of("set", Map.of("floors", "100")))
            .problem(422, "PACK_REJECTED");
    assertTrue(
        refusal.toString(),
        refusal.toString().contains("floors must be a whole number from 1 to 99"));
    HOST.cli("settings", "set", "com.acme.badges", "--set", "floors=7", "--set", "code=4711-x")
        .expect(0);
    String shown = HOST.cli("settings", "show", "com.acme.badges").expect(0).out();
    assertTrue(shown, shown.contains("floors = 7\n    How many floors a badge opens. Default: 3"));
    assertTrue(shown, shown.contains("code = (secret)"));

    api.delete(pack).ok();
    assertEquals(
        Api.parse("{'key':'code','value':null,'secret':true}".replace('\'', '"')),
        api.get(pack + "/settings").ok().at("/items/0"));
  }

  @Test
  public void aPackThatCannotStartYetHasItsFormAndItsFailuresHideSecrets() throws IOException {
    Path jar =
        jar(
            PackJar.named("leaky")
                .source(
                    """
                package leaky;
                @Component(configurationPid = "leaky", immediate = true)
                public class Leaky implements SettingsTester {
                  @ObjectClassDefinition(pid = "leaky") @interface Own {
                    @AttributeDefinition(type = AttributeType.PASSWORD) String pin();
                  }
                  @ObjectClassDefinition(pid = "leaky.test") @interface Inputs {
                    @AttributeDefinition(type = AttributeType.PASSWORD) String word();
                  }
                  private final String pin;
                  @Activate public Leaky(Own own) {
                    pin = own.pin();
                    if (!pin.startsWith("good")) throw new IllegalStateException("Bad pin " + pin);
                  }
                  public List<Observation> test(Map<String, String> inputs) {
                    throw new IllegalStateException("Tried " + pin + " and " + inputs.get("word"));
                  }
                }"""));
    HOST.pack(jar);
    HostRule.eventually().until(() -> api.get("/extensions/leaky").status() == 200);
    assertTrue(
        api.get("/extensions/leaky/settings-form").ok().at("/settings/0/required").asBoolean());

    JsonNode unstarted = test("leaky", Map.of("pin", "wrong-9137"), Map.of("word", "sesame"));
    assertFalse(unstarted.path("started").asBoolean());
    assertTrue(unstarted.toString(), unstarted.toString().contains("Bad pin ***"));
    JsonNode thrown = test("leaky", Map.of("pin", "good-9137"), Map.of("word", "sesame"));
    assertTrue(thrown.path("started").asBoolean() && !thrown.path("ok").asBoolean());
    assertTrue(thrown.toString(), thrown.toString().contains("Tried *** and ***"));
    String recorded = HOST.log() + api.get("/audit").text();
    assertTrue(recorded.contains("pack.settings.test"));
    assertFalse(recorded, recorded.contains("-9137") || recorded.contains("sesame"));
  }

  @Test
  public void ldapSettingsAreTriedAgainstTheDirectoryWithoutComingIntoForce() throws Exception {
    InMemoryDirectoryServerConfig config = new InMemoryDirectoryServerConfig("dc=corp");
    config.setListenerConfigs(
        InMemoryListenerConfig.createLDAPConfig(
            "ldap", InetAddress.getByName("127.0.0.1"), 0, null));
    config.addAdditionalBindCredentials("cn=reader", "reader-secret");
    try (InMemoryDirectoryServer directory = new InMemoryDirectoryServer(config)) {
      directory.add("dn: dc=corp", "objectClass: domain", "dc: corp");
      directory.startListening();
      String ldap = deploySample("ldap");
      JsonNode before = api.get("/strategies/authentication").ok();
      Map<String, String> typed =
          new HashMap<>(
              Map.of(
                  "url",
                  "ldap://127.0.0.1:" + directory.getListenPort(),
                  "base-dn",
                  "dc=corp",
                  "bind-dn",
                  "cn=reader",
                  "bind-password",
                  "reader-secret"));
      JsonNode good = test(ldap, typed, Map.of());
      assertTrue(good.toString(), good.path("ok").asBoolean());
      assertEquals("Server", good.at("/findings/0/label").asText());
      directory.add(
          "dn: uid=ann,dc=corp",
          "objectClass: account",
          "objectClass: simpleSecurityObject",
          "uid: ann",
          "userPassword: ann-secret");
      directory.add(
          "dn: cn=it,dc=corp", "objectClass: groupOfNames", "cn: it", "member: uid=ann,dc=corp");
      typed.put("role-mapping", "cn=it,dc=corp => ADMINS");
      JsonNode login = test(ldap, typed, Map.of("user", "ANN", "password", "ann-secret"));
      assertTrue(login.toString(), login.path("ok").asBoolean());
      assertTrue(
          login.toString(),
          login
              .findValuesAsText("text")
              .containsAll(List.of("uid=ann,dc=corp", "ADMINS", "cn=it,dc=corp")));
      assertEquals(0, api.get("/users?name=ann").ok().path("items").size());
      assertFails(
          "the password is wrong", test(ldap, typed, Map.of("user", "ann", "password", "guess")));
      typed.put("default-roles", "typo");
      assertFails("none with the id typo", test(ldap, typed, Map.of("user", "ann")));
      typed.put("base-dn", "ou=none,dc=corp");
      assertFails("has no entry ou=none,dc=corp", test(ldap, typed, Map.of()));
      typed.put("bind-password", "stale");
      assertFails("invalid credentials", test(ldap, typed, Map.of()));
      assertEquals(before, api.get("/strategies/authentication").ok());
    }
  }

  @Test
  public void everySampleWithSettingsHasLabelsAndHelpInBothLanguages() {
    for (String sample :
        List.of(
            "ldap", "jwt", "oidc", "authzen", "office-hours", "change-freeze", "password-file")) {
      String name = deploySample(sample);
      String form = "/extensions/" + name + "/settings-form";
      List<String> english = api.get(form).ok().findValuesAsText("description");
      List<String> chinese = api.get(form + "?language=zh-CN").ok().findValuesAsText("description");
      assertNotEquals(sample, 0, english.size());
      english.forEach(help -> assertTrue(help, help.matches("\\p{ASCII}+ \\p{ASCII}+\\.")));
      chinese.forEach(help -> assertTrue(help, help.matches(".*\\p{IsHan}.*")));
      assertFails("nonsense is unknown", test(name, Map.of("nonsense", "1"), Map.of()));
      api.delete("/extensions/" + name).ok();
    }
  }

  @Test
  public void thePasswordFilesTestNamesAMissingFile() {
    assertFails("htpasswd is missing", test(deploySample("password-file"), Map.of(), Map.of()));
  }

  private static void assertFails(String reason, JsonNode result) {
    assertFalse(result.toString(), result.path("ok").asBoolean());
    JsonNode firstFault =
        result.path("findings").findParents("ok").stream()
            .filter(finding -> !finding.path("ok").asBoolean())
            .findFirst()
            .orElseThrow();
    assertTrue(result.toString(), firstFault.path("text").asText().contains(reason));
  }

  private JsonNode test(String pack, Map<String, String> set, Map<String, String> inputs) {
    return api.post("/extensions/" + pack + "/settings-tests", Map.of("set", set, "inputs", inputs))
        .ok();
  }

  private String deploySample(String sample) {
    return api.post("/extensions", Distribution.sample(sample)).ok().path("name").asText();
  }

  private String deploy(PackJar pack) throws IOException {
    return "/extensions/" + api.post("/extensions", jar(pack)).ok().path("name").asText();
  }

  private Path jar(PackJar pack) throws IOException {
    return pack.writeTo(folder.newFolder().toPath().resolve("pack.jar"));
  }
}
