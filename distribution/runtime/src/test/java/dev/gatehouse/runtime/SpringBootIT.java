package dev.gatehouse.runtime;

import static dev.gatehouse.runtime.BootApplication.PASSWORD;
import static dev.gatehouse.runtime.BootApplication.TIMEOUT;
import static org.awaitility.Awaitility.await;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.NewRole;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.client.GatehouseClient;
import dev.gatehouse.client.Login;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.AfterClass;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.FixMethodOrder;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runners.MethodSorters;

/**
 * The manual's example on Boot 3 and 4, remote and embedded. Each remote application asks the host
 * that one of the others embeds. The test that stops those hosts is the last by its name.
 */
@FixMethodOrder(MethodSorters.NAME_ASCENDING)
public class SpringBootIT {
  @ClassRule public static final TemporaryFolder FOLDER = new TemporaryFolder();

  private static final String BOOT_3 = "3.5.16";
  private static final String BOOT_4 = "4.2.0";
  private static final List<BootApplication> STARTED = new ArrayList<>();
  private static final List<Site> SITES = new ArrayList<>();
  private static final AtomicInteger USERS = new AtomicInteger();

  /** An application, the one that holds its host, and that host's administrator. */
  private record Site(BootApplication application, BootApplication host, Login admin) {
    BootVisitor visitor() throws IOException {
      return new BootVisitor(application.url());
    }

    String newClerk() {
      String name = "文员" + USERS.incrementAndGet();
      admin
          .client()
          .directory()
          .addUser(
              NewUser.named(name)
                  .withId(name)
                  .withPassword(PASSWORD)
                  .withRoleIds(List.of("clerks")));
      return name;
    }

    BootVisitor session(String name) throws IOException, InterruptedException {
      BootVisitor visitor = visitor();
      assertTrue(application.log(), visitor.logIn(name, PASSWORD));
      return visitor;
    }

    void edit(String name, UserPatch patch) {
      admin.client().directory().editUser(name, patch);
    }

    String audit() throws IOException, InterruptedException {
      return new BootVisitor(URI.create(host.hostUrl()))
          .bearer(admin.token())
          .send("GET", "/api/v1/audit?limit=5", "")
          .body();
    }
  }

  private interface Scenario {
    void run(Site site) throws Exception;
  }

  @BeforeClass
  public static void buildAndStart() throws Exception {
    assumeTrue(
        "GATEHOUSE_TEST_SPRING_BOOT is not set",
        System.getenv("GATEHOUSE_TEST_SPRING_BOOT") != null);
    BootProjects projects = new BootProjects(FOLDER.getRoot().toPath());
    Path embedded3 = projects.add("embedded-3", BOOT_3, "gatehouse-runtime", true);
    Path embedded4 = projects.add("embedded-4", BOOT_4, "gatehouse-embed", false);
    Path remote3 = projects.add("remote-3", BOOT_3, null, false);
    Path remote4 = projects.add("remote-4", BOOT_4, null, true);
    projects.build();
    String anyPort = "--gatehouse.embedded.port=0";
    BootApplication host3 = start(embedded3, anyPort);
    BootApplication host4 =
        start(embedded4, anyPort, "--gatehouse.embedded.distribution=" + BootProjects.DISTRIBUTION);
    startBeside(host3, remote4);
    startBeside(host4, remote3);
  }

  private static BootApplication start(Path project, String... properties) throws IOException {
    BootApplication application = new BootApplication(project, properties);
    STARTED.add(application);
    return application;
  }

