package dev.gatehouse.it.launcher;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.api.imports.ImportService;
import dev.gatehouse.embed.Gatehouse;
import dev.gatehouse.embed.GatehouseBuilder;
import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.ManualPage;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.testkit.GatehouseRule;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Gatehouse inside this JVM, and inside the manual's programs. */
public class EmbeddingIT {
  /** A service of the application. */
  public interface Rota {
    boolean isOnDuty(String userName);
  }

  private static final Path BUILT = Distribution.built().root();
  private static final ManualPage PAGE = new ManualPage("reference/embedding.md");
  private static final ManualPage GUIDE = new ManualPage("guides/embed.md");

  @ClassRule
  public static final GatehouseRule HOST =
      new GatehouseRule()
          .with(host -> host.distribution(BUILT).demo().service(Rota.class, "analyst"::equals))
          .with(host -> host.setting("admin.password", HostRule.ADMIN_PASSWORD));

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Gatehouse gatehouse = HOST.gatehouse();

  @Test
  public void theManualsApplicationRunsOnTheSdksJarsAndEndsByItself() throws IOException {
    ProcessBuilder shop = java(GUIDE.block("java", "class Shop"), "Shop", List.of(), "Shop");
    shop.environment().put("SHOP_ADMIN_PASSWORD", HostRule.ADMIN_PASSWORD);
    assertEquals(GUIDE.block("text", "read"), Run.start(shop).finish().expect(0).out());
  }

  @Test
  public void theManualsTestOfARealJarPasses() throws IOException {
    Files.copy(
        Distribution.sample("open-reports"),
        folder.newFolder("target").toPath().resolve("open-reports.jar"));
    List<Path> jars =
        List.of(
            BUILT.resolve("sdk/gatehouse-testkit.jar"),
            Installation.jarOf(Test.class),
            Installation.jarOf(org.hamcrest.Matcher.class));
    ProcessBuilder junit =
        java(
            PAGE.block("java", "GatehouseRule"),
            "OpenReportsIT",
            jars,
            "org.junit.runner.JUnitCore",
            "OpenReportsIT");
    assertTrue(Run.start(junit).finish().expect(0).out().contains("OK (1 test)"));
  }

  @Test
  public void theApplicationsJdbcDriversAreStillFoundAfterAPackHasStopped() throws IOException {
    String source =
        """
        import dev.gatehouse.embed.Gatehouse;
        import java.nio.file.Path;
        public class Reports {
          public static void main(String[] args) throws Exception {
            try (Gatehouse gatehouse = Gatehouse.at(Path.of("home")).setting("admin.password", "secret").start()) {
              gatehouse.deploy(Path.of(args[0]));
            }
            System.out.print(java.sql.DriverManager.getDriver("jdbc:h2:mem:").getClass().getName());
          }
        }""";
    List<Path> driver = List.of(Installation.jarOf(org.h2.Driver.class));
    String pack = Distribution.sample("open-reports").toString();
    ProcessBuilder reports = java(source, "Reports", driver, "Reports", pack);
    assertEquals("org.h2.Driver", Run.start(reports).finish().expect(0).out());
  }

  @Test
  public void aPackDecidesByTheApplicationsServiceAndSeesNoOtherClassOfIt() throws IOException {
    String pack =
        deploy(
            PackJar.named("rota")
                .against(Installation.jarOf(Rota.class))
                .source(
                    """
                package rota;
                @Component public class Duty implements IResourcePermissionAuthorization {
                  @Reference dev.gatehouse.it.launcher.EmbeddingIT.Rota rota;
                  public Decision authorize(Subject subject, Resource resource, Permission permission) {
                    try {
                      return Decision.deny("Found " + Class.forName(String.join(".", "org", "junit", "Test")));
                    } catch (ClassNotFoundException hidden) {
                      return rota.isOnDuty(subject.name()) ? Decision.allow("On duty") : Decision.deny("Off duty");
                    }
                  }
                }"""));
    gatehouse.choose("resource", "rota.Duty");
    try {
      assertTrue(gatehouse.catalog().check("analyst", "payroll", Permission.READ).allowed());
      assertFalse(gatehouse.catalog().check("accountant", "payroll", Permission.READ).allowed());
    } finally {
      gatehouse.choose("resource", "built-in");
      gatehouse.undeploy(pack);
    }
  }

  @Test
  public void aPackMayRequireTheApiAsABundle() throws IOException {
    gatehouse.undeploy(
        deploy(
            PackJar.named("requires")
                .header("Require-Bundle", "dev.gatehouse.api;bundle-version=1.0.0")
                .header("Import-Package", "!dev.gatehouse.*, *")
                .source(
                    "package requires; @Component public class Own implements IModule { public void active() {} }")));
  }

