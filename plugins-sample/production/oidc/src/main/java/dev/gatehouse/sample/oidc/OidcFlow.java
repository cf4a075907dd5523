package dev.gatehouse.sample.oidc;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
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
import dev.gatehouse.sample.jwt.issuer.FlowNonce;
import dev.gatehouse.sample.jwt.issuer.IssuerDiscovery;
import dev.gatehouse.sample.jwt.issuer.IssuerDiscovery.Metadata;
import dev.gatehouse.sample.jwt.issuer.SigningKeys;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;

/** The authorization code flow with PKCE, and both logouts. Without settings there is no button. */
@Component(
    configurationPid = OidcFlow.PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
public final class OidcFlow implements LoginFlow, SettingsTester {
  static final String PID = "dev.gatehouse.sample.oidc";

  /** A longer ID token would not fit into a URL that every server takes. */
  private static final int LONGEST_HINT = 4000;

  private final String issuer;
  private final ClientID clientId;
  private final Scope scope;
  private final LoginButton button;
  private final boolean asksUserInfo;
  private final boolean logsOutAtProvider;
  private final IssuerDiscovery discovery;
  private final SigningKeys keys;
  private final ProviderClient client;
  private final TokenVerifier verifier;
  private final ClaimMapping mapping;

  @Activate
  public OidcFlow(Map<String, ?> properties) {
    PackSettings settings = new PackSettings(properties, OidcSettings.class);
    issuer = settings.required("issuer");
    clientId = new ClientID(settings.required("client-id"));
    scope = Scope.parse("openid " + String.join(" ", settings.list("scopes")));
    String name = settings.required("provider-name");
    if (name.length() > 80) {
      throw PackSettings.invalid("provider-name", "must have at most 80 characters");
    }
    button = LoginButton.of("oidc", "Log in with " + name).withTitle("zh", "使用 " + name + " 登录");
    asksUserInfo = settings.flag("userinfo");
    logsOutAtProvider = settings.flag("provider-logout");
    discovery = new IssuerDiscovery(settings, Clock.systemUTC());
    keys = new SigningKeys(() -> discovery.metadata().endpoint("jwks_uri"), settings);
    client = new ProviderClient(settings);
    verifier = new TokenVerifier(settings, keys);
    mapping = new ClaimMapping(settings, issuer);
  }

  @Override
  public LoginButton button() {
    return button;
  }

  @Override
  public LoginRedirect start(String callbackUrl, String state) throws IOException {
    Nonce nonce = new Nonce(FlowNonce.marked(new Nonce().getValue()));
    CodeVerifier proof = new CodeVerifier();
    URI url =
        new AuthenticationRequest.Builder(
                ResponseType.CODE, scope, clientId, URI.create(callbackUrl))
            .endpointURI(loginPage())
            .state(new State(state))
            .nonce(nonce)
            .codeChallenge(proof, CodeChallengeMethod.S256)
            .build()
            .toURI();
    return new LoginRedirect(url.toASCIIString(), ours(nonce + " " + proof.getValue()));
  }

  @Override
  public ExternalLogin finish(LoginCallback callback) throws IOException {
    String memo = ifOurs(callback.memo());
    if (memo == null) {
      // One provider's code must never be shown to another.
      throw refusal("the issuer or the client changed while this login was under way");
    }
    String[] secrets = memo.split(" ", 2);
    Metadata metadata = discovery.metadata();
    ProviderClient.Issued tokens =
        client.redeem(
            metadata,
            code(callback.parameters(), metadata),
            URI.create(callback.callbackUrl()),
            new CodeVerifier(secrets[1]));
    JWTClaimsSet identity = verifier.identity(tokens.idToken(), new Nonce(secrets[0]));
    String subject = identity.getSubject();
    Map<String, @Nullable Object> claims = new HashMap<>();
    if (asksUserInfo && metadata.has("userinfo_endpoint")) {
      claims.putAll(client.userInfo(metadata, tokens.accessToken(), subject));
    }
    claims.putAll(identity.toJSONObject());
    String idToken = tokens.idToken();
    try {
      return new ExternalLogin(
          mapping.profile(claims),
          List.of(ours("sub " + subject), sessionKey(identity.getClaim("sid"), subject)),
          ours(idToken.length() > LONGEST_HINT ? "" : idToken));
    } catch (UnusableClaimsException e) {
      throw refusal("subject " + subject + ": " + e.getMessage());
    }
  }

  @Override
  public List<String> endedSessions(Map<String, String> form) throws IOException {
    JWTClaimsSet logout = verifier.logout(form.getOrDefault("logout_token", ""));
    Object session = logout.getClaim("sid");
    String subject = logout.getSubject();
    if (session == null) {
      return List.of(ours("sub " + subject));
    }
    // A login whose ID token named no session may well belong to this one.
    return subject == null
        ? List.of(ours("sid " + session))
        : List.of(sessionKey(session, subject), sessionKey(null, subject));
  }

  @Override
  public @Nullable String logoutUrl(String logoutHint, String returnUrl) throws IOException {
    String idToken = ifOurs(logoutHint);
    if (!logsOutAtProvider || idToken == null) {
      return null;
    }
    Metadata metadata = discovery.metadata();
    if (!metadata.has("end_session_endpoint")) {
      return null;
    }
    Map<String, List<String>> query = new LinkedHashMap<>();
    query.put("client_id", List.of(clientId.getValue()));
    query.put("post_logout_redirect_uri", List.of(returnUrl));
    if (!idToken.isEmpty()) {
      query.put("id_token_hint", List.of(idToken));
    }
    URI endpoint = metadata.endpoint("end_session_endpoint");
    return endpoint.toASCIIString()
        + (endpoint.getRawQuery() == null ? "?" : "&")
        + URLUtils.serializeParameters(query);
  }

  @Override
  public List<Observation> test(Map<String, String> inputs) throws IOException {
    List<Observation> found = new ArrayList<>();
    found.add(Observation.good("%found.login", loginPage().toString()));
    found.addAll(SigningKeys.observe(keys));
    found.add(client.tryCredentials(discovery.metadata()));
    return found;
  }

  static GatehouseException refusal(String reason) {
    return new GatehouseException(ErrorCode.LOGIN_FAILED, reason);
  }

  private URI loginPage() throws IOException {
    Metadata metadata = discovery.metadata();
    // Entra has PKCE and does not say so; without it, the nonce still binds the code.
    if (metadata.rulesOut("code_challenge_methods_supported", "S256")) {
      throw refusal(issuer + " does not offer PKCE with S256; switch it on there");
    }
    return metadata.endpoint("authorization_endpoint");
  }

  /** By RFC 9207 the issuer is checked first, as an error could be another provider's too. */
  private String code(Map<String, String> answer, Metadata metadata) {
    String from = answer.get("iss");
    if (from == null
        ? metadata.isTrue("authorization_response_iss_parameter_supported")
        : !from.equals(issuer)) {
      throw refusal(
          from == null
              ? "the answer lacks the iss that " + issuer + " promises"
              : "the answer comes from " + from + " and not from " + issuer);
    }
    if (answer.containsKey("error")) {
      throw refusal("the provider answered " + ProviderClient.errorIn(answer));
    }
    String code = answer.getOrDefault("code", "");
    if (code.isBlank()) {
      throw refusal("the provider's answer has no code");
    }
    return code;
  }

  private String sessionKey(@Nullable Object session, String subject) {
    return ours(session == null ? "no sid " + subject : "sid " + session);
  }

  /** Marks a text that the host keeps for us, since it outlives a change of settings. */
  private String ours(String text) {
    return issuer + " " + clientId + "\n" + text;
  }

  private @Nullable String ifOurs(String kept) {
    String mark = ours("");
    return kept.startsWith(mark) ? kept.substring(mark.length()) : null;
  }
}
