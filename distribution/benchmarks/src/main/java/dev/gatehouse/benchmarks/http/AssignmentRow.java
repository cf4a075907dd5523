package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import java.io.IOException;
import java.util.List;
import java.util.Random;

/** From sending a role assignment until a check shows it, on two hosts that take turns. */
public final class AssignmentRow {
  private static final int WARM_UP = 500;
  private static final int ROUNDS = 400;

  private final Rig rig;
  private final Random random = new Random(1);

  public AssignmentRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    Series large = new Series("Gatehouse", "ms");
    Series small = new Series("1,000 users", "ms");
    try (RunningGatehouse largeHost = rig.start(rig.home(Population.FLAT));
        RunningGatehouse smallHost = rig.start(rig.home(Population.SMALL))) {
      Api largeApi = largeHost.asAdmin();
      Api smallApi = smallHost.asAdmin();
      for (int round = 0; round < WARM_UP + ROUNDS; round++) {
        double largeMillis = assign(largeApi, Population.FLAT, round);
        double smallMillis = assign(smallApi, Population.SMALL, round);
        if (round >= WARM_UP) {
          large.add(largeMillis);
          small.add(smallMillis);
        }
      }
    }
    return List.of(
        BenchmarkResult.atMost(2, "Role assignment until visible, 100,000 users", large, small));
  }

  private double assign(Api api, Population population, int round) throws IOException {
    // A prime stride reaches all over the directory, and no user twice.
    int number = round * 7919 % population.users();
    int held = population.roleOf(number);
    int added = population.strangerTo(held, random);
    String user = Population.user(number);
    String folder = Population.folderOf(added);
    ask(api, new Population.Question(user, folder, false));
    long start = System.nanoTime();
    api.send(
        "PUT", "/users/" + user + "/roles", List.of(Population.role(held), Population.role(added)));
    ask(api, new Population.Question(user, folder, true));
    return Rig.millisSince(start);
  }

  private static void ask(Api api, Population.Question question) throws IOException {
    question.verify(
        api.check(question.userId(), question.resourceId()).required("allowed").asBoolean());
  }
}
