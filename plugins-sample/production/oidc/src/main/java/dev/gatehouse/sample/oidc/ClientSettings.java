package dev.gatehouse.sample.oidc;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Option;

/** How to talk to the provider. Labels are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@interface ClientSettings {
  @AttributeDefinition(name = "%issuer", description = "%issuer.help")
  String issuer();

  @AttributeDefinition(name = "%client-id", description = "%client-id.help")
  String client$_$id();

  @AttributeDefinition(
      name = "%client-secret",
      description = "%client-secret.help",
      type = AttributeType.PASSWORD,
      required = false)
  String client$_$secret();

  @AttributeDefinition(
      name = "%client-authentication",
      description = "%client-authentication.help",
      options = {@Option(value = "auto"), @Option(value = "basic"), @Option(value = "post")})
  String client$_$authentication() default "auto";

  @AttributeDefinition(name = "%provider-name", description = "%provider-name.help")
  String provider$_$name() default "OpenID Connect";

  @AttributeDefinition(name = "%scopes", description = "%scopes.help")
  String scopes() default "profile email";

  @AttributeDefinition(name = "%userinfo", description = "%userinfo.help")
  boolean userinfo() default true;

  @AttributeDefinition(name = "%provider-logout", description = "%provider-logout.help")
  boolean provider$_$logout() default true;

  @AttributeDefinition(name = "%algorithms", description = "%algorithms.help")
  String algorithms() default "RS256";

  @AttributeDefinition(name = "%clock-skew", description = "%clock-skew.help")
  String clock$_$skew() default "60s";

  @AttributeDefinition(name = "%timeout", description = "%timeout.help")
  String timeout() default "3s";

  @AttributeDefinition(name = "%allow-http", description = "%allow-http.help")
  boolean allow$_$http() default false;
}
