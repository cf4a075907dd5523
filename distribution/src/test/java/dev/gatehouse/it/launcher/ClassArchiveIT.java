package dev.gatehouse.it.launcher;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import dev.gatehouse.it.HostRule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The class-data archive, which all hosts of one distribution share. */
public class ClassArchiveIT {
  @Rule(order = 0)
  public final TemporaryFolder cache = new TemporaryFolder();

  @Rule(order = 1)
  public final HostRule one = new HostRule().manual();

  @Rule(order = 2)
  public final HostRule other = new HostRule().manual();

  @Test
  public void hostsThatStopTogetherLeaveOneArchiveThatWorksAndNoDraft() throws Exception {
    assumeTrue(
        "This JVM has no base archive",
        Files.exists(Path.of(System.getProperty("java.home"), "lib/server/classes.jsa")));
    Path folder = cache.getRoot().toPath();
    Files.writeString(folder.resolve("classes-1.jsa.draft"), "left by a killed host");
    List<HostRule> hosts = List.of(one, other);
    hosts.forEach(host -> host.env("GATEHOUSE_CACHE", folder.toString()).launch());
    hosts.forEach(HostRule::awaitReady);
    hosts.forEach(host -> host.process().process().destroy());
    hosts.forEach(host -> host.process().finish().expect(0));

    List<Path> archives;
    try (Stream<Path> files = Files.list(folder)) {
      archives = files.filter(file -> file.getFileName().toString().contains(".jsa")).toList();
    }
    assertEquals(archives.toString(), 1, archives.size());
    Path list = Path.of(archives.get(0).toString().replace(".jsa", ".txt"));
    assertTrue(Files.readAllLines(list).contains("com.h2database org.h2.engine.Database"));
    // The classes are preloaded up to a damaged line, which does no harm.
    Files.writeString(list, "cut\ngone Gone\ncom.h2database org.h2.Go", StandardOpenOption.APPEND);

    one.start().admin().get("/me").expect(200);
    List<String> arguments = List.of(one.process().process().info().arguments().orElseThrow());
    assertTrue(
        arguments.toString(), arguments.contains("-XX:SharedArchiveFile=" + archives.get(0)));
  }
}
