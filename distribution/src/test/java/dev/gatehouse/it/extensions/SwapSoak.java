package dev.gatehouse.it.extensions;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.Run;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/**
 * Swaps a PostgreSQL and HikariCP pack 500 times under traffic. It runs only when named: {@code mvn
 * verify -Dit.test=SwapSoak}, on Linux, with {@code GATEHOUSE_TEST_POSTGRESQL_URL} set.
 */
public class SwapSoak {
  private static final LibraryPack PACK = LibraryPack.JDBC;
  private static final int SWAPS = Integer.getInteger("soak.swaps", 500);
  private static final int WARM_UP = SWAPS / 10;

  @Rule public final HostRule host = new HostRule();
  @Rule public final TemporaryFolder project = new TemporaryFolder();

  private final Stage stage = new Stage(host);

  private record Footprint(long metaspaceKb, long threads, long openFiles) {}

  @Test
  public void memoryThreadsAndFilesEndFlat() throws Exception {
    Path folder = project.getRoot().toPath();
    try (TestDatabase database = TestDatabases.POSTGRESQL.create()) {
      LibraryPack.build(folder, List.of(PACK));
      List<Path> jars = List.of(PACK.edition(folder, 0), PACK.edition(folder, 1));
      Map<String, String> settings =
          Map.of("url", database.url(), "user", database.user(), "password", database.password());
      stage.seed().api().patch("/extensions/jdbc/settings", Map.of("set", settings)).ok();
      stage.upload(jars.get(0)).expect(201);
      Footprint early = swap(jars, 1, WARM_UP);
      Footprint late = swap(jars, WARM_UP + 1, SWAPS);
      String figures =
          "After %d swaps: %s%nAfter %d swaps: %s".formatted(WARM_UP, early, SWAPS, late);
      System.out.println(figures);
      // Each version that stays takes over a megabyte, and at least one thread.
      assertTrue(figures, late.metaspaceKb() < early.metaspaceKb() + 5000);
      assertTrue(figures, late.threads() < early.threads() + 10);
      assertTrue(figures, late.openFiles() < early.openFiles() + 10);
    }
  }

  private Footprint swap(List<Path> jars, int first, int last) throws InterruptedException {
    try (Traffic traffic = new Traffic().ask(1, stage::answer)) {
      for (int swap = first; swap <= last; swap++) {
        stage.upload(jars.get(swap % 2)).expect(201);
        assertEquals(PACK.answer(swap % 2), stage.answer());
      }
      traffic.assertHeardOnly(PACK.answer(0), PACK.answer(1));
    }
    stage.awaitCollected(PACK.packName());
    String pid = Long.toString(host.process().process().pid());
    jcmd(pid, "GC.run");
    String counters = jcmd(pid, "PerfCounter.print");
    return new Footprint(
        counter(counters, "sun.gc.metaspace.used") >> 10,
        counter(counters, "java.threads.live"),
        Objects.requireNonNull(new File("/proc/" + pid + "/fd").list()).length);
  }

  private static String jcmd(String pid, String command) {
    String jcmd = System.getProperty("java.home") + "/bin/jcmd";
    return Run.start(new ProcessBuilder(jcmd, pid, command)).finish().expect(0).out();
  }

  private static long counter(String counters, String name) {
    return counters
        .lines()
        .filter(line -> line.startsWith(name + "="))
        .mapToLong(line -> Long.parseLong(line.substring(name.length() + 1)))
        .findFirst()
        .orElseThrow();
  }
}
