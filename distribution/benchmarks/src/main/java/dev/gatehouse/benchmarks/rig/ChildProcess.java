package dev.gatehouse.benchmarks.rig;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process that the benchmarks started. */
public final class ChildProcess implements AutoCloseable {
  private static final long TIMEOUT_SECONDS = 120;

  private final long started = System.nanoTime();
  private final Process process;
  private final Path output;

  public ChildProcess(List<String> command, Map<String, String> variables, Path output)
      throws IOException {
    this.output = output;
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    // The caller's own settings could change the flags, or even name a real database.
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("GATEHOUSE_.*|KARAF_.*|.*JAVA_.*"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(variables);
    process = builder.start();
  }

  /** Asks until the server listens and says yes, and returns the milliseconds since its launch. */
  public double awaitReady(Callable<Boolean> ready) throws Exception {
    while (!answers(ready)) {
      if (!process.isAlive() || Rig.millisSince(started) > TIMEOUT_SECONDS * 1000) {
        process.destroyForcibly();
        throw new IllegalStateException("A server did not become ready; see " + output);
      }
      Thread.sleep(10);
    }
    return Rig.millisSince(started);
  }

  private static boolean answers(Callable<Boolean> ready) throws Exception {
    try {
      return ready.call();
    } catch (ConnectException notListeningYet) {
      return false;
    }
  }

  /** Waits for a successful end, and returns the last line printed. */
  public String result() throws IOException, InterruptedException {
    if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
      throw new IllegalStateException("A process failed; see " + output);
    }
    List<String> lines = Files.readAllLines(output);
    return lines.get(lines.size() - 1);
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public double residentMebibytes() throws IOException {
    Process ps = new ProcessBuilder("ps", "-o", "rss=", "-p", Long.toString(process.pid())).start();
    try (InputStream in = ps.getInputStream()) {
      return Long.parseLong(new String(in.readAllBytes(), StandardCharsets.UTF_8).strip()) / 1024.0;
    }
  }

  @Override
  public void close() throws InterruptedException {
    process.destroy();
    if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly();
      throw new IllegalStateException("A process did not stop; see " + output);
    }
  }
}
