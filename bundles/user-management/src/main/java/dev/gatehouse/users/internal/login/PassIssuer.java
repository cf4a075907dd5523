package dev.gatehouse.users.internal.login;

import dev.gatehouse.store.Token;
import dev.gatehouse.store.TokenStore;
import dev.gatehouse.users.login.ApplicationPasses;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Keeps passes and their codes as tokens. The stored digest covers the audience, so no other
 * audience can find one. The label names the login, which is judged afresh at every use.
 */
@Component
public final class PassIssuer implements ApplicationPasses {
  private static final Duration CODE_LIFETIME = Duration.ofSeconds(60);

  /** Of passes, and of codes. A browser whose own gave way to a newer one just fetches another. */
  private static final int MOST_FOR_A_USER = 1000;

  private final TokenStore tokens;
  private final LoginService logins;
  private final Clock clock;
  private final int mostForAUser;

  @Activate
  public PassIssuer(@Reference TokenStore tokens, @Reference LoginService logins) {
    this(tokens, logins, Clock.systemUTC(), MOST_FOR_A_USER);
  }

  PassIssuer(TokenStore tokens, LoginService logins, Clock clock, int mostForAUser) {
    this.tokens = tokens;
    this.logins = logins;
    this.clock = clock;
    this.mostForAUser = mostForAUser;
  }

  @Override
  public @Nullable String issue(String login, String audience) {
    return pass(shownLogin(login), audience);
  }

  @Override
  public @Nullable String handOver(String login, String audience, String challenge) {
    Token token = shownLogin(login);
    return token == null
        ? null
        : store(
            Token.Kind.HAND_OVER,
            token,
            audience,
            token.hash() + " " + challenge,
            clock.instant().plus(CODE_LIFETIME));
  }

  @Override
  public String challenge(String browserSecret) {
    return TokenSecrets.hash(browserSecret);
  }

  @Override
  public @Nullable String redeem(String code, String audience, @Nullable String browserSecret) {
    Token token = find(Token.Kind.HAND_OVER, code, audience);
    if (token == null || !tokens.remove(token.id()) || browserSecret == null) {
      return null;
    }
    String[] label = Objects.requireNonNull(token.label()).split(" ", 2);
    return label[1].equals(challenge(browserSecret)) ? pass(liveLogin(label[0]), audience) : null;
  }

  @Override
  public @Nullable String userOf(String pass, String audience) {
    Token token = find(Token.Kind.PASS, pass, audience);
    Token login = token == null ? null : liveLogin(Objects.requireNonNull(token.label()));
    return login == null ? null : login.userId();
  }

  private @Nullable String pass(@Nullable Token login, String audience) {
    return login == null
        ? null
        : store(Token.Kind.PASS, login, audience, login.hash(), IdleTimeout.endOf(login));
  }

  private String store(
      Token.Kind kind, Token login, String audience, String label, @Nullable Instant expires) {
    String secret = TokenSecrets.random(kind);
    tokens.keepNewest(kind, login.userId(), mostForAUser - 1);
    tokens.add(
        new Token(
            UUID.randomUUID().toString(),
            digest(secret, audience),
            kind,
            login.userId(),
            label,
            null,
            clock.instant(),
            expires));
    return secret;
  }

  private @Nullable Token find(Token.Kind kind, String secret, String audience) {
    Token token =
        TokenSecrets.looksLike(kind, secret) ? tokens.find(digest(secret, audience)) : null;
    return token == null || TokenSecrets.expired(token, clock.instant()) ? null : token;
  }

  private @Nullable Token shownLogin(String secret) {
    return TokenSecrets.looksLike(Token.Kind.LOGIN, secret)
        ? liveLogin(TokenSecrets.hash(secret))
        : null;
  }

  private @Nullable Token liveLogin(String hash) {
    Token login = tokens.find(hash);
    return login == null || logins.validator().holder(login) == null ? null : login;
  }

  private static String digest(String secret, String audience) {
    return TokenSecrets.hash(secret + audience);
  }
}
