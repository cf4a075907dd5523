package dev.gatehouse.it.faults;

import static dev.gatehouse.it.HostRule.eventually;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.SlowSuite;
import dev.gatehouse.it.cluster.Hosts;
import java.util.concurrent.atomic.LongAccumulator;
import org.junit.BeforeClass;
import org.junit.ClassRule;

/** Kills on the embedded H2. */
public class EmbeddedCrashIT extends CrashCases {
  @ClassRule public static final HostRule HOST = new HostRule().manual();

  public EmbeddedCrashIT() {
    super(HOST);
  }

  /** Even the first start is killed, while it creates the tables. */
  @BeforeClass
  public static void start() {
    SlowSuite.assumeWanted();
    HOST.launch();
    eventually().until(() -> databaseSize() > 30_000);
    HOST.kill();
    Hosts.seed(HOST.start().admin());
  }

  @Override
  void killWhileWriting(Runnable startImport) {
    // Compacting may shrink the file before the import makes it grow.
    LongAccumulator smallest = new LongAccumulator(Math::min, databaseSize());
    startImport.run();
    eventually()
        .until(
            () -> {
              smallest.accumulate(databaseSize());
              return databaseSize() > smallest.get() + 1_000_000;
            });
    host.kill();
  }

  private static long databaseSize() {
    return HOST.home().resolve("data/gatehouse.mv.db").toFile().length();
  }
}
