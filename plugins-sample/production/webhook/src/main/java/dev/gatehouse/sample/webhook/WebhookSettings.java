package dev.gatehouse.sample.webhook;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings. Their labels and help are under OSGI-INF/l10n; {@code $_$} stands for a dash. */
@ObjectClassDefinition(pid = WebhookPack.PID, localization = "OSGI-INF/l10n/settings")
@interface WebhookSettings {
  @AttributeDefinition(name = "%url", description = "%url.help")
  String url();

  @AttributeDefinition(
      name = "%secret",
      description = "%secret.help",
      type = AttributeType.PASSWORD)
  String secret();

  @AttributeDefinition(
      name = "%previous-secret",
      description = "%previous-secret.help",
      type = AttributeType.PASSWORD,
      required = false)
  String previous$_$secret();

  @AttributeDefinition(name = "%events", description = "%events.help", required = false)
  String events();

  @AttributeDefinition(name = "%timeout", description = "%timeout.help")
  String timeout() default "15s";

  @AttributeDefinition(name = "%allow-http", description = "%allow-http.help")
  boolean allow$_$http() default false;
}
