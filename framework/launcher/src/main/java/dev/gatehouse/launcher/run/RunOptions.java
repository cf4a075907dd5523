package dev.gatehouse.launcher.run;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code run} was told. A null port leaves it to the settings, and a safe start runs no pack.
 */
public record RunOptions(@Nullable Path home, @Nullable Integer port, boolean demo, boolean safe) {
  public RunOptions(@Nullable Path home, @Nullable Integer port, boolean demo) {
    this(home, port, demo, false);
  }

  /**
   * Reads a plainly written {@code run} without the cost of picocli. Anything else, a mistake
   * included, returns null and is left to {@link RunCommand}.
   */
  public static @Nullable RunOptions parsePlain(String... args) {
    if (args.length == 0 || !args[0].equals("run")) {
      return null;
    }
    Path home = null;
    Integer port = null;
    boolean demo = false;
    for (int i = 1; i < args.length; i++) {
      String value = i + 1 < args.length ? args[i + 1] : "";
      if (args[i].equals("--demo") && !demo) {
        demo = true;
      } else if (args[i].equals("--home")
          && home == null
          && value.matches("[^-\"<>|*?][^\"<>|*?]*")) {
        home = Path.of(args[++i]);
      } else if (args[i].equals("--port") && port == null && value.matches("\\d{1,5}")) {
        port = Integer.valueOf(args[++i]);
      } else {
        return null;
      }
    }
    return new RunOptions(home, port, demo);
  }
}
