package dev.gatehouse.web.internal.gateway;

import dev.gatehouse.users.login.ApplicationPasses;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Carries a login from our domain to an application's, as OAuth's code flow with PKCE does.
 *
 * <ol>
 *   <li>{@link #begin} leaves a secret in a cookie there, and sends the browser to us with its
 *       digest.
 *   <li>{@link #enter} sends a logged-in browser back to the page that it wanted, with a code.
 *   <li>{@link #finish} exchanges code and secret for a pass, and takes the code off the address.
 * </ol>
 *
 * <p>The first and the last are answers to the proxy's usual question, so it needs no location for
 * us, and the application never sees the code.
 */
final class PassExchange {
  static final String ENTER = "/gateway/enter";
  static final String RETRY = "/gateway/retry";

  /** A longer address returns to the front page, as the login page's would pass proxies' limits. */
  private static final int MAX_URI = 4096;

  private static final String CODE = "gatehouse_code=";
  private static final Pattern FINAL_CODE = Pattern.compile("[?&]" + CODE + "([\\w-]*+)$");
  private static final Pattern URI_TEXT = Pattern.compile("/[\\p{Graph}&&[^#]]*+");
  private static final Pattern CHALLENGE = Pattern.compile("\\p{XDigit}{64}");

  private final ApplicationPasses passes;
  private final SecureRandom random = new SecureRandom();

  PassExchange(ApplicationPasses passes) {
    this.passes = passes;
  }

  /** The user whose pass the request shows, or null. */
  @Nullable String userOf(Application application, GatewayCookies cookies) {
    String pass = cookies.value(GatewayCookies.Kind.PASS, application.url());
    return pass == null ? null : passes.userOf(pass, application.audience());
  }

  GatewayAnswer.Redirect begin(Application application, ForwardedRequest request, String base) {
    String secret = request.cookies().value(GatewayCookies.Kind.STATE, application.url());
    String cookie = null;
    if (secret == null) {
      byte[] bytes = new byte[32];
      random.nextBytes(bytes);
      secret = base64(bytes);
      cookie = GatewayCookies.Kind.STATE.set(application.url(), secret);
    }
    return new GatewayAnswer.Redirect(
        base + ENTER + target(application, request.uri()) + "&state=" + passes.challenge(secret),
        cookie);
  }

  /**
   * Sends the browser back to the application, or to the login page first.
   *
   * @param uri as {@link #returnUri} gives it
   * @param login the browser's token, if it has one
   */
  GatewayAnswer enter(
      Application application, String uri, String challenge, @Nullable String login, String base) {
    if (!CHALLENGE.matcher(challenge).matches()) {
      return new GatewayAnswer.Deny(GatewayPage.badLink());
    }
    String code = login == null ? null : passes.handOver(login, application.audience(), challenge);
    if (login == null || code == null) {
      String next = ENTER + target(application, uri) + "&state=" + challenge;
      return new GatewayAnswer.Redirect(
          base + "/?next=" + URLEncoder.encode(next, StandardCharsets.UTF_8), null);
    }
    // On our own host we can set the cookie ourselves, and then the proxy need not hand one on.
    String pass =
        sharesCookies(application.url(), base) ? passes.issue(login, application.audience()) : null;
    return new GatewayAnswer.Redirect(
        application.url() + uri + (uri.contains("?") ? "&" : "?") + CODE + code,
        pass == null ? null : GatewayCookies.Kind.PASS.set(application.url(), pass));
  }

  /** Null unless the request is a return from {@link #enter}. */
  GatewayAnswer.@Nullable Redirect finish(
      Application application, ForwardedRequest request, Supplier<String> base) {
    Matcher code = request.uri().contains(CODE) ? FINAL_CODE.matcher(request.uri()) : null;
    if (code == null || !code.find(request.path().length())) {
      return null;
    }
    String uri = request.uri().substring(0, code.start());
    String wanted = application.url() + escaped(uri);
    String secret = request.cookies().value(GatewayCookies.Kind.STATE, application.url());
    String pass = passes.redeem(code.group(1), application.audience(), secret);
    if (pass != null) {
      return new GatewayAnswer.Redirect(
          wanted, GatewayCookies.Kind.PASS.set(application.url(), pass));
    }
    // Another tab may have replaced the secret, and starting over mends that. With no cookie at all
    // it would go round for ever.
    return secret != null || userOf(application, request.cookies()) != null
        ? new GatewayAnswer.Redirect(wanted, null)
        : new GatewayAnswer.Redirect(base.get() + RETRY + target(application, uri), null);
  }

  /**
   * The path and query in our parameter {@code path}. Null unless it is safe to append to an
   * origin, and a request for it gets as far as {@link #finish}: elsewhere a code would be left
   * unused.
   */
  static @Nullable String returnUri(AccessRules rules, String parameter) {
    try {
      String uri =
          new String(Base64.getUrlDecoder().decode(parameter), StandardCharsets.ISO_8859_1);
      AccessRules.Requirement needed =
          uri.length() <= MAX_URI && URI_TEXT.matcher(uri).matches()
              ? rules.requirement("GET", uri.split("\\?", 2)[0])
              : null;
      return needed == null || needed.path().startsWith(ProxySnippets.INTERNAL) ? null : uri;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** Base64 passes through proxies and login pages unchanged, however often they decode. */
  private static String target(Application application, String uri) {
    String escaped = escaped(uri);
    return "?app="
        + URLEncoder.encode(application.id(), StandardCharsets.UTF_8)
        + "&path="
        + base64((escaped.length() > MAX_URI ? "/" : escaped).getBytes(StandardCharsets.US_ASCII));
  }

  private static String escaped(String uri) {
    StringBuilder out = new StringBuilder();
    for (byte b : uri.getBytes(StandardCharsets.ISO_8859_1)) {
      if (b > ' ' && b < 0x7f && b != '#') {
        out.append((char) b);
      } else {
        out.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      }
    }
    return out.toString();
  }

  private static boolean sharesCookies(String origin, String base) {
    URI theirs = URI.create(origin);
    URI ours = URI.create(base);
    return theirs.getScheme().equals(ours.getScheme())
        && theirs.getHost().equalsIgnoreCase(ours.getHost());
  }

  private static String base64(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
