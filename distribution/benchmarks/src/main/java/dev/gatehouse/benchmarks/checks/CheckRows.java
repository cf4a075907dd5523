package dev.gatehouse.benchmarks.checks;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.PackJars;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Rig;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** The time of one check. The contestants take turns, each in a new JVM with the same flags. */
public final class CheckRows {
  /** So many that the processor's caches cannot hold what they touch. A power of two. */
  static final int QUESTIONS = 1 << 20;

  private static final int FORKS = 2;
  private static final int ITERATIONS = 5;

  private final Rig rig;

  /** Measured once for both rows. */
  private final Series flat = new Series("the built-in rules", "ns");

  public CheckRows(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> againstPeers() throws Exception {
    Series pack = new Series("Gatehouse", "ns");
    Series shiro = new Series("Shiro 3.0.0", "ns");
    Series casbin = new Series("jCasbin 1.99.0", "ns");
    for (int i = 0; i < FORKS; i++) {
      fork(gatehouse(Population.FLAT), flat);
      fork(throughPack(), pack);
      fork(options(ShiroCheck.class), shiro);
    }
    // It is a thousand times slower, so one JVM tells enough.
    fork(options(CasbinCheck.class), casbin);
    String work = "Check in process, 100,000 users";
    String packWork = "Check in process, through a pack that never blocks";
    return List.of(
        BenchmarkResult.atMost(0.5, work, flat, shiro),
        BenchmarkResult.atMost(0.001, work, flat, casbin),
        BenchmarkResult.atMost(1.3, packWork, pack, flat),
        BenchmarkResult.atMost(1, packWork, pack, shiro));
  }

  public List<BenchmarkResult> deepAgainstFlat() throws Exception {
    Series deep = new Series("Gatehouse", "ns");
    // Loading it takes far longer than measuring, so it gets one JVM for twice as long.
    fork(gatehouse(Population.DEEP).measurementIterations(FORKS * ITERATIONS), deep);
    while (flat.values().size() < FORKS * ITERATIONS) {
      fork(gatehouse(Population.FLAT), flat);
    }
    Series peer = new Series("the flat case", flat.unit(), flat.values());
    return List.of(
        BenchmarkResult.atMost(3, "Check 8 deep, 1,000,000 resources, 1 GB heap", deep, peer));
  }

  private ChainedOptionsBuilder throughPack() throws Exception {
    return gatehouse(Population.FLAT)
        .param("pack", PackJars.strategies(rig.newFolder()).toString());
  }

  private ChainedOptionsBuilder gatehouse(Population population) throws Exception {
    return options(GatehouseCheck.class)
        .param("distribution", rig.distribution().toString())
        .param("home", rig.home(population).toString())
        .param("deep", Boolean.toString(population.deep()));
  }

  private ChainedOptionsBuilder options(Class<?> benchmark) throws IOException {
    return new OptionsBuilder()
        .include(benchmark.getName())
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .jvmArgs("-Xms1000000000", "-Xmx1000000000", "-XX:+UseSerialGC")
        .warmupIterations(8)
        .warmupTime(TimeValue.milliseconds(500))
        .measurementIterations(ITERATIONS)
        .measurementTime(TimeValue.milliseconds(500))
        .shouldFailOnError(true)
        .output(rig.newFolder().resolve("jmh.log").toString());
  }

  private static void fork(ChainedOptionsBuilder options, Series series) throws RunnerException {
    for (IterationResult iteration :
        new Runner(options.build()).runSingle().getAggregatedResult().getIterationResults()) {
      series.add(iteration.getPrimaryResult().getScore());
    }
  }
}
