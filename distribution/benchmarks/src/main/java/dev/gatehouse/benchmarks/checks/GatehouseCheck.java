package dev.gatehouse.benchmarks.checks;

import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Population.Question;
import dev.gatehouse.benchmarks.rig.pack.NeverBlockingStrategy;
import dev.gatehouse.embed.Gatehouse;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** {@link CatalogService#check}, as an embedding application calls it. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GatehouseCheck {
  @Param("")
  public String distribution;

  @Param("")
  public String home;

  @Param("false")
  public boolean deep;

  /** The jar of the strategy that never blocks, or empty for the built-in rules. */
  @Param("")
  public String pack;

  private Gatehouse host;
  private CatalogService catalog;
  private Question[] questions;
  private int next;

  @Setup
  public void start() {
    host = Gatehouse.at(Path.of(home)).distribution(Path.of(distribution)).start();
    catalog = host.catalog();
    if (!pack.isEmpty()) {
      chooseStrategy();
    }
    questions = (deep ? Population.DEEP : Population.FLAT).questions(CheckRows.QUESTIONS);
    for (int i = 0; i < questions.length; i++) {
      check();
    }
  }

  private void chooseStrategy() {
    host.deploy(Path.of(pack));
    host.choose("resource", NeverBlockingStrategy.class.getName());
    String thread = catalog.check("admin", "ROOT", Permission.WRITE).reason();
    if (!thread.equals(Thread.currentThread().getName())) {
      throw new IllegalStateException("The strategy did not answer on this thread: " + thread);
    }
  }

  @Benchmark
  public boolean check() {
    Question question = questions[next++ & (CheckRows.QUESTIONS - 1)];
    return question.verify(
        catalog.check(question.userId(), question.resourceId(), Permission.READ).allowed());
  }

  @TearDown
  public void stop() {
    host.close();
  }
}
