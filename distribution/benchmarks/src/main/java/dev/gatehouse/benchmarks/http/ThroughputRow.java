package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.PackJars;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Population.Question;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import dev.gatehouse.benchmarks.rig.pack.NeverBlockingStrategy;
import dev.gatehouse.benchmarks.rig.pack.OrdinaryStrategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Answers a second over HTTP. One host serves in all the ways, in turns with its peers. */
public final class ThroughputRow {
  private static final Duration TURN = Duration.ofSeconds(1);
  private static final int WARM_UP_ROUNDS = 6;
  private static final int ROUNDS = 7;
  private static final String BUILT_IN = "built-in";

  /** One way of asking, and the strategy that the host has meanwhile. */
  private record Contestant(String strategy, LoadGenerator load, Series rates) {}

  private final Rig rig;
  private final List<Question> questions = List.of(Population.FLAT.questions(1 << 17));
  private final List<Contestant> contestants = new ArrayList<>();

  public ThroughputRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    int jettyPort = Rig.freePort();
    int cerbosPort = Rig.freePort();
    String program = System.getenv().getOrDefault(Cerbos.VARIABLE, "");
    try (RunningGatehouse host = rig.start(rig.home(Population.FLAT));
        ChildProcess jetty = rig.java(BareJetty.class, Integer.toString(jettyPort));
        ChildProcess cerbos = program.isEmpty() ? null : Cerbos.start(rig, program, cerbosPort)) {
      jetty.awaitReady(new Api(jettyPort, "")::isReady);
      Api admin = host.asAdmin();
      Path authzen = rig.distribution().resolve("samples/authzen-server.jar");
      for (Path pack : List.of(PackJars.strategies(rig.newFolder()), authzen)) {
        admin.send("POST", "/extensions", Files.readAllBytes(pack));
      }
      String token = host.asPortal().token();
      List<BenchmarkResult> results = new ArrayList<>(checks(host.port(), jettyPort, token));
      results.add(gateway(host, token));
      if (cerbos == null) {
        System.err.println("AuthZEN is left out, because " + Cerbos.VARIABLE + " is not set.");
      } else {
        results.add(authzen(host.port(), cerbosPort, token));
      }
      takeTurns(admin);
      return results;
    }
  }

  private List<BenchmarkResult> checks(int port, int jettyPort, String token) {
    List<Exchange> checks = each(question -> Exchange.check(token, question));
    List<Exchange> fixed = checks.stream().map(one -> one.expecting("A fixed reply")).toList();
    Series bare = enter("bare Jetty", BUILT_IN, jettyPort, fixed);
    Series builtIn = enter("the built-in rules", BUILT_IN, port, checks);
    Series quick = enter("Gatehouse", NeverBlockingStrategy.class.getName(), port, checks);
    Series ordinary = enter("Gatehouse", OrdinaryStrategy.class.getName(), port, checks);
    return List.of(
        BenchmarkResult.atLeast(0.8, "Checks over HTTP, 100,000 users", builtIn, bare),
        BenchmarkResult.atLeast(
            0.95, "Checks over HTTP, through a pack that never blocks", quick, builtIn),
        BenchmarkResult.atLeast(
            0.8, "Checks over HTTP, through an ordinary pack", ordinary, builtIn));
  }

  private BenchmarkResult gateway(RunningGatehouse host, String token) throws IOException {
    GatewayUsers users = GatewayUsers.logIn(host);
    List<Exchange> checks =
        users.questions().stream().map(question -> Exchange.check(token, question)).toList();
    return BenchmarkResult.atLeast(
        0.9,
        "The gateway's verify",
        enter("Gatehouse", BUILT_IN, host.port(), users.visits()),
        enter("the same POST /checks", BUILT_IN, host.port(), checks));
  }

  private BenchmarkResult authzen(int port, int cerbosPort, String token) {
    return BenchmarkResult.atLeast(
        10,
        "AuthZEN evaluations",
        enter("Gatehouse", BUILT_IN, port, each(one -> Exchange.evaluation(token, one, false))),
        enter(Cerbos.NAME, BUILT_IN, cerbosPort, each(one -> Exchange.evaluation("-", one, true))));
  }

  private List<Exchange> each(Function<Question, Exchange> exchange) {
    return questions.stream().map(exchange).toList();
  }

  /** Returns the series that {@link #takeTurns} fills. */
  private Series enter(String name, String strategy, int port, List<Exchange> exchanges) {
    Series rates = new Series(name, "a second");
    contestants.add(new Contestant(strategy, new LoadGenerator(port, exchanges), rates));
    return rates;
  }

  private void takeTurns(Api admin) throws IOException {
    String inForce = BUILT_IN;
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (Contestant contestant : contestants) {
        if (!contestant.strategy().equals(inForce)) {
          inForce = contestant.strategy();
          choose(admin, inForce);
        }
        double rate = contestant.load().answersPerSecond(TURN);
        if (round >= 0) {
          contestant.rates().add(rate);
        }
      }
    }
  }

  /** Both packs abstain on what is measured, so another question shows who answers. */
  private static void choose(Api admin, String strategy) throws IOException {
    admin.send("PUT", "/strategies/resource", Map.of("className", strategy));
    Map<String, String> check =
        Map.of("userId", "portal", "resourceId", "ROOT", "permission", "WRITE");
    String decidedBy = admin.send("POST", "/checks", check).required("decidedBy").asText();
    if (!decidedBy.equals(strategy)) {
      throw new IllegalStateException(decidedBy + " answers in place of " + strategy);
    }
  }
}
