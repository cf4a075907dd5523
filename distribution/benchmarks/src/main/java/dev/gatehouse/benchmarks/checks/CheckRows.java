package dev.gatehouse.benchmarks.checks;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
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

  private final Rig rig;

  public CheckRows(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> againstPeers() throws Exception {
    Series ours = new Series("Gatehouse", "ns");
    Series shiro = new Series("Shiro 3.0.0", "ns");
    Series casbin = new Series("jCasbin 1.99.0", "ns");
    for (int i = 0; i < FORKS; i++) {
      fork(gatehouse(Population.FLAT), ours);
      fork(options(ShiroCheck.class), shiro);
      fork(options(CasbinCheck.class).warmupIterations(6), casbin);
    }
    String work = "Check in process, 100,000 users";
    return List.of(
        BenchmarkResult.atMost(0.5, work, ours, shiro),
        BenchmarkResult.atMost(0.001, work, ours, casbin));
  }

  public List<BenchmarkResult> deepAgainstFlat() throws Exception {
    Series deep = new Series("Gatehouse", "ns");
    Series flat = new Series("the flat case", "ns");
    for (int i = 0; i < FORKS; i++) {
      fork(gatehouse(Population.DEEP), deep);
      fork(gatehouse(Population.FLAT), flat);
    }
    return List.of(
        BenchmarkResult.atMost(3, "Check 8 deep, 1,000,000 resources, 1 GB heap", deep, flat));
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
        .warmupIterations(3)
        .warmupTime(TimeValue.milliseconds(500))
        .measurementIterations(5)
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
