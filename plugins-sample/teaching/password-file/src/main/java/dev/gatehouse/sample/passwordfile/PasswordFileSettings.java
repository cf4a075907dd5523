package dev.gatehouse.sample.passwordfile;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings. Their labels and help are under OSGI-INF/l10n. */
@ObjectClassDefinition(
    pid = "dev.gatehouse.sample.passwordfile",
    localization = "OSGI-INF/l10n/settings")
@interface PasswordFileSettings {
  @AttributeDefinition(name = "%file", description = "%file.help")
  String file() default "conf/htpasswd";
}
