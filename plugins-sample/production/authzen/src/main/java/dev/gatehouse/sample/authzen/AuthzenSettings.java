package dev.gatehouse.sample.authzen;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The settings. Their labels and help are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@ObjectClassDefinition(pid = AuthzenAuthorization.PID, localization = "OSGI-INF/l10n/settings")
@interface AuthzenSettings {
  @AttributeDefinition(name = "%url", description = "%url.help")
  String url();

  @AttributeDefinition(
      name = "%token",
      description = "%token.help",
      type = AttributeType.PASSWORD,
      required = false)
  String token();

  @AttributeDefinition(name = "%allow-http", description = "%allow-http.help")
  boolean allow$_$http() default false;

  @AttributeDefinition(name = "%timeout", description = "%timeout.help")
  String timeout() default "2s";

  @AttributeDefinition(
      name = "%batch-size",
      description = "%batch-size.help",
      min = "1",
      max = "10000")
  int batch$_$size() default 100;

  @AttributeDefinition(name = "%cache-time", description = "%cache-time.help")
  String cache$_$time() default "2s";

  @AttributeDefinition(
      name = "%cache-size",
      description = "%cache-size.help",
      min = "0",
      max = "1000000")
  int cache$_$size() default 10_000;

  @AttributeDefinition(name = "%subject-type", description = "%subject-type.help")
  String subject$_$type() default "user";

  @AttributeDefinition(
      name = "%subject-id",
      description = "%subject-id.help",
      options = {@Option(value = "id"), @Option(value = "name")})
  String subject$_$id() default "id";

  @AttributeDefinition(name = "%action.reference", description = "%action.reference.help")
  String action_reference() default "reference";

  @AttributeDefinition(name = "%action.read", description = "%action.read.help")
  String action_read() default "read";

  @AttributeDefinition(name = "%action.write", description = "%action.write.help")
  String action_write() default "write";

  @AttributeDefinition(name = "%action.grant", description = "%action.grant.help")
  String action_grant() default "grant";

  @AttributeDefinition(name = "%token-url", description = "%token-url.help", required = false)
  String token$_$url();

  @AttributeDefinition(name = "%client-id", description = "%client-id.help", required = false)
  String client$_$id();

  @AttributeDefinition(
      name = "%client-secret",
      description = "%client-secret.help",
      type = AttributeType.PASSWORD,
      required = false)
  String client$_$secret();

  @AttributeDefinition(
      name = "%client-auth",
      description = "%client-auth.help",
      options = {@Option(value = "basic"), @Option(value = "post")})
  String client$_$auth() default "basic";

  @AttributeDefinition(name = "%scope", description = "%scope.help", required = false)
  String scope();

  @AttributeDefinition(name = "%audience", description = "%audience.help", required = false)
  String audience();

  @AttributeDefinition(name = "%discovery", description = "%discovery.help")
  boolean discovery() default true;

  @AttributeDefinition(name = "%attributes", description = "%attributes.help", required = false)
  String attributes();

  @AttributeDefinition(name = "%property.user-name", description = "%property.user-name.help")
  String property_user$_$name() default "name";

  @AttributeDefinition(name = "%property.roles", description = "%property.roles.help")
  String property_roles() default "roles";

  @AttributeDefinition(name = "%property.groups", description = "%property.groups.help")
  String property_groups() default "groups";

  @AttributeDefinition(
      name = "%property.enclosing-groups",
      description = "%property.enclosing-groups.help")
  String property_enclosing$_$groups() default "enclosingGroups";

  @AttributeDefinition(
      name = "%property.resource-name",
      description = "%property.resource-name.help")
  String property_resource$_$name() default "name";

  @AttributeDefinition(name = "%property.path", description = "%property.path.help")
  String property_path() default "path";

  @AttributeDefinition(name = "%property.owner", description = "%property.owner.help")
  String property_owner() default "ownerId";
}
