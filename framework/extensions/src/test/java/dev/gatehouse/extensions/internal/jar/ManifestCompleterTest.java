package dev.gatehouse.extensions.internal.jar;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarFile;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class ManifestCompleterTest {
  private static final String BUNDLE = "Bundle-SymbolicName: p\nBundle-ManifestVersion: 2\n";
  private static final String LOGGING = "org.slf4j,org.slf4j.event,org.slf4j.helpers,org.slf4j.spi";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private PackJar inspect(String headers, Map<String, byte[]> entries) throws IOException {
    Path file = Files.write(folder.newFile().toPath(), Jars.of(headers, entries));
    return new JarInspector(null).inspect(file, "p.jar");
  }

  private JarFile complete(PackJar jar) throws IOException {
    assertTrue(jar.incomplete());
    Path target = folder.newFile().toPath();
    ManifestCompleter.complete(jar, List.of("api"), target);
    return new JarFile(target.toFile(), false);
  }

  private String header(PackJar jar, String name) throws IOException {
    try (JarFile copy = complete(jar)) {
      return copy.getManifest().getMainAttributes().getValue(name);
    }
  }

  @Test
  public void aBundleWaitsForNothingThatItHoldsOrTheJdkHides() throws IOException {
    PackJar jar =
        inspect(
            BUNDLE
                + "Import-Package: b;version=\"[1,2)\",shaded,other;version=\"[1,2)\",com.sun.jndi.ldap\n",
            Map.of(
                "shaded/S.class",
                Jars.CLASS,
                "lib/b.jar",
                Jars.of("", Map.of("b/B.class", Jars.CLASS))));
    assertEquals(
        "shaded;resolution:=optional,other;version=\"[1,2)\",api," + LOGGING,
        header(jar, "Import-Package"));
    assertEquals(".,lib/b.jar", header(jar, "Bundle-ClassPath"));
  }

  @Test
  public void aWellMadeBundleIsInstalledAsItIs() throws IOException {
    assertFalse(
        inspect(
                BUNDLE + "Import-Package: a,b,javax.sql\nExport-Package: a;uses:=\"b,c\"\n",
                Map.of(
                    "a/A.class",
                    Jars.CLASS,
                    "data/b.jar",
                    Jars.of("", Map.of("b/B.class", Jars.CLASS))))
            .incomplete());
  }

  @Test
  public void theClassesOfSpringBootsJarsAndWebArchivesMoveToTheRoot() throws IOException {
    for (String root : List.of("BOOT-INF/", "WEB-INF/")) {
      for (String headers : List.of("", BUNDLE)) {
        PackJar jar =
            inspect(
                headers,
                Map.of(
                    root + "classes/a/A.class",
                    Jars.CLASS,
                    root + "lib/b.jar",
                    Jars.of("", Map.of("b/B.class", Jars.CLASS))));
        assertEquals(Set.of("a.A"), jar.classes());
        assertEquals(".," + root + "lib/b.jar", header(jar, "Bundle-ClassPath"));
        try (JarFile copy = complete(jar)) {
          assertNotNull(copy.getEntry("a/A.class"));
          assertNotNull("Scanners need the folder's entry", copy.getEntry("a/"));
        }
      }
    }
  }

  @Test
  public void aShadedLibrarysSignatureIsDropped() throws IOException {
    try (JarFile copy =
        complete(inspect(BUNDLE, Map.of("a/A.class", Jars.CLASS, "META-INF/BC.SF", new byte[1])))) {
      assertNull(copy.getEntry("META-INF/BC.SF"));
    }
  }

  @Test
  public void aPackKeepsItsOwnSlf4jOnlyIfItConfiguresItsOwnLogback() throws IOException {
    Map<String, byte[]> entries = new HashMap<>();
    entries.put("org/slf4j/LoggerFactory.class", Jars.CLASS);
    entries.put("ch/qos/logback/classic/Logger.class", Jars.CLASS);
    assertEquals("api," + LOGGING, header(inspect(BUNDLE, entries), "Import-Package"));
    entries.put("logback.xml", new byte[1]);
    assertEquals("api", header(inspect(BUNDLE, entries), "Import-Package"));
  }
}
