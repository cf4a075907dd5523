package dev.gatehouse.benchmarks;

import dev.gatehouse.benchmarks.checks.CheckRows;
import dev.gatehouse.benchmarks.container.StartRow;
import dev.gatehouse.benchmarks.container.SwapRow;
import dev.gatehouse.benchmarks.http.AssignmentRow;
import dev.gatehouse.benchmarks.http.ScimRow;
import dev.gatehouse.benchmarks.http.ThroughputRow;
import dev.gatehouse.benchmarks.imports.ImportRow;
import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Chart;
import dev.gatehouse.benchmarks.report.ResultTable;
import dev.gatehouse.benchmarks.rig.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the rows that are named, or all, from the project's root folder. */
public final class Benchmarks {
  private interface Benchmark {
    List<BenchmarkResult> run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Path target = Path.of("distribution/benchmarks/target").toAbsolutePath();
    Rig rig = new Rig(Path.of("distribution/target/gatehouse").toAbsolutePath(), target);
    Map<String, Benchmark> rows = new LinkedHashMap<>();
    rows.put("check", new CheckRows(rig)::againstPeers);
    rows.put("deep", new CheckRows(rig)::deepAgainstFlat);
    rows.put("assign", new AssignmentRow(rig)::run);
    rows.put("http", new ThroughputRow(rig)::run);
    rows.put("scim", new ScimRow(rig)::run);
    rows.put("swap", new SwapRow(rig)::run);
    rows.put("start", new StartRow(rig)::run);
    rows.put("import", new ImportRow(rig)::run);
    List<String> chosen = args.length == 0 ? List.copyOf(rows.keySet()) : List.of(args);
    if (!rows.keySet().containsAll(chosen)) {
      System.err.println("Name any of the rows " + rows.keySet() + ", or none to run them all.");
      System.exit(2);
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));

    rig.clear();
    List<BenchmarkResult> results = new ArrayList<>();
    for (String name : chosen) {
      System.err.print("Measuring " + name + " ... ");
      long start = System.nanoTime();
      results.addAll(Objects.requireNonNull(rows.get(name)).run());
      System.err.printf("%.0f s%n", Rig.millisSince(start) / 1000);
    }
    rig.clear();

    String table = ResultTable.of(results);
    Files.writeString(target.resolve("performance.md"), table);
    Files.writeString(target.resolve("performance.svg"), Chart.of(results));
    System.out.println(table);
    System.err.println("Wrote performance.md and performance.svg in " + target);
  }
}
