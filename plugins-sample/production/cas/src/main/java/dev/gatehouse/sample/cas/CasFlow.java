package dev.gatehouse.sample.cas;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.login.ExternalLogin;
import dev.gatehouse.api.login.LoginButton;
import dev.gatehouse.api.login.LoginCallback;
import dev.gatehouse.api.login.LoginFlow;
import dev.gatehouse.api.login.LoginRedirect;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester;
import dev.gatehouse.claims.ClaimMapping;
import dev.gatehouse.claims.UnusableClaimsException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;

/** CAS 2 and 3, with single logout. Without settings there is no button. */
@Component(
    configurationPid = CasFlow.PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
public final class CasFlow implements LoginFlow, SettingsTester {
  static final String PID = "dev.gatehouse.sample.cas";

  private final CasServer server;
  private final ClaimMapping mapping;
  private final LoginButton button;
  private final boolean lowersCase;
  private final boolean logsOutAtServer;

  @Activate
  public CasFlow(Map<String, ?> properties) {
    PackSettings settings = new PackSettings(properties, CasSettings.class);
    server = new CasServer(settings);
    mapping = new ClaimMapping(settings, server.url());
    String name = settings.required("provider-name");
    if (name.length() > 80) {
      throw PackSettings.invalid("provider-name", "must have at most 80 characters");
    }
    button = LoginButton.of("cas", "Log in with " + name).withTitle("zh", "使用 " + name + " 登录");
    lowersCase = settings.flag("lower-case");
    logsOutAtServer = settings.flag("provider-logout");
  }

  @Override
  public LoginButton button() {
    return button;
  }

  @Override
  public LoginRedirect start(String callbackUrl, String state) {
    return new LoginRedirect(server.loginUrl(service(callbackUrl, state)), server.url());
  }

  @Override
  public ExternalLogin finish(LoginCallback callback) throws IOException {
    if (!callback.memo().equals(server.url())) {
      // One server's ticket must never be shown to another.
      throw refusal("the setting url changed while this login was under way");
    }
    String ticket = callback.parameters().getOrDefault("ticket", "");
    if (!ticket.matches("[!-~]{1,2000}")) {
      throw refusal("the browser came back without a well-formed ticket");
    }
    TicketValidation answer =
        server.validate(service(callback.callbackUrl(), callback.state()), ticket);
    if (answer instanceof TicketValidation.Failure failure) {
      throw refusal("the server refused the ticket with " + failure.code());
    }
    try {
      return new ExternalLogin(
          mapping.profile(claims((TicketValidation.Success) answer)),
          List.of(ticket),
          server.url());
    } catch (UnusableClaimsException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  /** The message is unsigned. What proves it is the ticket, which only that browser has seen. */
  @Override
  public List<String> endedSessions(Map<String, String> form) {
    try {
      return CasXml.endedTickets(form.getOrDefault("logoutRequest", ""));
    } catch (IOException e) {
      throw refusal("logoutRequest: " + e.getMessage());
    }
  }

  @Override
  public @Nullable String logoutUrl(String logoutHint, String returnUrl) {
    return logsOutAtServer && logoutHint.equals(server.url()) ? server.logoutUrl(returnUrl) : null;
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) throws IOException {
    TicketValidation answer =
        server.validate("https://gatehouse.invalid/", "ST-" + UUID.randomUUID());
    return List.of(
        answer instanceof TicketValidation.Failure failure
            ? Observation.good(
                "%found.validation", "The server refused a made-up ticket with " + failure.code())
            : Observation.bad("%found.validation", "The server accepted a made-up ticket"));
  }

  private Map<String, Object> claims(TicketValidation.Success success) {
    Map<String, Object> claims = new HashMap<>();
    success
        .attributes()
        .forEach((name, values) -> claims.put(name, values.size() == 1 ? values.get(0) : values));
    // Last, so that no attribute which people may edit can stand in for the user.
    String user = lowersCase ? success.user().toLowerCase(Locale.ROOT) : success.user();
    claims.put("sub", user);
    claims.put("preferred_username", user);
    return claims;
  }

  /** CAS has no state of its own. As part of the service, it ties the ticket to one attempt. */
  private static String service(String callbackUrl, String state) {
    return callbackUrl + "?state=" + state;
  }

  private static GatehouseException refusal(String reason) {
    return new GatehouseException(ErrorCode.LOGIN_FAILED, reason);
  }
}
