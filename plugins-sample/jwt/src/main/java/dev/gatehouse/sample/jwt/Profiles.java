package dev.gatehouse.sample.jwt;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.BadJWTException;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.module.PackSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns verified claims into a profile. A claim never names a role or a group directly: only the
 * mappings give any, so nobody gains {@code ADMINS} by creating a group of that name elsewhere.
 */
final class Profiles {
  private final String source;
  private final String nameClaim;
  private final String aliasClaim;
  private final String groupsClaim;
  private final List<String> defaultRoles;
  private final Map<String, List<String>> roles;
  private final Map<String, List<String>> groups;

  Profiles(PackSettings settings) {
    // A subject is unique only at its issuer, so another issuer must not inherit the accounts.
    source = settings.text("source", settings.required("issuer"));
    nameClaim = settings.required("name-claim");
    aliasClaim = settings.required("alias-claim");
    groupsClaim = settings.required("groups-claim");
    defaultRoles = settings.list("default-roles");
    roles = mapping(settings, "role-mapping");
    groups = mapping(settings, "group-mapping");
  }

  ExternalUser of(JWTClaimsSet claims) throws BadJWTException {
    Object value = claim(claims, groupsClaim);
    List<?> memberOf = value instanceof List<?> list ? list : Collections.singletonList(value);
    return new ExternalUser(
            source,
            text(claims, "sub"),
            text(claims, nameClaim),
            claim(claims, aliasClaim) instanceof String alias ? alias : null,
            targets(List.of(), groups, memberOf::contains),
            targets(defaultRoles, roles, memberOf::contains))
        .managing(
            targets(List.of(), groups, any -> true), targets(defaultRoles, roles, any -> true));
  }

  private static List<String> targets(
      List<String> always, Map<String, List<String>> mapping, Predicate<String> member) {
    return Stream.concat(
            always.stream(),
            mapping.entrySet().stream()
                .filter(rule -> member.test(rule.getKey()))
                .flatMap(rule -> rule.getValue().stream()))
        .distinct()
        .toList();
  }

  private static String text(JWTClaimsSet claims, String name) throws BadJWTException {
    if (claim(claims, name) instanceof String text && !text.isBlank()) {
      return text;
    }
    throw new BadJWTException("it has no text in the claim " + name);
  }

  /** The claim of exactly this name; or else dots lead into objects, as in realm_access.roles. */
  private static @Nullable Object claim(JWTClaimsSet claims, String name) {
    if (claims.getClaim(name) != null) {
      return claims.getClaim(name);
    }
    Object value = claims.getClaims();
    for (String step : name.split("\\.")) {
      value = value instanceof Map<?, ?> object ? object.get(step) : null;
    }
    return value;
  }

  private static Map<String, List<String>> mapping(PackSettings settings, String key) {
    Map<String, List<String>> rules = new LinkedHashMap<>();
    for (String rule : settings.text(key, "").split("[;；]|\\R")) {
      String[] sides = rule.split("=>", -1);
      if (sides.length == 2 && !sides[0].isBlank() && !PackSettings.split(sides[1]).isEmpty()) {
        rules
            .computeIfAbsent(sides[0].strip(), value -> new ArrayList<>())
            .addAll(PackSettings.split(sides[1]));
      } else if (!rule.isBlank()) {
        throw PackSettings.invalid(
            key,
            "takes rules such as \"finance => id1, id2\" separated by ; and not \""
                + rule.strip()
                + "\"");
      }
    }
    return rules;
  }
}
