package dev.gatehouse.sample.sqllogin;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The settings. Their labels and help are under OSGI-INF/l10n. */
@ObjectClassDefinition(pid = SqlLogin.PID, localization = "OSGI-INF/l10n/settings")
@interface SqlLoginSettings {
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
      name = "%hash",
      description = "%hash.help",
      options = {@Option(value = "bcrypt"), @Option(value = "sha-256"), @Option(value = "md5")})
  String hash() default "bcrypt";

  @AttributeDefinition(
      name = "%connections",
      description = "%connections.help",
      min = "1",
      max = "100")
  int connections() default 4;
}
