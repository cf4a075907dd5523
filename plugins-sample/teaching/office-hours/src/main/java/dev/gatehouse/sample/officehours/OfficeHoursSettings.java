package dev.gatehouse.sample.officehours;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings. Their labels and help are under OSGI-INF/l10n. */
@ObjectClassDefinition(
    pid = "dev.gatehouse.sample.officehours",
    localization = "OSGI-INF/l10n/settings")
@interface OfficeHoursSettings {
  @AttributeDefinition(name = "%days", description = "%days.help")
  String days() default "monday, tuesday, wednesday, thursday, friday";

  @AttributeDefinition(name = "%zone", description = "%zone.help", required = false)
  String zone();

  @AttributeDefinition(name = "%opens", description = "%opens.help")
  String opens() default "08:00";

  @AttributeDefinition(name = "%closes", description = "%closes.help")
  String closes() default "18:00";
}
