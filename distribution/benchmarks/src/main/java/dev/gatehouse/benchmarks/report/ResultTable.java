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

  public static String of(List<BenchmarkResult> results) throws IOException {
    StringBuilder text = new StringBuilder();
    text.append("| Work | Gatehouse | Compared with | Ratio | Target | |\n");
    text.append("|---|---|---|---|---|---|\n");
    for (BenchmarkResult row : results) {
      text.append(
          "| %s | %s (%s) | %s: %s (%s) | %s | %s | %s |\n"
              .formatted(
                  row.work(),
                  row.ours().figure(),
                  row.ours().spread(),
                  row.peer().name(),
                  row.peer().figure(),
                  row.peer().spread(),
                  row.ratioText(),
                  row.targetText(),
                  row.met() ? "met" : "**missed**"));
    }
    return text.append('\n').append(machine()).append('\n').toString();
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
