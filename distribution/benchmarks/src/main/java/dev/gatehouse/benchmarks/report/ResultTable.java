package dev.gatehouse.benchmarks.report;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The results in Markdown, with the machine that they come from. */
public final class ResultTable {
  private ResultTable() {}

  public static String of(List<RepeatedResult> results) throws IOException {
    StringBuilder text = new StringBuilder();
    text.append("| Work | Gatehouse | Compared with | Ratio | Target | Runs | |\n");
    text.append("|---|---|---|---|---|---|---|\n");
    results.forEach(row -> text.append(line(row)));
    return text.append('\n').append(machine()).append('\n').toString();
  }

  public static String line(RepeatedResult row) {
    BenchmarkResult typical = row.typical();
    return "| %s | %s | %s: %s | %s | %s | %d | %s |\n"
        .formatted(
            typical.work() + typical.remark(),
            row.figure(BenchmarkResult::ours),
            typical.peer().name(),
            row.figure(BenchmarkResult::peer),
            row.ratio(),
            typical.targetText(),
            row.runs().size(),
            row.verdict());
  }

  private static String machine() throws IOException {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    Path cpuInfo = Path.of("/proc/cpuinfo");
    String processor =
        (Files.exists(cpuInfo) ? Files.readAllLines(cpuInfo) : List.<String>of())
            .stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(system.getArch());
    return "%d cores (%s), %d GiB, %s, Java %s."
        .formatted(
            system.getAvailableProcessors(),
            processor,
            Math.round(system.getTotalMemorySize() / (double) (1 << 30)),
            system.getName(),
            System.getProperty("java.version"));
  }
}
