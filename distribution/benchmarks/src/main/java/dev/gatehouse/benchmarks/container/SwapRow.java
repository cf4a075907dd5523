package dev.gatehouse.benchmarks.container;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.benchmarks.container.bundles.ServiceBundle;
import dev.gatehouse.benchmarks.container.bundles.StrategyPack;
import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleActivator;

/** From dropping a jar into the watched folder until it answers, with calls arriving throughout. */
public final class SwapRow {
  private static final int ROUNDS = 6;
  private static final int KARAF_POLL_MILLIS = 1000;

  private final Rig rig;

  public SwapRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    Contestant ours;
    Path home = rig.home();
    try (RunningGatehouse host = rig.start(home)) {
      Api api = host.asPortal();
      ours = new Contestant("Gatehouse", () -> version(api.check("portal", "ROOT")));
      ours.measure(StrategyPack.class, home.resolve("extensions"));
    }
    Contestant peer;
    Karaf karaf = new Karaf(rig);
    try (ChildProcess process = karaf.launch()) {
      process.awaitReady(karaf::isReady);
      try (Socket socket = karaf.connect()) {
        peer = new Contestant(Karaf.NAME, () -> Karaf.call(socket));
        peer.measure(ServiceBundle.class, karaf.watchedFolder());
      }
    }
    String lost =
        String.format(
            Locale.ROOT,
            "; %,d of %,d calls lost (Karaf: %,d of %,d)",
            ours.lost,
            ours.calls,
            peer.lost,
            peer.calls);
    return List.of(
        new BenchmarkResult(
            "New pack until serving", ours.added, peer.added, 0.15, false, ours.lost, ""),
        new BenchmarkResult(
            "Replaced pack until serving",
            ours.replaced,
            peer.replaced,
            0.15,
            false,
            ours.lost,
            lost));
  }

  private static int version(JsonNode answer) {
    return answer.required("allowed").asBoolean() ? answer.required("reason").asInt() : 0;
  }

  private static final class Contestant {
    private final Callable<Integer> call;
    private final Series added;
    private final Series replaced;
    private int serving;
    private long calls;
    private long lost;

    /** The call returns the version that answered it, or 0 if none did. */
    Contestant(String name, Callable<Integer> call) {
      this.call = call;
      added = new Series(name, "ms");
      replaced = new Series(name, "ms");
    }

    void measure(Class<? extends BundleActivator> activator, Path folder) throws Exception {
      deploy(activator, "warm-up", folder, 0);
      deploy(activator, "warm-up", folder, 0);
      for (int round = 0; round < ROUNDS; round++) {
        // Spread evenly over Karaf's polling interval, so that luck plays no part.
        int pause = KARAF_POLL_MILLIS * (2 * round + 1) / (2 * ROUNDS);
        added.add(deploy(activator, "pack" + round, folder, pause));
        replaced.add(deploy(activator, "pack" + round, folder, pause));
      }
    }

    private double deploy(
        Class<? extends BundleActivator> activator, String name, Path folder, int pauseMillis)
        throws Exception {
      for (long start = System.nanoTime(); Rig.millisSince(start) < pauseMillis; ) {
        callOnce();
      }
      int version = serving + 1;
      long dropped = Bundles.drop(activator, name, version, folder);
      while (serving != version) {
        if (Rig.millisSince(dropped) > 30_000) {
          throw new IllegalStateException(name + " in " + folder + " never began to serve");
        }
        callOnce();
      }
      return Rig.millisSince(dropped);
    }

    /** A call is lost unless the newest version so far, or a newer one, answers it. */
    private void callOnce() throws Exception {
      Thread.sleep(1);
      int version = call.call();
      calls++;
      lost += version < serving ? 1 : 0;
      serving = Math.max(serving, version);
    }
  }
}
