package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.api.sync.SourceType;
import dev.gatehouse.host.SecretMask;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A job's settings as stored. Secrets are kept apart, so that they stay hidden while the source
 * that declared them is not deployed.
 */
record JobSettings(Map<String, String> plain, Map<String, String> secrets) {
  static final JobSettings NONE = new JobSettings(Map.of(), Map.of());
  static final int MAX_LENGTH = 20_000;

  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:([A-Za-z_]\\w*)}");

  /** Lays changes over these settings, and checks the result against what the source declares. */
  JobSettings with(Map<String, String> changes, SourceType type) {
    Map<String, SourceSetting> declared = new LinkedHashMap<>();
    type.settings().forEach(setting -> declared.put(setting.key(), setting));
    boolean anyMarked = type.settings().stream().anyMatch(SourceSetting::connection);
    Map<String, String> newPlain = new TreeMap<>(plain);
    Map<String, String> newSecrets = new TreeMap<>(secrets);
    Set<String> reused = new TreeSet<>(secrets.keySet());
    String moved = null;
    for (Map.Entry<String, String> change : changes.entrySet()) {
      String key = change.getKey();
      SourceSetting setting = declared.get(key);
      boolean secret =
          secrets.containsKey(key)
              || (setting != null && setting.kind() == SourceSetting.Kind.SECRET);
      String value = secret ? change.getValue() : change.getValue().strip();
      if (unchanged(key, value)) {
        continue;
      }
      newPlain.remove(key);
      newSecrets.remove(key);
      reused.remove(key);
      if (!value.isEmpty()) {
        if (setting == null) {
          throw invalid(
              key, "is unknown; " + type.name() + " takes " + String.join(", ", declared.keySet()));
        }
        check(setting, value);
        (secret ? newSecrets : newPlain).put(key, value);
      }
      if (!secret
          && setting != null
          && (setting.connection() || !anyMarked)
          && !Objects.equals(effective(plain, setting), effective(newPlain, setting))) {
        moved = key;
      }
    }
    if (moved != null && !reused.isEmpty()) {
      throw invalid(reused.iterator().next(), "must be given again, because " + moved + " changed");
    }
    JobSettings result = new JobSettings(newPlain, newSecrets);
    result.requireComplete(type);
    return result;
  }

  /** What a source validates: defaults filled in, and nothing from the environment. */
  Map<String, String> written(SourceType type) {
    Map<String, String> all = new TreeMap<>(plain);
    for (SourceSetting setting : type.settings()) {
      if (setting.defaultValue() != null) {
        all.putIfAbsent(setting.key(), setting.defaultValue());
      }
    }
    secrets.forEach(
        (key, value) -> {
          if (!VARIABLE.matcher(value).matches()) {
            all.put(key, value);
          }
        });
    return all;
  }

  /** The secrets' values on this node. */
  Map<String, String> resolveSecrets(Function<String, @Nullable String> environment) {
    Map<String, String> resolved = new TreeMap<>();
    secrets.forEach(
        (key, value) -> {
          Matcher variable = VARIABLE.matcher(value);
          String found = variable.matches() ? environment.apply(variable.group(1)) : value;
          if (found == null || found.isEmpty()) {
            throw invalid(
                key,
                "comes from the environment variable "
                    + variable.group(1)
                    + ", which is not set for this host");
          }
          resolved.put(key, found);
        });
    return resolved;
  }

  Map<String, String> shownSettings() {
    Map<String, String> shown = new TreeMap<>(plain);
    shown.replaceAll((key, value) -> SecretMask.mask(value));
    return shown;
  }

  Map<String, String> shownSecrets() {
    Map<String, String> shown = new TreeMap<>(secrets);
    shown.replaceAll((key, value) -> VARIABLE.matcher(value).matches() ? value : SecretMask.MASK);
    return shown;
  }

  void requireComplete(SourceType type) {
    for (SourceSetting setting : type.settings()) {
      if (setting.required()
          && effective(plain, setting) == null
          && !secrets.containsKey(setting.key())) {
        throw invalid(setting.key(), "is required");
      }
    }
  }

  @Override
  public String toString() {
    return "JobSettings" + shownSettings();
  }

  /** A form sends back what it was shown. */
  private boolean unchanged(String key, String value) {
    String stored = plain.get(key);
    return stored == null
        ? secrets.containsKey(key) && value.equals(SecretMask.MASK)
        : value.equals(SecretMask.mask(stored));
  }

  private static @Nullable String effective(Map<String, String> values, SourceSetting setting) {
    String value = values.get(setting.key());
    return value == null ? setting.defaultValue() : value;
  }

  private static void check(SourceSetting setting, String value) {
    if (value.length() > MAX_LENGTH) {
      throw invalid(setting.key(), "is longer than the limit of " + MAX_LENGTH + " characters");
    }
    if (value.equals(SecretMask.MASK) || SecretMask.masked(value)) {
      throw invalid(setting.key(), "holds *** in place of a secret: give the secret again");
    }
    String expected =
        switch (setting.kind()) {
          case NUMBER -> value.matches("\\d{1,9}") ? null : "a whole number";
          case FLAG -> value.matches("true|false") ? null : "true or false";
          case CHOICE ->
              setting.choices().contains(value)
                  ? null
                  : "one of " + String.join(", ", setting.choices());
          case SECRET ->
              !value.startsWith("${env:") || VARIABLE.matcher(value).matches()
                  ? null
                  : "${env:NAME}, with a name of letters, digits and _";
          case TEXT, LONG_TEXT ->
              value.contains("${env:")
                  ? "written out: only secrets come from the environment"
                  : null;
        };
    if (expected != null) {
      throw invalid(setting.key(), "must be " + expected);
    }
  }

  private static GatehouseException invalid(String key, String fault) {
    return GatehouseException.forField(
        ErrorCode.INVALID, "settings." + key, "The setting " + key + " " + fault);
  }
}
