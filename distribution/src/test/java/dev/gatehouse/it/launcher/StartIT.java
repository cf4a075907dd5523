package dev.gatehouse.it.launcher;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.Setting;
import dev.gatehouse.it.DeclaredHostSetting;
import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.Run;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Starts that must fail, and say why in one line. */
public class StartIT {
  @Rule public final HostRule host = new HostRule().manual();
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void aTakenPortIsNamedAndTheHomeIsFilledAllTheSame() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      host.setting("http.port", String.valueOf(taken.getLocalPort()));
      assertFails("dev.gatehouse.web", "port " + taken.getLocalPort(), "--port");
    }
    for (String path :
        List.of(
            "conf/gatehouse.properties",
            "conf/gatehouse-config.xml",
            "conf/extensions",
            "extensions",
            "drivers")) {
      assertTrue(path, Files.exists(host.home().resolve(path)));
    }
    assertEquals(
        "rwx------",
        PosixFilePermissions.toString(Files.getPosixFilePermissions(host.home().resolve("data"))));
  }

  @Test
  public void aCoreBundleThatCannotStartIsNamedWithItsReason() {
    host.setting("node.id", "not an id");
    assertFails("dev.gatehouse.host", "The setting node.id must be");
    assertTrue(host.log(), host.log().contains("HomeHost.java"));
  }

  @Test
  public void theNewFileHasTheDeclaredDefaultsAndOnlyAMisspeltKeyIsWarnedOf() throws Exception {
    host.start().stop();
    String template = Files.readString(host.home().resolve("conf/gatehouse.properties"));
    assertEquals(
        DeclaredHostSetting.all().stream()
            .map(DeclaredHostSetting::setting)
            .collect(Collectors.toMap(Setting::key, Setting::fallback)),
        defaultsIn(template));
    host.file(
            "conf/gatehouse.properties",
            template.replaceAll("(?m)^#(?=\\w)", "") + "http.tls.keystore=a.p12\nhunter2\n")
        .start();
    List<String> warnings = host.log().lines().filter(line -> line.contains("is ignored")).toList();
    assertEquals(host.log(), 2, warnings.size());
    assertTrue(
        host.log(),
        warnings.get(0).contains("http.tls.keystore") && !host.log().contains("hunter2"));
  }

  @Test
  public void aServiceThatNobodyUsesYetIsStillTried() throws IOException {
    withCoreBundle(
        "@Component public class Broken implements Runnable {"
            + " public Broken() { throw new IllegalStateException(\"out of order\"); } public void run() {} }");
    assertFails("extra.core", "Broken", "out of order");
  }

  @Test
  public void aComponentThatLacksAServiceIsNamed() throws IOException {
    withCoreBundle(
        "@Component public class Needy { @Reference java.util.concurrent.Executor executor; }");
    assertFails("extra.core", "Needy", "needs the service java.util.concurrent.Executor");
  }

  @Test
  public void aHomeThatWasNotWhollyRestoredIsRefused() {
    host.file("data/restore-unfinished", "");
    assertFails("restore --force");
  }

  private static Map<String, String> defaultsIn(String template) {
    Map<String, String> defaults = new TreeMap<>();
    Pattern.compile("(?m)^#(\\w[^=]*)=(.*)$")
        .matcher(template)
        .results()
        .forEach(line -> assertNull("declared twice", defaults.put(line.group(1), line.group(2))));
    return defaults;
  }

  private void withCoreBundle(String source) throws IOException {
    Path built = Distribution.built().root();
    Path copy = folder.getRoot().toPath();
    for (String part : List.of("bin", "lib", "bundles", "templates")) {
      for (Path file : Folders.files(built.resolve(part))) {
        Path target = copy.resolve(built.relativize(file));
        Files.createDirectories(target.getParent());
        Files.copy(file, target, StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    PackJar.named("extra.core")
        .source("package extra; " + source)
        .writeTo(copy.resolve("bundles/extra.jar"));
    host.distribution(new Distribution(copy));
  }

  private void assertFails(String... parts) {
    Run.Result result = host.launch().finish().expect(6);
    String reason =
        result
            .err()
            .lines()
            .filter(line -> line.startsWith("gatehouse: "))
            .collect(Collectors.joining());
    for (String part : parts) {
      assertTrue(result.err(), reason.contains(part));
    }
    assertFalse(
        host.output(), host.output().contains("\tat ") || host.output().contains("is ready"));
  }
}
