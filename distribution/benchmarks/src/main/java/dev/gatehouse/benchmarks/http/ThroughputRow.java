package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Population.Question;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Checks a second over HTTP. Both servers get the same requests, in turns. */
public final class ThroughputRow {
  private static final Duration WARM_UP = Duration.ofSeconds(20);
  private static final Duration TURN = Duration.ofSeconds(2);
  private static final int ROUNDS = 7;

  private final Rig rig;

  public ThroughputRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    Series ours = new Series("Gatehouse", "a second");
    Series bare = new Series("bare Jetty", "a second");
    Question[] questions = Population.FLAT.questions(1 << 18);
    Question[] allAllowed =
        Stream.of(questions)
            .map(question -> new Question(question.userId(), question.resourceId(), true))
            .toArray(Question[]::new);
    int port = Rig.freePort();
    try (RunningGatehouse host = rig.start(rig.home(Population.FLAT));
        ChildProcess jetty = rig.java(BareJetty.class, Integer.toString(port))) {
      jetty.awaitReady(new Api(port, "")::isReady);
      String token = host.asPortal().token();
      LoadGenerator onOurs = new LoadGenerator(host.port(), token, questions);
      LoadGenerator onBare = new LoadGenerator(port, token, allAllowed);
      onOurs.answersPerSecond(WARM_UP);
      onBare.answersPerSecond(WARM_UP);
      for (int round = 0; round < ROUNDS; round++) {
        ours.add(onOurs.answersPerSecond(TURN));
        bare.add(onBare.answersPerSecond(TURN));
      }
    }
    return List.of(BenchmarkResult.atLeast(0.7, "Checks over HTTP, 100,000 users", ours, bare));
  }
}
