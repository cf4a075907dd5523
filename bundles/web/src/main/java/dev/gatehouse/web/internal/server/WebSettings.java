package dev.gatehouse.web.internal.server;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import dev.gatehouse.host.Settings;
import dev.gatehouse.web.internal.route.PublicUrl;
import java.time.Duration;
import java.util.List;

/** The settings of the web server. */
@DeclaresSettings("The web server: docs/reference/http.md")
public final class WebSettings {
  @SettingHelp("The address to listen on. Set up TLS before you widen it.")
  public static final Setting<String> ADDRESS = Setting.text("http.address", "127.0.0.1");

  @SettingHelp("The port; 0 takes any free one. `--port` overrides it.")
  public static final Setting<Integer> PORT = Setting.number("http.port", 38080, 0, 65535);

  @SettingHelp(
      "The address at which people reach the host, with or without a sub-path, such as "
          + "`https://example.com/gatehouse`. See [Behind a proxy](proxy.md).")
  public static final Setting<PublicUrl> PUBLIC_URL =
      new Setting<>(
          "http.public-url",
          "",
          "an address such as https://example.com/gatehouse, whose path does not begin with /api, /health, /gateway, /login, /js or /css",
          PublicUrl::parse);

  @SettingHelp(
      "A PKCS #12 or JKS file, relative to the home, with the key and its chain. Once "
          + "set, the port speaks HTTPS only.")
  public static final Setting<String> KEY_STORE = Setting.verbatim("http.tls.key-store");

  @SettingHelp(value = "The password of that file and its key.", unset = "empty")
  public static final Setting<String> KEY_STORE_PASSWORD =
      Setting.verbatim("http.tls.key-store-password");

  @SettingHelp(
      "Origins whose pages may call the API, separated by commas, such as "
          + "`https://portal.example.com`.")
  public static final Setting<List<String>> ALLOWED_ORIGINS = Setting.list("http.allowed-origins");

  @SettingHelp(
      "Origins whose pages may log a browser in with a "
          + "[ticket](single-sign-on.md#tickets-in-a-browser) without asking the person.")
  public static final Setting<List<String>> PORTAL_ORIGINS = Setting.list("http.portal-origins");

  @SettingHelp(
      "Whether to believe `X-Forwarded-For` and `X-Forwarded-Proto`. The proxy must "
          + "replace these headers, not append to them.")
  public static final Setting<Boolean> BEHIND_PROXY = Setting.flag("http.behind-proxy", false);

  @SettingHelp("The largest JSON body.")
  public static final Setting<Integer> MAX_JSON_MIB =
      Setting.number("http.max-json-mib", 8, 1, 1024);

  @SettingHelp("How long the handler of a [pack's route](routes.md) may take.")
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
