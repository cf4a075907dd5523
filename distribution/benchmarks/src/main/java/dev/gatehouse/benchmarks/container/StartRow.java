package dev.gatehouse.benchmarks.container;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import java.nio.file.Path;
import java.util.List;

/** From the launch of the start script to the first answer, in homes that have run before. */
public final class StartRow {
  private static final int ROUNDS = 5;
  private static final long SETTLE_MILLIS = 1500;

  private final Rig rig;

  public StartRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    Series ourTime = new Series("Gatehouse", "ms");
    Series ourMemory = new Series("Gatehouse", "MiB");
    Series karafTime = new Series(Karaf.NAME, "ms");
    Series karafMemory = new Series(Karaf.NAME, "MiB");
    Path home = rig.home();
    Karaf karaf = new Karaf(rig);
    try (ChildProcess first = karaf.launch()) {
      first.awaitReady(karaf::isReady);
      Thread.sleep(SETTLE_MILLIS);
    }
    for (int round = 0; round < ROUNDS; round++) {
      try (RunningGatehouse host = rig.start(home)) {
        ourTime.add(host.startMillis());
        Thread.sleep(SETTLE_MILLIS);
        ourMemory.add(host.process().residentMebibytes());
        new Population.Question("admin", "ROOT", true)
            .verify(host.asAdmin().check("admin", "ROOT").required("allowed").asBoolean());
      }
      try (ChildProcess process = karaf.launch()) {
        karafTime.add(process.awaitReady(karaf::isReady));
        Thread.sleep(SETTLE_MILLIS);
        karafMemory.add(process.residentMebibytes());
      }
    }
    return List.of(
        BenchmarkResult.atMost(0.5, "Second start until ready", ourTime, karafTime),
        BenchmarkResult.atMost(0.5, "Resident memory after it", ourMemory, karafMemory));
  }
}
