package dev.gatehouse.sample.authzenserver;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The settings. Their labels and help are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@ObjectClassDefinition(pid = AuthzenServer.PID, localization = "OSGI-INF/l10n/settings")
@interface AuthzenServerSettings {
  @AttributeDefinition(name = "%subject-types", description = "%subject-types.help")
  String subject$_$types() default "user, identity";

  @AttributeDefinition(
      name = "%subject-id",
      description = "%subject-id.help",
      options = {@Option(value = "id"), @Option(value = "name")})
  String subject$_$id() default "id";

  @AttributeDefinition(name = "%action.reference", description = "%action.help", required = false)
  String action_reference();

  @AttributeDefinition(name = "%action.read", description = "%action.help", required = false)
  String action_read();

  @AttributeDefinition(name = "%action.write", description = "%action.help", required = false)
  String action_write();

  @AttributeDefinition(name = "%action.grant", description = "%action.help", required = false)
  String action_grant();
}
