package dev.gatehouse.it.compatibility;

import dev.gatehouse.it.Distribution;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;

/** A distribution's help, from its own launcher but without a JVM for each of its commands. */
final class HelpPages implements AutoCloseable {
  private final URLClassLoader launcher;

  HelpPages(Distribution distribution) throws IOException {
    URL jar = distribution.root().resolve("lib/gatehouse-launcher.jar").toUri().toURL();
    launcher = new URLClassLoader(new URL[] {jar}, ClassLoader.getPlatformClassLoader());
  }

  /** What {@code gatehouse COMMAND --help} prints on standard output. */
  String of(String command) {
    StringWriter text = new StringWriter();
    try {
      Class<?> output = launcher.loadClass("dev.gatehouse.launcher.cli.Output");
      Method execute =
          launcher
              .loadClass("dev.gatehouse.launcher.Commands")
              .getDeclaredMethod("execute", output, String[].class);
      execute.setAccessible(true);
      execute.invoke(
          null,
          output
              .getConstructor(PrintWriter.class, PrintWriter.class)
              .newInstance(new PrintWriter(text), new PrintWriter(new StringWriter())),
          (command + " --help").strip().split(" "));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    launcher.close();
  }
}
