package dev.gatehouse.api.module;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Says whether a pack's settings work, for the console's test button and {@code gatehouse settings
 * test}. Register it as a service. The host starts a hidden copy of the pack with the settings to
 * try, asks that copy once under a deadline, and stops it; so test the settings that you were
 * started with.
 */
@ConsumerType
@FunctionalInterface
public interface SettingsTester {
  /**
   * One thing that a test found. The test passes if all are {@code ok}.
   *
   * @param label what was looked at; {@code %key} is looked up in the declaration's translations
   */
  record Observation(boolean ok, String label, String text) {
    public Observation {
      Objects.requireNonNull(label, "label");
      Objects.requireNonNull(text, "text");
    }

    public static Observation good(String label, String text) {
      return new Observation(true, label, text);
    }

    public static Observation bad(String label, String text) {
      return new Observation(false, label, text);
    }
  }

  /**
   * Tries the settings. An exception fails the test, and its message is shown.
   *
   * @param inputs what the administrator typed for this test alone, such as a login name, and the
   *     defaults of the rest; none is empty. They are declared as settings are, under the pack's
   *     name followed by {@code .test}.
   */
  List<Observation> test(Map<String, String> inputs) throws Exception;
}
