package dev.gatehouse.extensions.internal.state;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import dev.gatehouse.extensions.internal.metatype.SettingsDeclaration;
import dev.gatehouse.host.SecretMask;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells which settings are secret, and keeps them out of what is shown or logged. */
public final class SecretSettings {
  private static final Pattern KEY =
      Pattern.compile(
          "(?i)passw|passphrase|pwd|secret|credential|authorization$|(pass|token|key)s?$");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:(\\w+)}");
  private static final int SHORTEST_HIDDEN = 4;

  private SecretSettings() {}

  /** Whether the value only names a variable, which gives nothing away. */
  public static boolean isVariable(String value) {
    return VARIABLE.matcher(value).matches();
  }

  public static boolean isSecret(String key, String value) {
    return !isVariable(value) && (KEY.matcher(key).find() || SecretMask.holdsPassword(value));
  }

  /** The settings with each value of the form <code>${env:NAME}</code> filled in. */
  public static Map<String, String> expand(
      String pack, Map<String, String> settings, Map<String, String> environment) {
    Map<String, String> expanded = new TreeMap<>();
    settings.forEach(
        (key, value) -> {
          Matcher variable = VARIABLE.matcher(value);
          String real = variable.matches() ? environment.get(variable.group(1)) : value;
          if (real == null) {
            throw new PackFailure(
                pack, "Its setting " + key + " is " + value + ", but that variable is not set");
          }
          expanded.put(key, real);
        });
    return Collections.unmodifiableMap(expanded);
  }

  /** The values that are declared secret, or that look it and are not declared otherwise. */
  public static List<String> values(Map<String, String> settings, SettingsDeclaration declared) {
    Set<String> secret = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    secret.addAll(declared.secretKeys());
    Set<String> plain = declared.plainKeys();
    return settings.entrySet().stream()
        .filter(
            one ->
                secret.contains(one.getKey())
                    || (!plain.contains(one.getKey()) && isSecret(one.getKey(), one.getValue())))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Blanks out secret values, which a pack's exception may quote. */
  public static String hide(String text, Collection<String> secrets) {
    List<String> telling =
        secrets.stream().filter(value -> value.length() >= SHORTEST_HIDDEN).toList();
    return new SecretMask(telling, telling).hide(text);
  }
}
