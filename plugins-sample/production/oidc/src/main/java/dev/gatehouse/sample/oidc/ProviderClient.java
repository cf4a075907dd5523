package dev.gatehouse.sample.oidc;

import static dev.gatehouse.sample.oidc.OidcFlow.refusal;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.oauth2.sdk.util.JSONObjectUtils;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import dev.gatehouse.sample.jwt.issuer.IssuerDiscovery;
import dev.gatehouse.sample.jwt.issuer.IssuerDiscovery.Metadata;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import net.minidev.json.JSONObject;
import org.jspecify.annotations.Nullable;

/** Calls the provider's token and UserInfo endpoints. */
final class ProviderClient {
  /** The two members of the token endpoint's answer that a login needs. */
  record Issued(String idToken, @Nullable String accessToken) {}

  /** The body is empty unless it was a JSON object. */
  private record Answer(int status, JSONObject body) {}

  private static final int LONGEST_ERROR = 300;

  private final ClientID clientId;
  private final @Nullable Secret secret;
  private final String authentication;
  private final int timeoutMillis;

  ProviderClient(PackSettings settings) {
    clientId = new ClientID(settings.required("client-id"));
    String given = settings.find("client-secret");
    secret = given == null ? null : new Secret(given);
    authentication = settings.choice("client-authentication", "auto", "basic", "post");
    timeoutMillis = IssuerDiscovery.timeoutMillis(settings);
  }

  /** An OAuth error with its description, for the log. */
  static String errorIn(Map<String, ?> answer) {
    Object description = answer.get("error_description");
    String text = answer.get("error") + (description == null ? "" : ": " + description);
    return text.substring(0, Math.min(text.length(), LONGEST_ERROR));
  }

  /** The tokens for a code, not yet verified. */
  Issued redeem(Metadata metadata, String code, URI callback, CodeVerifier proof)
      throws IOException {
    Answer answer = exchange(metadata, new AuthorizationCode(code), callback, proof);
    if (answer.status() != HttpURLConnection.HTTP_OK) {
      throw refusal("the token endpoint answered " + describe(answer));
    }
    // Not Nimbus's parser, to which a null or an empty text in any other member is fatal.
    if (!(answer.body().get("id_token") instanceof String idToken)) {
      throw refusal("the token endpoint gave no ID token");
    }
    return new Issued(
        idToken, answer.body().get("access_token") instanceof String token ? token : null);
  }

  /** A failure ends the login: going on without these claims could strip someone's roles. */
  Map<String, Object> userInfo(Metadata metadata, @Nullable String token, String subject)
      throws IOException {
    if (token == null || !token.matches("[!-~]+")) {
      throw refusal(
          "subject %s: there is no access token for UserInfo. If the ID token has all claims, set userinfo to false"
              .formatted(subject));
    }
    Answer answer =
        send(
            new UserInfoRequest(
                    metadata.endpoint("userinfo_endpoint"), new BearerAccessToken(token))
                .toHTTPRequest());
    if (answer.status() != HttpURLConnection.HTTP_OK || answer.body().isEmpty()) {
      throw refusal(
          "subject %s: UserInfo answered %s. If the ID token has all claims, set userinfo to false"
              .formatted(subject, describe(answer)));
    }
    if (!subject.equals(answer.body().get("sub"))) {
      throw refusal("subject " + subject + ": UserInfo speaks of someone else");
    }
    return answer.body();
  }

  /** Offers a made-up code. A provider checks the client first, so its error tells which failed. */
  Observation tryCredentials(Metadata metadata) throws IOException {
    URI unused = URI.create("http://127.0.0.1/");
    Answer answer = exchange(metadata, new AuthorizationCode(), unused, new CodeVerifier());
    return "invalid_grant".equals(answer.body().get("error"))
        ? Observation.good("%found.client", clientId + " was not refused")
        : Observation.bad("%found.client", "The token endpoint answered " + describe(answer));
  }

  private Answer exchange(
      Metadata metadata, AuthorizationCode code, URI callback, CodeVerifier proof)
      throws IOException {
    URI endpoint = metadata.endpoint("token_endpoint");
    AuthorizationCodeGrant grant = new AuthorizationCodeGrant(code, callback, proof);
    boolean inBody =
        authentication.equals("auto")
            ? metadata.rulesOut("token_endpoint_auth_methods_supported", "client_secret_basic")
            : authentication.equals("post");
    TokenRequest.Builder request =
        secret == null
            ? new TokenRequest.Builder(endpoint, clientId, grant)
            : new TokenRequest.Builder(
                endpoint,
                inBody
                    ? new ClientSecretPost(clientId, secret)
                    : new ClientSecretBasic(clientId, secret),
                grant);
    return send(request.build().toHTTPRequest());
  }

  /** Not Nimbus's own {@code send}, which reads an answer of any size. */
  private Answer send(HTTPRequest request) throws IOException {
    request.setAccept("application/json");
    request.setConnectTimeout(timeoutMillis);
    request.setReadTimeout(timeoutMillis);
    // A redirect would carry the secret, the code or the token to wherever it points.
    request.setFollowRedirects(false);
    try {
      HttpURLConnection connection = request.toHttpURLConnection();
      int status = connection.getResponseCode();
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        byte[] body = in == null ? new byte[0] : in.readNBytes(IssuerDiscovery.MAX_BYTES + 1);
        if (body.length > IssuerDiscovery.MAX_BYTES) {
          throw new IOException("its answer is larger than 1 MiB");
        }
        if (status >= 500 || status == 429) {
          throw new IOException("it answered " + status);
        }
        return new Answer(status, parse(body));
      }
    } catch (IOException e) {
      throw new IOException(request.getURI() + " failed: " + e.getMessage(), e);
    }
  }

  private static JSONObject parse(byte[] body) {
    try {
      return JSONObjectUtils.parse(new String(body, StandardCharsets.UTF_8));
    } catch (ParseException e) {
      return new JSONObject();
    }
  }

  private static String describe(Answer answer) {
    if (answer.body().containsKey("error")) {
      return answer.status() + " " + errorIn(answer.body());
    }
    return answer.status() + (answer.body().isEmpty() ? " without plain JSON" : "");
  }
}
