package dev.gatehouse.sample.webhook;

import dev.gatehouse.api.event.GatehouseListener;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/**
 * Offers the listener once the pack has settings. Until then it is none, so that no events pile up
 * for it. Bad settings stop the new instance, which leaves the old one serving.
 */
@Component(configurationPid = WebhookPack.PID, immediate = true)
public final class WebhookPack implements SettingsTester {
  static final String PID = "dev.gatehouse.sample.webhook";

  private @Nullable Webhook webhook;
  private @Nullable ServiceRegistration<GatehouseListener> registration;

  @Activate
  public WebhookPack(BundleContext context, Map<String, ?> properties) {
    PackSettings settings = new PackSettings(properties, WebhookSettings.class);
    if (!settings.isEmpty()) {
      webhook = new Webhook(settings);
      registration = context.registerService(GatehouseListener.class, webhook, null);
    }
  }

  @Deactivate
  void stop() {
    if (registration != null) {
      registration.unregister();
    }
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) {
    if (webhook == null) {
      throw PackSettings.invalid("url", "is required");
    }
    try {
      webhook.postTest();
      return List.of(Observation.good("%receiver", "It took a signed " + Payloads.TEST));
    } catch (IOException e) {
      return List.of(Observation.bad("%receiver", String.valueOf(e.getMessage())));
    }
  }
}
