package dev.gatehouse.it.extensions;

import static dev.gatehouse.it.extensions.Stage.assertHas;
import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.PackJar;
import dev.gatehouse.launcher.home.Installation;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.Test;
import org.slf4j.Logger;

/** What code finds on an ordinary class path, it finds in a pack. */
public class ClassPathCases extends LivePacksIT.Cases {
  /** A pack that allows, and gives what these statements return as its reason. */
  private static PackJar answering(String name, String statements) {
    String body =
        """
        try {
          return Decision.allow("" + ((java.util.concurrent.Callable<Object>) () -> { %s }).call());
        } catch (Exception e) { throw new IllegalStateException(e); }"""
            .formatted(statements);
    return Stage.policy(name, "1.0.0", body, "");
  }

  @Test
  public void theJdksProvidersAreFoundByNameAndAsServices() {
    stage.deploy(
        answering(
            "whole",
            """
            var options = Map.of("useFirstPass", "true");
            var jaas = new javax.security.auth.login.Configuration() {
              public javax.security.auth.login.AppConfigurationEntry[] getAppConfigurationEntry(String name) {
                return new javax.security.auth.login.AppConfigurationEntry[] {
                  new javax.security.auth.login.AppConfigurationEntry("com.sun.security.auth.module.UnixLoginModule",
                      javax.security.auth.login.AppConfigurationEntry.LoginModuleControlFlag.REQUIRED, options)};
              }
            };
            var login = new javax.security.auth.login.LoginContext("any", null, null, jaas);
            login.login();
            return List.of(
                !login.getSubject().getPrincipals().isEmpty(),
                Class.forName("com.sun.jndi.ldap.LdapCtxFactory").getSimpleName(),
                java.util.random.RandomGenerator.getDefault().getClass().getSimpleName(),
                ServiceLoader.load(java.nio.file.spi.FileSystemProvider.class).stream()
                    .anyMatch(provider -> provider.type().getName().contains("Zip")),
                getClass().getResource("/javax/sql/DataSource.class").getProtocol());"""));
    assertEquals("[true, LdapCtxFactory, L32X64MixRandom, true, jrt]", stage.answer());
  }

  @Test
  public void theLaunchersLibrariesStayHidden() {
    stage.deploy(
        answering(
            "curious",
            """
            try {
              return Thread.currentThread().getContextClassLoader().loadClass("picocli.CommandLine");
            } catch (ClassNotFoundException e) {
              return getClass().getResource("/picocli/CommandLine.class");
            }"""));
    assertEquals("null", stage.answer());
  }

  /** Libraries such as Log4j look for the first, and then use the second. */
  @Test
  public void librariesSeeAllOfTheFrameworkOrNothingOfIt() {
    String probe =
        """
        %s
        return java.util.stream.Stream.of("FrameworkUtil", "wiring.BundleRevision").map(name -> {
          try { return Class.forName("org.osgi.framework." + name) != null; }
          catch (ClassNotFoundException e) { return false; }
        }).toList();""";
    stage.deploy(answering("probing", probe.formatted("")).resource("lib/any.jar", ""));
    assertEquals("[false, false]", stage.answer());
    String use = "org.osgi.framework.Version.valueOf(\"1\");";
    stage.deploy(answering("probing", probe.formatted(use)).resource("lib/any.jar", ""));
    assertEquals("[true, true]", stage.answer());
  }

  @Test
  public void aResourceHasAnAddressInAJarThatCanBeWalked() {
    stage.deploy(
        answering(
                "scan",
                """
                var url = Collections.list(getClass().getClassLoader().getResources("rules/a \\u89c4.txt")).get(0);
                var jar = ((java.net.JarURLConnection) url.toURI().toURL().openConnection()).getJarFile();
                return new String(url.openStream().readAllBytes()) + " " + (jar.getEntry("scan/Policy.class") != null);""")
            .resource("rules/a 规.txt", "read"));
    assertEquals("read true", stage.answer());
  }

  @Test
  public void aPackThatCarriesSlf4jLogsToTheHostsLog() throws Exception {
    Path jar =
        stage.build(
            PackJar.plain()
                .source(
                    Stage.authorizer(
                        "loud.Policy",
                        "org.slf4j.LoggerFactory.getLogger(\"loud\").error(\"A line of my own\");"
                            + Stage.allow("logged"))));
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Files.copy(Installation.jarOf(Logger.class), zip.getPath("slf4j-api.jar"));
    }
    stage.upload(jar).expect(201);
    stage.choose("loud.Policy");
    assertEquals("logged", stage.answer());
    assertHas("A line of my own", host.log());
  }

  @Test
  public void eachPacksFolderOutlastsItsUpdatesAndItsRemoval() throws Exception {
    String module =
        """
        package counting;
        import java.nio.file.*;
        @Component public class Module implements IModule {
          @Reference CatalogTreeModule catalog;
          @Reference PackFolder folder;
          public void active() throws Exception {
            Path file = Files.writeString(folder.path().resolve("starts"), "x", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            String starts = Files.readString(file);
            catalog.getConfig().setResourcePermissionAuthorization((s, r, p) -> Decision.allow(starts));
          }
        }""";
    stage.deploy(PackJar.named("counting").source(module));
    stage.deploy(PackJar.named("counting").version("2.0.0").source(module));
    assertEquals("xx", stage.answer());
    stage.clear();
    stage.deploy(PackJar.named("another").source(module));
    assertEquals("x", stage.answer());
    assertEquals("xx", Files.readString(host.home().resolve("pack-data/counting/starts")));
    Path backup = host.home().resolve("with-folders.zip");
    host.cli("backup", backup.toString()).expect(0);
    try (FileSystem zip = FileSystems.newFileSystem(backup)) {
      assertEquals("xx", Files.readString(zip.getPath("pack-data/counting/starts")));
    }
  }
}
