package dev.gatehouse.sample.jwt;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings. Their labels and help are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@ObjectClassDefinition(pid = JwtAuthentication.PID, localization = "OSGI-INF/l10n/settings")
@interface JwtSettings {
  @AttributeDefinition(name = "%issuer", description = "%issuer.help")
  String issuer();

  @AttributeDefinition(name = "%audience", description = "%audience.help")
  String audience();

  @AttributeDefinition(name = "%jwks-url", description = "%jwks-url.help", required = false)
  String jwks$_$url();

  @AttributeDefinition(name = "%allow-http", description = "%allow-http.help")
  boolean allow$_$http() default false;

  @AttributeDefinition(
      name = "%jwks",
      description = "%jwks.help",
      max = "1000000",
      required = false)
  String jwks();

  @AttributeDefinition(
      name = "%default-roles",
      description = "%default-roles.help",
      required = false)
  String default$_$roles();

  @AttributeDefinition(name = "%source", description = "%source.help", required = false)
  String source();

  @AttributeDefinition(
      name = "%role-mapping",
      description = "%role-mapping.help",
      max = "1000000",
      required = false)
  String role$_$mapping();

  @AttributeDefinition(
      name = "%group-mapping",
      description = "%group-mapping.help",
      max = "1000000",
      required = false)
  String group$_$mapping();

  @AttributeDefinition(name = "%name-claim", description = "%name-claim.help")
  String name$_$claim() default "preferred_username";

  @AttributeDefinition(name = "%alias-claim", description = "%alias-claim.help")
  String alias$_$claim() default "name";

  @AttributeDefinition(name = "%groups-claim", description = "%groups-claim.help")
  String groups$_$claim() default "groups";

  @AttributeDefinition(name = "%local-passwords", description = "%local-passwords.help")
  boolean local$_$passwords() default true;

  @AttributeDefinition(name = "%algorithms", description = "%algorithms.help")
  String algorithms() default "RS256";

  @AttributeDefinition(name = "%clock-skew", description = "%clock-skew.help")
  String clock$_$skew() default "60s";

  @AttributeDefinition(name = "%timeout", description = "%timeout.help")
  String timeout() default "3s";
}
