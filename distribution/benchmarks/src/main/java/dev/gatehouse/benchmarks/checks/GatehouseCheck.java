package dev.gatehouse.benchmarks.checks;

import dev.gatehouse.api.catalog.CatalogService;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Population.Question;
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

  private Gatehouse host;
  private CatalogService catalog;
  private Question[] questions;
  private int next;

  @Setup
  public void start() {
    host = Gatehouse.at(Path.of(home)).distribution(Path.of(distribution)).start();
    catalog = host.catalog();
    questions = (deep ? Population.DEEP : Population.FLAT).questions(CheckRows.QUESTIONS);
    for (int i = 0; i < questions.length; i++) {
      check();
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
