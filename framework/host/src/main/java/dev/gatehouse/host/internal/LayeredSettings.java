package dev.gatehouse.host.internal;

import dev.gatehouse.host.Setting;
import dev.gatehouse.host.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Settings from the command line, then the environment, then the file. */
final class LayeredSettings implements Settings {
  private final Settings commandLine;
  private final Map<String, String> environment;
  private final Map<String, String> file;

  LayeredSettings(Settings commandLine, Map<String, String> environment, Map<String, String> file) {
    this.commandLine = commandLine;
    this.environment = environment;
    this.file = file;
  }

  @Override
  public @Nullable String find(String key) {
    String value = commandLine.find(key);
    if (value == null) {
      // An empty variable still counts: it is how a configured value is overridden with nothing.
      value = environment.get(Setting.variable(key));
    }
    if (value == null) {
      value = file.get(key);
    }
    return value == null || value.isEmpty() ? null : value;
  }
}
