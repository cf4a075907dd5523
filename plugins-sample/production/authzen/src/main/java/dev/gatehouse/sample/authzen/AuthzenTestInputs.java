package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.catalog.Resource;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The question that a test of the settings asks. */
@ObjectClassDefinition(
    pid = AuthzenAuthorization.PID + ".test",
    localization = "OSGI-INF/l10n/settings")
@interface AuthzenTestInputs {
  @AttributeDefinition(name = "%user", description = "%user.help")
  String user() default "admin";

  @AttributeDefinition(name = "%resource", description = "%resource.help")
  String resource() default Resource.ROOT;
}
