package dev.gatehouse.sample.sqlauthorizer;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The settings. Their labels and help are under OSGI-INF/l10n. */
@ObjectClassDefinition(pid = SqlAuthorizer.PID, localization = "OSGI-INF/l10n/settings")
@interface SqlAuthorizerSettings {
  @AttributeDefinition(name = "%url", description = "%url.help")
  String url();

  @AttributeDefinition(name = "%user", description = "%user.help", required = false)
  String user();

  @AttributeDefinition(
      name = "%password",
      description = "%password.help",
      type = AttributeType.PASSWORD,
      required = false)
  String password();

  @AttributeDefinition(name = "%query", description = "%query.help")
  String query();

  @AttributeDefinition(
      name = "%otherwise",
      description = "%otherwise.help",
      options = {@Option(value = "abstain"), @Option(value = "deny")})
  String otherwise() default "abstain";

  @AttributeDefinition(
      name = "%connections",
      description = "%connections.help",
      min = "1",
      max = "100")
  int connections() default 4;
}
