package dev.gatehouse.benchmarks.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps each run's measurements, in a folder for each row and a file for each run. */
public final class RunArchive {
  private static final int RUNS = 3;

  private final ObjectMapper json = new ObjectMapper();
  private final Path folder;

  public RunArchive(Path folder) {
    this.folder = folder;
  }

  public void add(String row, List<BenchmarkResult> results) throws IOException {
    Path runs = Files.createDirectories(folder.resolve(row));
    json.writeValue(runs.resolve(Instant.now().toEpochMilli() + ".json").toFile(), results);
  }

  /** The comparisons of the row's last run, each with its results from the last three. */
  public List<RepeatedResult> latest(String row) throws IOException {
    if (!Files.isDirectory(folder.resolve(row))) {
      return List.of();
    }
    List<Path> files;
    try (Stream<Path> all = Files.list(folder.resolve(row))) {
      files = all.sorted(Comparator.reverseOrder()).limit(RUNS).toList();
    }
    Map<List<String>, List<BenchmarkResult>> byComparison = new LinkedHashMap<>();
    for (Path file : files) {
      for (BenchmarkResult result : json.readValue(file.toFile(), BenchmarkResult[].class)) {
        List<String> key = List.of(result.work(), result.peer().name());
        if (file.equals(files.get(0))) {
          byComparison.put(key, new ArrayList<>());
        }
        byComparison.getOrDefault(key, new ArrayList<>()).add(result);
      }
    }
    return byComparison.values().stream().map(RepeatedResult::new).toList();
  }
}
