package dev.gatehouse.benchmarks;

import dev.gatehouse.benchmarks.checks.CheckRows;
import dev.gatehouse.benchmarks.container.StartRow;
import dev.gatehouse.benchmarks.container.SwapRow;
import dev.gatehouse.benchmarks.http.AssignmentRow;
import dev.gatehouse.benchmarks.http.ScimRow;
import dev.gatehouse.benchmarks.http.ThroughputRow;
import dev.gatehouse.benchmarks.imports.ImportRow;
import dev.gatehouse.benchmarks.million.MillionRows;
import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Chart;
import dev.gatehouse.benchmarks.report.RepeatedResult;
import dev.gatehouse.benchmarks.report.ResultTable;
import dev.gatehouse.benchmarks.report.RunArchive;
import dev.gatehouse.benchmarks.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Runs the rows that are named, or the usual ones, from the project's root folder. Then it reports
 * the last three runs of every row; with the argument {@code report}, it does only that.
 */
public final class Benchmarks {
  private interface Benchmark {
    List<BenchmarkResult> run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Path target = Path.of("distribution/benchmarks/target").toAbsolutePath();
    Rig rig = new Rig(Path.of("distribution/target/gatehouse").toAbsolutePath(), target);
    Map<String, Benchmark> rows = new LinkedHashMap<>();
    CheckRows checks = new CheckRows(rig);
    rows.put("check", checks::againstPeers);
    rows.put("deep", checks::deepAgainstFlat);
    rows.put("assign", new AssignmentRow(rig)::run);
    rows.put("http", new ThroughputRow(rig)::run);
    rows.put("scim", new ScimRow(rig)::run);
    rows.put("swap", new SwapRow(rig)::run);
    rows.put("start", new StartRow(rig)::run);
    rows.put("import", new ImportRow(rig)::run);
    List<String> chosen = new ArrayList<>(args.length == 0 ? rows.keySet() : List.of(args));
    chosen.remove("report");
    // It needs a PostgreSQL server, which its script installs, so it runs only when it is named.
    rows.put("million", new MillionRows(rig)::run);
    if (!rows.keySet().containsAll(chosen)) {
      System.err.println(
          "Name any of the rows " + rows.keySet() + ", none for the usual ones, or report.");
      System.exit(2);
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));

    rig.clear();
    RunArchive archive = new RunArchive(target.resolve("runs"));
    for (String name : chosen) {
      System.err.println("Measuring " + name + " ...");
      long start = System.nanoTime();
      List<BenchmarkResult> results = Objects.requireNonNull(rows.get(name)).run();
      archive.add(name, results);
      results.forEach(one -> System.out.print(ResultTable.line(new RepeatedResult(List.of(one)))));
      System.err.printf("That took %.0f s.%n", Rig.millisSince(start) / 1000);
    }
    rig.clear();
    report(archive, rows.keySet(), target);
  }

  private static void report(RunArchive archive, Collection<String> rows, Path target)
      throws IOException {
    List<RepeatedResult> results = new ArrayList<>();
    for (String row : rows) {
      results.addAll(archive.latest(row));
    }
    String table = ResultTable.of(results);
    Files.writeString(target.resolve("performance.md"), table);
    Files.writeString(target.resolve("performance.svg"), Chart.of(results));
    System.out.println("\n" + table);
    System.err.println("Wrote performance.md and performance.svg in " + target);
  }
}