  private static void startBeside(BootApplication host, Path remote) throws IOException {
    Login admin = GatehouseClient.of(host.hostUrl()).logIn("admin", PASSWORD);
    GatehouseClient client = admin.client();
    client
        .directory()
        .addRole(
            NewRole.named("Clerks").withId("clerks").withFunctionIds(List.of("gatehouse.monitor")));
    client
        .directory()
        .addRole(
            NewRole.named("relay")
                .withId("relay")
                .withFunctionIds(List.of("gatehouse.logins.relay")));
    client
        .directory()
        .addUser(NewUser.named("relay").withId("relay").withRoleIds(List.of("relay")));
    client
        .resources()
        .createResource(
            NewResource.of("orders", Resource.ROOT, "Orders", "TABLE")
                .withGrants(List.of(new Grant(Grantee.ROLE, "clerks", Permission.READ, true))));
    client
        .resources()
        .createResource(NewResource.of("revenue", Resource.ROOT, "Revenue", "REPORT"));
    client.resources().createResource(NewResource.of("Order:7", "orders", "Order 7", "ROW"));
    String token = client.tokens().createServiceToken("relay", "application", null).token();
    SITES.add(new Site(host, host, admin));
    SITES.add(
        new Site(
            start(
                remote,
                "--gatehouse.url=" + host.hostUrl(),
                "--gatehouse.service-token=" + token,
                "--gatehouse.timeout=1m"),
            host,
            admin));
  }

  @AfterClass
  public static void stop() {
    STARTED.forEach(BootApplication::kill);
  }

  private static void everywhere(Scenario scenario) throws Exception {
    for (Site site : SITES) {
      try {
        scenario.run(site);
      } catch (AssertionError e) {
        throw new AssertionError(site.application() + ": " + e.getMessage(), e);
      }
    }
  }

  @Test
  public void aFormLoginGivesRolesAndPermissions() throws Exception {
    everywhere(
        site -> {
          String name = site.newClerk();
          assertEquals(401, site.visitor().header("Remote-User", "admin").get("/me"));
          assertFalse(site.visitor().logIn(name, "wrong"));
          assertFalse(site.visitor().logIn(name, ""));
          BootVisitor clerk = site.session(name);
          assertEquals(name, clerk.send("GET", "/me", "").body());
          for (String path :
              List.of(
                  "/reports/orders",
                  "/implied",
                  "/typed/Order",
                  "/function/gatehouse.monitor",
                  "/not/WRITE",
                  "/context/900",
                  "/later")) {
            assertEquals(path, 200, clerk.get(path));
          }
          for (String path :
              List.of(
                  "/reports/revenue",
                  "/reports/unknown",
                  "/settings",
                  "/secured",
                  "/allowed",
                  "/typed/Invoice",
                  "/function/unknown",
                  "/not/READ",
                  "/not/RAED")) {
            assertEquals(path, 403, clerk.get(path));
          }
          site.edit(name, UserPatch.empty().withRoleIds(List.of("ADMINS")));
          assertEquals(200, clerk.get("/settings"));
          assertEquals(200, clerk.get("/secured"));
          assertEquals(200, clerk.get("/allowed"));
          assertEquals(403, clerk.get("/implied"));
          assertEquals(403, clerk.send("PUT", "/reports/orders", "").statusCode());
          assertEquals(
              200,
              clerk
                  .header("X-CSRF-TOKEN", clerk.csrf())
                  .send("PUT", "/reports/orders", "")
                  .statusCode());
        });
  }

  @Test
  public void aLostRoleDoesNotReturnWithAnAsyncResult() throws Exception {
    everywhere(
        site -> {
          String name = site.newClerk();
          site.edit(name, UserPatch.empty().withRoleIds(List.of("ADMINS")));
          BootVisitor user = site.session(name);
          assertEquals(200, user.get("/later/settings"));
          site.edit(name, UserPatch.empty().withRoleIds(List.of("clerks")));
          assertEquals(403, user.get("/later/settings"));
        });
  }

  @Test
  public void aBasicLoginPassesOnTheAddressAndLastsOneRequest() throws Exception {
    everywhere(
        site -> {
          String name = site.newClerk();
          String address = "192.0.2." + USERS.get();
          BootVisitor clerk =
              site.visitor().basic(name, PASSWORD).header("X-Forwarded-For", address);
          assertEquals(200, clerk.get("/reports/orders"));
          assertTrue(site.audit(), site.audit().contains(address));
          assertEquals(403, clerk.get("/reports/revenue"));
          assertEquals(200, clerk.get("/later"));
          assertEquals(401, clerk.header("Authorization", "None").get("/me"));
          assertEquals(401, clerk.basic(name, "wrong").get("/me"));
        });
  }