  @Test
  public void aJarThatDoesNotServeIsRefusedWithItsReason() {
    PackJar needy =
        PackJar.named("needy")
            .source(
                "package needy; @Component public class Needy { @Reference java.util.concurrent.Executor pool; }");
    GatehouseException refusal = assertThrows(GatehouseException.class, () -> deploy(needy));
    assertTrue(
        refusal.getMessage(), refusal.getMessage().contains("java.util.concurrent.Executor"));
    gatehouse.undeploy("needy");
  }

  @Test
  public void anImportedTemporaryPasswordOpensNothingUntilItIsReplaced() throws IOException {
    String csv =
        "User ID,User Name,Password,Enabled,Role IDs\n"
            + "new,new,{temporary}{MD5}5ebe2294ecd0e0f08eab7690d2a6ee69,1,auditors\n";
    gatehouse
        .service(ImportService.class)
        .importFile(
            new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)),
            ImportOptions.of("new.csv"),
            Progress.NONE);
    char[] temporary = "secret".toCharArray();
    assertEquals(
        ErrorCode.PASSWORD_CHANGE_REQUIRED,
        assertThrows(
                GatehouseException.class, () -> gatehouse.startLogin("new", temporary, "127.0.0.1"))
            .code());
    gatehouse.replaceTemporaryPassword("new", temporary, "mine".toCharArray(), "127.0.0.1");
    assertEquals("new", gatehouse.logIn("new", "mine".toCharArray(), "127.0.0.1").id());
  }

  @Test
  public void loginsAndFunctionsAreDecidedInProcess() {
    assertEquals(
        "admin",
        gatehouse.logIn("admin", HostRule.ADMIN_PASSWORD.toCharArray(), "127.0.0.1").name());
    assertEquals(
        ErrorCode.LOGIN_FAILED,
        assertThrows(
                GatehouseException.class,
                () -> gatehouse.logIn("admin", "wrong".toCharArray(), "127.0.0.1"))
            .code());
    String audit = dev.gatehouse.api.directory.BuiltInFunction.AUDIT_READ.id();
    assertTrue(gatehouse.checkFunction("auditor", audit).allowed());

    gatehouse.configure("dev.gatehouse.sample.changefreeze", Map.of("functions", audit));
    String freeze = gatehouse.deploy(Distribution.sample("change-freeze"));
    assertFalse(gatehouse.checkFunction("auditor", audit).allowed());
    gatehouse.configure(freeze, Map.of("functions", ""));
    assertTrue(gatehouse.checkFunction("auditor", audit).allowed());
    gatehouse.undeploy(freeze);
    assertThrows(IllegalStateException.class, gatehouse::url);
  }

  @Test
  public void anApplicationsStartIsNotedAndIgnoresNoRestore() throws IOException {
    Path home = folder.newFolder().toPath();
    Files.createFile(Files.createDirectory(home.resolve("data")).resolve("gatehouse.mv.db"));
    new LastStart(DatabaseName.EMBEDDED, List.of(), List.of(), true).write(home);
    GatehouseBuilder shop =
        Gatehouse.at(home)
            .distribution(BUILT)
            .setting("admin.password", HostRule.ADMIN_PASSWORD)
            .setting("db.url", "jdbc:h2:mem:shop");
    String said = assertThrows(GatehouseException.class, shop::start).getMessage();
    assertTrue(said, said.contains("move-database"));

    Files.delete(home.resolve("data/gatehouse.mv.db"));
    shop.start().close();
    assertEquals("jdbc:h2:...", LastStart.read(home).database().address());
  }

  private String deploy(PackJar pack) throws IOException {
    return gatehouse.deploy(pack.writeTo(folder.newFolder().toPath().resolve("pack.jar")));
  }

  /** Compiles the source against what the manual says to put on the class path. */
  private ProcessBuilder java(String source, String name, List<Path> more, String... arguments)
      throws IOException {
    Path root = folder.getRoot().toPath();
    String classPath =
        Stream.concat(
                Stream.of(
                    root,
                    BUILT.resolve("sdk/gatehouse-embed.jar"),
                    BUILT.resolve("sdk/gatehouse-api.jar"),
                    Installation.jarOf(org.slf4j.Logger.class)),
                more.stream())
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    Path file = Files.writeString(root.resolve(name + ".java"), source);
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-cp", classPath, file.toString()));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).directory(root.toFile());
  }
}
