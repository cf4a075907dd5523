package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPException;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.PackSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stored groups and roles that membership in the directory's groups gives. A group is named by
 * its whole DN: anyone who may create a group somewhere could otherwise borrow a mapped name.
 */
public final class Mappings {
  private final List<String> defaultRoles;
  private final Map<String, List<String>> roles;
  private final Map<String, List<String>> groups;

  public Mappings(PackSettings settings) {
    // Ids never hold a semicolon, which is what separates them in a workbook.
    defaultRoles = PackSettings.split(settings.text("default-roles", "").replace(';', ','));
    roles = parse(settings, "role-mapping");
    groups = parse(settings, "group-mapping");
  }

  /** The normalised DNs of the groups that are mapped to anything. */
  public Set<String> mappedDns() {
    Set<String> all = new TreeSet<>(roles.keySet());
    all.addAll(groups.keySet());
    return all;
  }

  /** The roles of a member of these normalised DNs, or null if no setting speaks of roles. */
  public @Nullable List<String> roleIds(Set<String> memberOf) {
    if (defaultRoles.isEmpty() && roles.isEmpty()) {
      return null;
    }
    return Stream.concat(defaultRoles.stream(), targets(roles, memberOf)).distinct().toList();
  }

  /** The groups of a member of these normalised DNs, or null if none is mapped. */
  public @Nullable List<String> groupIds(Set<String> memberOf) {
    return groups.isEmpty() ? null : targets(groups, memberOf).distinct().toList();
  }

  private static Stream<String> targets(Map<String, List<String>> mapping, Set<String> memberOf) {
    return mapping.entrySet().stream()
        .filter(rule -> memberOf.contains(rule.getKey()))
        .flatMap(rule -> rule.getValue().stream());
  }

  private static Map<String, List<String>> parse(PackSettings settings, String key) {
    Map<String, List<String>> mapping = new LinkedHashMap<>();
    for (String rule : settings.text(key, "").split("(?<!\\\\);|\\R")) {
      if (rule.isBlank()) {
        continue;
      }
      String[] sides = rule.split("=>", -1);
      if (sides.length != 2 || sides[0].isBlank() || PackSettings.split(sides[1]).isEmpty()) {
        throw malformed(key, rule);
      }
      try {
        mapping
            .computeIfAbsent(DN.normalize(sides[0].strip()), dn -> new ArrayList<>())
            .addAll(PackSettings.split(sides[1]));
      } catch (LDAPException e) {
        throw malformed(key, rule);
      }
    }
    return mapping;
  }

  private static GatehouseException malformed(String key, String rule) {
    return PackSettings.invalid(
        key,
        "takes rules such as cn=staff,dc=example,dc=com => id1, id2 separated by ; and not \""
            + rule.strip()
            + "\". "
            + LdapSyntax.BACKSLASH_ADVICE);
  }
}
