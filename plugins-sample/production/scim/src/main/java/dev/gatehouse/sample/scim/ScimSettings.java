package dev.gatehouse.sample.scim;

import dev.gatehouse.api.directory.Group;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings. Their labels and help are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@ObjectClassDefinition(pid = ScimPack.PID, localization = "OSGI-INF/l10n/settings")
@interface ScimSettings {
  @AttributeDefinition(name = "%source", description = "%source.help")
  String source() default "scim";

  @AttributeDefinition(
      name = "%default-roles",
      description = "%default-roles.help",
      required = false)
  String default$_$roles();

  @AttributeDefinition(
      name = "%role-mapping",
      description = "%role-mapping.help",
      required = false,
      max = "100000")
  String role$_$mapping();

  @AttributeDefinition(
      name = "%group-mapping",
      description = "%group-mapping.help",
      required = false,
      max = "100000")
  String group$_$mapping();

  @AttributeDefinition(name = "%parent-group", description = "%parent-group.help")
  String parent$_$group() default Group.ROOT;

  @AttributeDefinition(name = "%store-passwords", description = "%store-passwords.help")
  boolean store$_$passwords() default true;
}
