package dev.gatehouse.sample.ldap;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The login that a test of the settings tries. */
@ObjectClassDefinition(
    pid = LdapAuthentication.PID + ".test",
    localization = "OSGI-INF/l10n/settings")
@interface LdapTestInputs {
  @AttributeDefinition(name = "%user", description = "%user.help", required = false)
  String user();

  @AttributeDefinition(
      name = "%password",
      description = "%password.help",
      type = AttributeType.PASSWORD,
      required = false)
  String password();
}
