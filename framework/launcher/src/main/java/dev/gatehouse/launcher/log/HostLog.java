package dev.gatehouse.launcher.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.util.Duration;
import ch.qos.logback.core.util.FileSize;
import dev.gatehouse.embed.internal.HostFramework;
import dev.gatehouse.host.NodeSettings;
import dev.gatehouse.host.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** The rotating log in a home. */
public final class HostLog {
  /** The logger whose events go to the file alone, as the user is told in other words. */
  public static final String FILE_ONLY = HostFramework.DETAIL_LOG;

  /** These chatter at INFO, and at DEBUG they print headers and SQL values, which hold secrets. */
  private static final List<String> LIBRARIES =
      List.of(
          "org.eclipse.jetty",
          "com.zaxxer",
          "org.apache",
          "org.mybatis",
          "org.mariadb",
          "org.postgresql",
          "h2database");

  private HostLog() {}

  /** Applies the {@code log.*} settings and starts writing {@code gatehouse.log} in the folder. */
  public static void open(Path folder, Settings settings) throws IOException {
    open((LoggerContext) LoggerFactory.getILoggerFactory(), folder, settings);
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
  }

  /** The same, with nothing on the console: for a command that has output of its own. */
  public static void openQuietly(Path folder, Settings settings) throws IOException {
    ((LoggerContext) LoggerFactory.getILoggerFactory())
        .getLogger(Logger.ROOT_LOGGER_NAME)
        .detachAndStopAllAppenders();
    open(folder, settings);
  }

  static void open(LoggerContext context, Path folder, Settings settings) throws IOException {
    Level level = Level.toLevel(settings.get(NodeSettings.LOG_LEVEL));
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(level);
    for (String library : LIBRARIES) {
      context.getLogger(library).setLevel(level.isGreaterOrEqual(Level.WARN) ? level : Level.WARN);
    }
    Path path = folder.resolve("gatehouse.log");
    RollingFileAppender<ILoggingEvent> file = new RollingFileAppender<>();
    file.setContext(context);
    file.setName("file");
    file.setFile(path.toString());

    NumberedFiles rolling = new NumberedFiles(path, settings.get(NodeSettings.LOG_KEEP));
    rolling.start();
    file.setRollingPolicy(rolling);

    SizeBasedTriggeringPolicy<ILoggingEvent> trigger = new SizeBasedTriggeringPolicy<>();
    trigger.setContext(context);
    trigger.setMaxFileSize(new FileSize((long) settings.get(NodeSettings.LOG_MAX_MIB) << 20));
    // By default the size is looked at once a minute, in which a flood could fill the disk.
    trigger.setCheckIncrement(new Duration(0));
    trigger.start();
    file.setTriggeringPolicy(trigger);

    ConsoleLog.attach(context, file, new LineLayout(true));
    if (!file.isStarted()) {
      throw new IOException("Cannot write the log " + path);
    }
    context.getLogger(FILE_ONLY).setAdditive(false);
    context.getLogger(FILE_ONLY).addAppender(file);
  }
}
