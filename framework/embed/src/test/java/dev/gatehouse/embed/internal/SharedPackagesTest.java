package dev.gatehouse.embed.internal;

import static org.junit.Assert.assertEquals;

import java.io.File;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Version;

public class SharedPackagesTest {
  @Test
  public void theLibrariesAreSharedAtTheVersionsThatTheirJarsExport() throws Exception {
    Set<String> exported = new TreeSet<>();
    for (Class<?> type :
        new Class<?>[] {
          org.slf4j.Logger.class,
          org.jspecify.annotations.Nullable.class,
          org.osgi.service.component.ComponentContext.class,
          org.osgi.service.log.LoggerFactory.class,
          org.osgi.util.function.Function.class,
          org.osgi.util.promise.Promise.class
        }) {
      try (JarFile jar =
          new JarFile(new File(type.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
        String header = jar.getManifest().getMainAttributes().getValue("Export-Package");
        Stream.of(header.replaceAll(";uses:=\"[^\"]*\"|\"", "").split(","))
            .forEach(clause -> add(clause, exported));
      }
    }
    Set<String> shared = new TreeSet<>();
    SharedPackages.LIBRARIES.forEach(clause -> add(clause, shared));
    assertEquals(exported, shared);
  }

  private static void add(String clause, Set<String> packages) {
    String[] parts = clause.split(";version=");
    Stream.of(parts[0].split(";"))
        .forEach(name -> packages.add(name + " " + Version.parseVersion(parts[1])));
  }
}
