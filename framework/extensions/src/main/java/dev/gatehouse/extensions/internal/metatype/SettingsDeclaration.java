package dev.gatehouse.extensions.internal.metatype;

import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.api.sync.SourceSetting.Kind;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The settings, or the test inputs, that one version of a pack declares. Immutable. */
public final class SettingsDeclaration {
  public static final SettingsDeclaration NONE = new SettingsDeclaration(List.of(), Map.of());

  private static final ResourceBundle.Control LOOKUP =
      ResourceBundle.Control.getControl(ResourceBundle.Control.FORMAT_PROPERTIES);

  private final List<DeclaredSetting> settings;
  private final Map<String, Map<String, String>> translations;

  /** The translations go by their file's suffix, such as {@code zh_CN}; the base file has none. */
  SettingsDeclaration(
      List<DeclaredSetting> settings, Map<String, Map<String, String>> translations) {
    this.settings = settings;
    this.translations = translations;
  }

  /** In the order declared, with labels and help in the language if the pack speaks it. */
  public List<SourceSetting> describe(Locale language) {
    return settings.stream()
        .map(DeclaredSetting::description)
        .map(
            one ->
                new SourceSetting(
                    one.key(),
                    one.kind(),
                    translate(one.label(), language),
                    translate(one.description(), language),
                    one.required(),
                    one.connection(),
                    one.kind() == Kind.SECRET ? null : one.defaultValue(),
                    one.choices()))
        .toList();
  }

  /** Looks up a text of the form {@code %key}, and leaves any other as it is. */
  public String translate(String text, Locale language) {
    if (!text.startsWith("%")) {
      return text;
    }
    String key = text.substring(1);
    for (Locale candidate : LOOKUP.getCandidateLocales("", language)) {
      String found = translations.getOrDefault(candidate.toString(), Map.of()).get(key);
      if (found != null) {
        return found;
      }
    }
    return key;
  }

  public Set<String> secretKeys() {
    return keys(Set.of(Kind.SECRET));
  }

  /** The keys whose values cannot be secret, whatever they are called. */
  public Set<String> plainKeys() {
    return keys(Set.of(Kind.FLAG, Kind.NUMBER, Kind.CHOICE));
  }

  private Set<String> keys(Set<Kind> kinds) {
    return settings.stream()
        .map(DeclaredSetting::description)
        .filter(one -> kinds.contains(one.kind()))
        .map(SourceSetting::key)
        .collect(Collectors.toSet());
  }

  /**
   * The values as a pack gets them. {@link #check} forgives spaces and letter case, and Declarative
   * Services does not: it reads "true " and "" as false, and throws for "3 ".
   */
  public Map<String, String> normalize(Map<String, String> values) {
    Map<String, String> normal = new TreeMap<>(values);
    for (DeclaredSetting setting : settings) {
      normal.computeIfPresent(setting.description().key(), (key, value) -> setting.spelling(value));
    }
    return Collections.unmodifiableMap(normal);
  }

  /** Throws for a value that is not of its kind. Missing and unknown keys are the pack's affair. */
  public void check(Map<String, String> values) {
    for (DeclaredSetting setting : settings) {
      String key = setting.description().key();
      String value = values.getOrDefault(key, "");
      String fault = value.isBlank() ? null : setting.fault(value);
      if (fault != null) {
        throw PackSettings.invalid(key, fault);
      }
    }
  }
}
