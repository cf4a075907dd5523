package dev.gatehouse.sample.changefreeze;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings. Their labels and help are under OSGI-INF/l10n. */
@ObjectClassDefinition(
    pid = "dev.gatehouse.sample.changefreeze",
    localization = "OSGI-INF/l10n/settings")
@interface ChangeFreezeSettings {
  @AttributeDefinition(name = "%functions", description = "%functions.help", required = false)
  String functions();

  @AttributeDefinition(name = "%until", description = "%until.help", required = false)
  String until();
}
