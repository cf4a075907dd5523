package dev.gatehouse.it.launcher;

import dev.gatehouse.it.Distribution;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.ops4j.pax.exam.CoreOptions;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.OptionUtils;

/** Builds the packs of {@link ExtensionPointsIT} outside the framework. */
final class ExtensionPointsSetup {
  private ExtensionPointsSetup() {}

  static Option[] options() throws IOException {
    Path folder =
        Files.createDirectories(Distribution.built().root().resolveSibling("exam-points"));
    List<String> manual =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(
                Files.readString(
                    Distribution.checkout().resolve("docs/reference/extension-points.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    for (String version : List.of("1", "2")) {
      Path guard =
          pack("guard", version)
              .header("Export-Package", "com.acme.guard;version=1")
              .source(manual.get(0))
              .source(manual.get(1))
              .writeTo(folder.resolve("guard" + version + ".jar"));
      pack("hr", version)
          .against(guard)
          .source(manual.get(2))
          .writeTo(folder.resolve("hr" + version + ".jar"));
      Path poll = poll(version).writeTo(folder.resolve("poll" + version + ".jar"));
      voter("ann", version, "return \"ann" + version + "\";", poll)
          .writeTo(folder.resolve("ann" + version + ".jar"));
      source(
              version,
              version.equals("1")
                  ? "return new SourceType(\"mine\", \"Mine\", List.of());"
                  : "return null;")
          .writeTo(folder.resolve("source" + version + ".jar"));
    }
    Path poll = folder.resolve("poll1.jar");
    voter("bob", "1", "throw new IllegalStateException(\"no vote\");", poll)
        .writeTo(folder.resolve("bob.jar"));
    voter("copy", "1", "return \"copy\";", poll)
        .source("package poll; public interface Voter { String vote(); }")
        .writeTo(folder.resolve("copy.jar"));
    pack("thief", "1")
        .source(
            """
            package thief;
            @Component public class Thief implements IModule {
              @Reference ExtensionRegistry registry;
              public void active() { registry.register(ExtensionPoint.one("resource", Runnable.class)); }
            }""")
        .writeTo(folder.resolve("thief.jar"));
    doors().writeTo(folder.resolve("doors.jar"));
    return OptionUtils.combine(
        ExamSetup.options(), CoreOptions.frameworkProperty("packs").value(folder.toString()));
  }

  private static PackJar pack(String name, String version) {
    return PackJar.named(name).version(version);
  }

  /** Answers each check with what all voters say, after letting the test hold it up. */
  private static PackJar poll(String version) {
    return pack("poll", version)
        .header("Export-Package", "poll;version=1")
        .source("package poll; public interface Voter { String vote(); }")
        .source(
            """
            package poll;
            @Component public class Poll implements IModule, IResourcePermissionAuthorization {
              static final ExtensionPoint<Voter> POINT = ExtensionPoint.all("test.voter", Voter.class);
              @Reference ExtensionRegistry registry;
              @Reference CatalogTreeModule catalog;
              public void active() {
                registry.register(POINT);
                catalog.getConfig().setResourcePermissionAuthorization(this);
              }
              public Decision authorize(Subject s, Resource r, Permission p) {
                if (System.getProperties().remove("poll.pause") instanceof Runnable pause) pause.run();
                return Decision.allow("poll%s " + registry.callAll(POINT, Voter::vote).stream()
                    .map(o -> o instanceof Outcome.Answered<String> a ? a.value() : ((Outcome.Failed<String>) o).cause())
                    .toList());
              }
            }"""
                .formatted(version));
  }

  private static PackJar voter(String name, String version, String body, Path poll) {
    return pack(name, version)
        .against(poll)
        .source(
            "package %s; @Component public class Vote implements poll.Voter { public String vote() { %s } }"
                .formatted(name, body));
  }

  private static PackJar source(String version, String describe) {
    return pack("source", version)
        .source(
            """
            package source; import dev.gatehouse.api.sync.*;
            @Component public class Mine implements SyncSource {
              public SourceType describe() { %s }
              public void read(Map<String, String> settings, SyncSink sink) {}
            }"""
                .formatted(describe));
  }

  private static PackJar doors() {
    return pack("doors", "1")
        .source(
            """
            package doors;
            @Component public class Doors implements IModule, IAuthentication, IFunctionAuth {
              @Reference UserManagerModule users;
              public void active() {
                users.getConfig().setAuthentication(this);
                users.getConfig().setFunctionAuth(this);
              }
              public AuthenticationResult authenticate(String name, char[] password) {
                return AuthenticationResult.abstain();
              }
              public Decision authorize(Subject subject, String function) { return Decision.deny("Closed"); }
            }""");
  }
}
