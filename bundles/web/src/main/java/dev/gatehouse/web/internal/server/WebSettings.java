package dev.gatehouse.web.internal.server;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.Settings;
import dev.gatehouse.web.internal.route.PublicUrl;
import java.time.Duration;
import java.util.List;

/** The settings of the web server. */
@DeclaresSettings("The web server: docs/reference/http.md")
public final class WebSettings {
  public static final Setting<String> ADDRESS = Setting.text("http.address", "127.0.0.1");
  public static final Setting<Integer> PORT = Setting.number("http.port", 38080, 0, 65535);
  public static final Setting<PublicUrl> PUBLIC_URL =
      new Setting<>(
          "http.public-url",
          "",
          "an address such as https://example.com/gatehouse, whose path does not begin with /api, /health, /gateway, /login, /js or /css",
          PublicUrl::parse);
  public static final Setting<String> KEY_STORE = Setting.verbatim("http.tls.key-store");
  public static final Setting<String> KEY_STORE_PASSWORD =
      Setting.verbatim("http.tls.key-store-password");
  public static final Setting<List<String>> ALLOWED_ORIGINS = Setting.list("http.allowed-origins");
  public static final Setting<List<String>> PORTAL_ORIGINS = Setting.list("http.portal-origins");
  public static final Setting<Boolean> BEHIND_PROXY = Setting.flag("http.behind-proxy", false);
  public static final Setting<Integer> MAX_JSON_MIB =
      Setting.number("http.max-json-mib", 8, 1, 1024);

  public static final Setting<Duration> ROUTE_DEADLINE =
      Setting.duration("http.route-deadline", "15s");

  private WebSettings() {}

  /** Reads a setting that lists origins. */
  public static List<String> origins(Settings settings, Setting<List<String>> setting) {
    List<String> origins = settings.get(setting);
    for (String origin : origins) {
      if (!origin.matches("https?://[^/*\\s]+")) {
        throw setting.refusal(
            "must list origins such as https://portal.example.com, without a path or *; not \""
                + origin
                + "\"");
      }
    }
    return origins;
  }
}
