package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.module.PackSettings;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of an entry's attributes become which attributes of the user. */
final class AttributeMapping {
  private static final String KEY = "attribute-mapping";
  private static final Pattern SECRET =
      Pattern.compile("(?i).*(password|unicodePwd|pwdHistory|PrincipalKey|krb5Key|NTHash)");
  private static final Pattern TEXT = Pattern.compile("[^\\x00-\\x08\\x0E-\\x1F\\x{FFFD}]*");

  /** For each attribute of the user, those of the entry; the first that is present counts. */
  private final Map<String, List<String>> sources = new LinkedHashMap<>();

  AttributeMapping(PackSettings settings) {
    for (String rule : settings.text(KEY, "").split(";|\\R")) {
      if (!rule.isBlank()) {
        add(rule.strip());
      }
    }
  }

  List<String> attributes() {
    return sources.values().stream().flatMap(List::stream).toList();
  }

  @Nullable Attributes of(Entry entry) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    sources.forEach(
        (target, names) ->
            values.put(
                target,
                names.stream()
                    .map(name -> texts(entry, name))
                    .filter(texts -> !texts.isEmpty())
                    .findFirst()
                    .<Object>map(texts -> texts.size() == 1 ? texts.get(0) : texts)
                    .orElse(null)));
    return values.isEmpty() ? null : Attributes.of(values);
  }

  private void add(String rule) {
    String[] sides = rule.split("=>", -1);
    List<String> names = PackSettings.split(sides[0]);
    List<String> targets = sides.length == 2 ? PackSettings.split(sides[1]) : List.of();
    if (names.isEmpty()
        || targets.isEmpty()
        || !names.stream().allMatch(name -> Attribute.nameIsValid(name, false))
        || !targets.stream().allMatch(name -> name.matches("[^\\p{Cc}\\p{Cs}]{1,255}"))) {
      throw PackSettings.invalid(
          KEY, "takes rules such as mail => email separated by ; and not \"" + rule + "\"");
    }
    if (names.stream().anyMatch(SECRET.asMatchPredicate())) {
      throw PackSettings.invalid(KEY, "must not copy a password, as \"" + rule + "\" would");
    }
    for (String target : targets) {
      if (sources.put(target, names) != null) {
        throw PackSettings.invalid(
            KEY, "fills " + target + " twice; write one rule, as in a, b => " + target);
      }
    }
  }

  /** Sorted, because values have no order in LDAP and another order must not be a change. */
  private static List<String> texts(Entry entry, String name) {
    if (name.equalsIgnoreCase("dn")) {
      return List.of(entry.getDN());
    }
    byte[][] values = entry.getAttributeValueByteArrays(name);
    return values == null
        ? List.of()
        : Stream.of(values)
            .map(value -> text(name, value))
            .filter(text -> !text.isBlank())
            .sorted()
            .toList();
  }

  private static String text(String name, byte[] value) {
    if (name.equalsIgnoreCase("objectGUID") && value.length == 16) {
      return LdapEntries.guid(value);
    }
    String text = new String(value, StandardCharsets.UTF_8);
    return TEXT.matcher(text).matches() ? text : Base64.getEncoder().encodeToString(value);
  }
}
