package dev.gatehouse.sample.cas;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Option;

/** How the server is used. Labels are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@interface CasServerSettings {
  @AttributeDefinition(name = "%url", description = "%url.help")
  String url();

  @AttributeDefinition(
      name = "%protocol",
      description = "%protocol.help",
      options = {@Option(value = "3"), @Option(value = "2")})
  String protocol() default "3";

  @AttributeDefinition(name = "%provider-name", description = "%provider-name.help")
  String provider$_$name() default "CAS";

  @AttributeDefinition(name = "%provider-logout", description = "%provider-logout.help")
  boolean provider$_$logout() default true;

  @AttributeDefinition(name = "%renew", description = "%renew.help")
  boolean renew() default false;

  @AttributeDefinition(name = "%lower-case", description = "%lower-case.help")
  boolean lower$_$case() default false;

  @AttributeDefinition(name = "%timeout", description = "%timeout.help")
  String timeout() default "3s";

  @AttributeDefinition(name = "%allow-http", description = "%allow-http.help")
  boolean allow$_$http() default false;
}
