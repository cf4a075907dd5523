package dev.gatehouse.extensions;

import dev.gatehouse.api.module.SettingsTester.Observation;
import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.host.Caller;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** What a form for a pack's settings needs, short of {@linkplain Packs#changeSettings saving}. */
@ProviderType
public interface SettingsForms {
  /**
   * One of a pack's settings.
   *
   * @param value null for a secret, which is never shown again
   */
  record PackSetting(String key, @Nullable String value, boolean secret) {}

  /** What a pack declares. Both lists are empty if it declares nothing. */
  record SettingsForm(List<SourceSetting> settings, List<SourceSetting> testInputs) {}

  /**
   * How a test went.
   *
   * @param started whether the pack started with the settings
   * @param findings what its tester found, if it has one; or why it did not start
   */
  record SettingsTestResult(boolean ok, boolean started, List<Observation> findings) {}

  /** The stored values. The pack need not be deployed. */
  List<PackSetting> values(String pack);

  SettingsForm form(String pack, Locale language);

  /**
   * Tries a change on a hidden copy of the pack on this node, and stores nothing. It runs the
   * pack's code, so whoever offers it must let only administrators call it.
   */
  SettingsTestResult test(
      Caller caller,
      String pack,
      Map<String, String> set,
      Set<String> remove,
      Map<String, String> inputs,
      Locale language);
}