  @Test
  public void aTokenServesUntilItsLogoutAndNeverFallsBackOnTheSession() throws Exception {
    everywhere(
        site -> {
          Login login = site.admin().client().logIn(site.newClerk(), PASSWORD);
          BootVisitor bearer = site.visitor().bearer(login.token());
          assertEquals(200, bearer.get("/api/ping"));
          assertEquals(200, bearer.get("/later"));
          assertEquals(403, bearer.send("PUT", "/reports/orders", "").statusCode());
          assertEquals(
              200,
              site.visitor()
                  .bearer(site.admin().token())
                  .send("PUT", "/reports/orders", "")
                  .statusCode());
          assertEquals(401, bearer.header("Authorization", "None").get("/me"));
          login.client().logOut();
          assertEquals(
              401,
              site.session("admin")
                  .bearer(login.token())
                  .send("PUT", "/reports/orders", "")
                  .statusCode());
          assertFalse(site.application().log().contains(login.token()));
        });
  }

  @Test
  public void aSessionEndsForGoodWithItsLogin() throws Exception {
    everywhere(
        site -> {
          for (UserPatch change :
              List.of(
                  UserPatch.empty().withEnabled(false),
                  UserPatch.empty().withPassword("another-password"),
                  UserPatch.empty().withRoleIds(List.of()))) {
            String name = site.newClerk();
            BootVisitor clerk = site.session(name);
            site.edit(name, change);
            assertEquals(401, clerk.get("/me"));
            site.edit(name, UserPatch.empty().withEnabled(true).withRoleIds(List.of("clerks")));
            assertEquals(401, clerk.get("/me"));
          }
        });
  }

  @Test
  public void noLoginIsLeftAtTheHost() throws Exception {
    everywhere(
        site -> {
          BootVisitor session = site.session("admin");
          BootVisitor copy = site.visitor().bearer(session.send("GET", "/token", "").body());
          assertEquals(200, copy.get("/me"));
          session.send("POST", "/logout", "_csrf=" + session.csrf());
          assertEquals(401, copy.get("/me"));

          String once = site.visitor().basic("admin", PASSWORD).send("GET", "/token", "").body();
          assertTrue(once, once.startsWith("gtl_"));
          await().atMost(TIMEOUT).until(() -> copy.bearer(once).get("/me") == 401);
        });
  }

  @Test
  public void theStrategyInForceDecides() throws Exception {
    List<BootVisitor> clerks = new ArrayList<>();
    everywhere(
        site -> {
          BootVisitor clerk = site.session(site.newClerk());
          assertEquals(403, clerk.get("/reports/revenue"));
          clerks.add(clerk);
        });
    for (Site site : SITES) {
      if (site.application() == site.host()) {
        Files.copy(
            BootProjects.DISTRIBUTION.resolve("samples/open-reports.jar"),
            site.host().home().resolve("extensions/open-reports.jar"));
      }
    }
    for (BootVisitor clerk : clerks) {
      await().atMost(TIMEOUT).until(() -> clerk.get("/reports/revenue") == 200);
    }
  }

  @Test
  public void whileTheHostIsAwayNobodyGetsInButLogoutWorks() throws Exception {
    everywhere(
        site -> {
          if (site.application() == site.host()) {
            return;
          }
          BootVisitor admin = site.session("admin");
          String csrf = admin.csrf();
          site.host().stop();
          assertEquals(503, admin.get("/me"));
          assertEquals(503, site.visitor().bearer(site.admin().token()).get("/me"));
          assertEquals(401, site.visitor().basic("admin", PASSWORD).get("/me"));
          assertFalse(site.visitor().logIn("admin", PASSWORD));
          assertTrue(admin.send("POST", "/logout", "_csrf=" + csrf).statusCode() < 400);
          assertEquals(401, admin.get("/me"));
        });
  }
}
