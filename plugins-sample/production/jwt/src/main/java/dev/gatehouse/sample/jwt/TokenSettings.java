package dev.gatehouse.sample.jwt;

import org.osgi.service.metatype.annotations.AttributeDefinition;

/** How tokens are verified. Labels are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@interface TokenSettings {
  @AttributeDefinition(name = "%issuer", description = "%issuer.help")
  String issuer();

  @AttributeDefinition(name = "%audience", description = "%audience.help")
  String audience();

  @AttributeDefinition(name = "%client-ids", description = "%client-ids.help", required = false)
  String client$_$ids();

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

  @AttributeDefinition(name = "%local-passwords", description = "%local-passwords.help")
  boolean local$_$passwords() default true;

  @AttributeDefinition(name = "%algorithms", description = "%algorithms.help")
  String algorithms() default "RS256";

  @AttributeDefinition(name = "%clock-skew", description = "%clock-skew.help")
  String clock$_$skew() default "60s";

  @AttributeDefinition(name = "%timeout", description = "%timeout.help")
  String timeout() default "3s";
}
