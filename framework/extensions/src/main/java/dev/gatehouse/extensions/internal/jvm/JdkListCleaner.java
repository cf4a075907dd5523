package dev.gatehouse.extensions.internal.jvm;

import java.util.Collections;
import java.util.logging.Handler;
import java.util.logging.LogManager;
import java.util.logging.Logger;

/** Takes a stopped version out of the JDK's lists that keep no record of who added what. */
final class JdkListCleaner {
  private static final long HOOK_MILLIS = 2000;
  private static final String HTTP_SELECTOR =
      "jdk.internal.net.http.HttpClientImpl$SelectorManager";

  private JdkListCleaner() {}

  /** For this version, its stop is the end of the process. */
  static void runShutdownHooks(ClassLoader loader) throws InterruptedException {
    for (Thread hook : JdkInternals.shutdownHooks()) {
      if (!JdkInternals.runsCodeOf(loader, hook)) {
        // The JDK made this one while the pack's code ran.
        if (hook.getContextClassLoader() == loader) {
          hook.setContextClassLoader(null);
        }
      } else if (unhook(hook)) {
        hook.start();
        hook.join(HOOK_MILLIS);
      }
    }
  }

  private static boolean unhook(Thread hook) {
    try {
      return Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException jvmRunsItAlready) {
      return false;
    }
  }

  /** Before Java 21 a client cannot be closed, and one in a static field is never collected. */
  static void endHttpClients(ClassLoader loader) {
    for (Thread thread : JdkInternals.allThreads()) {
      if (thread.getContextClassLoader() == loader
          && thread.getClass().getName().equals(HTTP_SELECTOR)) {
        thread.interrupt();
      }
    }
  }

  static void removeLogHandlers(ClassLoader loader) {
    LogManager manager = LogManager.getLogManager();
    for (String name : Collections.list(manager.getLoggerNames())) {
      Logger logger = manager.getLogger(name);
      for (Handler handler : logger == null ? new Handler[0] : logger.getHandlers()) {
        if (JdkInternals.isOf(loader, handler)) {
          logger.removeHandler(handler);
        }
      }
    }
  }
}
