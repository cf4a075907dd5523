package dev.gatehouse.launcher.run;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.embed.Gatehouse;
import dev.gatehouse.embed.GatehouseBuilder;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.NodeSettings;
import dev.gatehouse.host.Settings;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.Output;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.Installation;
import dev.gatehouse.launcher.log.HostLog;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life of the process that serves: from taking the home to the last stop. */
public final class HostProcess {
  /** Longer than draining requests and stopping packs should take; shorter than systemd waits. */
  private static final Duration STOP_MARGIN = Duration.ofSeconds(60);

  private final RunOptions options;
  private final Output out;
  private final CountDownLatch stopWanted = new CountDownLatch(1);
  private volatile Duration stopLimit = STOP_MARGIN;

  public HostProcess(RunOptions options, Output out) {
    this.options = options;
    this.out = out;
  }

  /**
   * Returns once the host has stopped. The caller must then halt the JVM, which a signal may have
   * begun to end.
   */
  public Exit run() {
    Thread main = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> awaitStop(main), "gatehouse-stop"));
    try {
      serve(Home.at(options.home()));
      return Exit.OK;
    } catch (IOException e) {
      return failed(CommandFailure.of(e));
    } catch (CommandFailure e) {
      return failed(e);
    } catch (GatehouseException e) {
      return failed(new CommandFailure(Exit.FAILED, String.valueOf(e.getMessage())));
    } catch (InterruptedException | RuntimeException | LinkageError e) {
      LoggerFactory.getLogger(HostLog.FILE_ONLY).error("The host failed", e);
      return failed(new CommandFailure(Exit.FAILED, "The host failed: " + e));
    }
  }

  private void serve(Home home) throws IOException, InterruptedException {
    if (options.port() != null && (options.port() < 0 || options.port() > 65535)) {
      throw new CommandFailure(Exit.USAGE, "--port must be from 0 to 65535, not " + options.port());
    }
    DaemonThreads.create("gatehouse-warm-up", HostProcess::warmUp).start();
    Logger log = LoggerFactory.getLogger(HostProcess.class);
    try (Gatehouse gatehouse = builder(home).beforeStart(() -> prepare(home, log)).start()) {
      if (!stopIsWanted()) {
        announce(home, gatehouse.url().toString());
      }
      while (!stopWanted.await(1, TimeUnit.SECONDS)) {
        if (!gatehouse.isRunning()) {
          throw new CommandFailure(
              Exit.FAILED, "The OSGi framework was stopped from within, perhaps by a pack");
        }
      }
      log.info("Stopping");
      // Closed first, so that a successor need not wait for the archive.
      gatehouse.close();
      ClassArchive.saveIfWanted();
    } catch (GatehouseException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      if (e.code() != ErrorCode.CANCELLED) {
        throw e;
      }
    }
    log.info("Stopped");
  }

  /** Jetty will ask for these, and another core can make them while the store opens. */
  @SuppressWarnings("ReturnValueIgnored")
  private static void warmUp() {
    ManagementFactory.getPlatformMBeanServer();
    Locale.getAvailableLocales();
  }

  private GatehouseBuilder builder(Home home) {
    Path distribution = Installation.current().root();
    GatehouseBuilder builder =
        Gatehouse.at(home.root())
            .distribution(distribution)
            .http()
            .giveUpWhen(this::stopIsWanted)
            .frameworkProperty("gatehouse.install", distribution.toString())
            // This process is ours, so packs may register URL handlers in it.
            .frameworkProperty("felix.service.urlhandlers", "true");
    if (options.port() != null) {
      builder.http(options.port());
    }
    if (options.safe()) {
      builder.setting("extensions.safe-start", "true");
    }
    return options.demo() ? builder.demo() : builder;
  }

  private void prepare(Home home, Logger log) {
    try {
      Settings settings = home.settings();
      HostLog.open(home.logs(), settings);
      stopLimit = STOP_MARGIN.plus(settings.get(NodeSettings.DRAIN_TIMEOUT));
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, e) -> log.error("The thread {} ended with an error", thread.getName(), e));
      log.info(
          "Starting Gatehouse {} on Java {} in {}",
          Installation.version(),
          Runtime.version(),
          home.root());
    } catch (IOException e) {
      throw CommandFailure.of(e);
    }
  }

  private void announce(Home home, String url) {
    if (out.json()) {
      out.result(
          JsonNodeFactory.instance.objectNode().put("url", url).put("home", home.root().toString()),
          () -> {});
    }
    if (options.demo()) {
      out.line("A page that the gateway guards: %s/gateway/demo", url);
    }
    out.line("Gatehouse is ready at %s", url);
  }

  private boolean stopIsWanted() {
    return stopWanted.getCount() == 0;
  }

  private Exit failed(CommandFailure failure) {
    if (out.json()) {
      out.failure(failure);
    } else {
      out.note("gatehouse: %s", failure.getMessage());
    }
    return failure.exit();
  }

  private void awaitStop(Thread main) {
    stopWanted.countDown();
    try {
      main.join(stopLimit.toMillis());
      out.note(
          "gatehouse: the host did not stop within %d s and is being ended", stopLimit.toSeconds());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Runtime.getRuntime().halt(Exit.FAILED.code());
  }
}
