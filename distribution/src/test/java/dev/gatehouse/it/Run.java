package dev.gatehouse.it;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A child process whose output is kept in files, so that it never blocks on a pipe. */
public final class Run {
  /** Generous, as the machine may be busy. */
  public static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;

  /** How a process ended. */
  public record Result(int exit, String out, String err) {
    /** Asserts the exit code. */
    public Result expect(int expected) {
      assertEquals(out + err, expected, exit);
      return this;
    }

    public JsonNode json() {
      return Api.parse(out);
    }
  }

  private Run(ProcessBuilder builder) throws IOException {
    out = Files.createTempFile("gatehouse", ".out");
    err = Files.createTempFile("gatehouse", ".err");
    out.toFile().deleteOnExit();
    err.toFile().deleteOnExit();
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  public static Run start(ProcessBuilder builder) {
    try {
      return new Run(builder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Process process() {
    return process;
  }

  /** Types the text into the process's standard input. */
  public Run input(String text) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Standard output so far. */
  public String out() {
    return read(out);
  }

  /** Standard error so far. */
  public String err() {
    return read(err);
  }

  /** Waits for the end. */
  public Result finish() {
    try {
      process.getOutputStream().close();
      if (!process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
        process.destroyForcibly();
        throw new AssertionError("The process did not end:\n" + out() + err());
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
    return new Result(process.exitValue(), out(), err());
  }

  static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
