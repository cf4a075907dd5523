package dev.gatehouse.users.internal.login;

import dev.gatehouse.host.Sha256;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Token;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes the secrets of tokens, and the digests under which they are stored. */
final class TokenSecrets {
  /** A secret and what is stored for it. */
  record Minted(String secret, Token token) {
    @Override
    public String toString() {
      return "Minted[" + token.id() + "]";
    }
  }

  /** A four-character prefix, and 256 bits in Base64. */
  private static final int LENGTH = 4 + 43;

  private TokenSecrets() {}

  /** A new token. Unless it is a service token, it holds only under the account's password. */
  static Minted mint(
      Token.Kind kind,
      Account account,
      @Nullable String label,
      Instant created,
      @Nullable Instant expires) {
    String secret = random(kind);
    String id = UUID.randomUUID().toString();
    return new Minted(
        secret,
        new Token(
            id,
            hash(secret),
            kind,
            account.user().id(),
            label,
            kind == Token.Kind.SERVICE ? null : stamp(id, account),
            created.truncatedTo(ChronoUnit.MILLIS),
            expires == null ? null : expires.truncatedTo(ChronoUnit.MILLIS)));
  }

  static String random(Token.Kind kind) {
    return prefix(kind) + randomText(32);
  }

  /** Whether the text could be a secret of this kind. Anything else is not worth a query. */
  static boolean looksLike(Token.Kind kind, String text) {
    return text.length() == LENGTH && text.startsWith(prefix(kind));
  }

  static String hash(String text) {
    return Sha256.hex(text);
  }

  /** Whether the account still has the password that the token was made under, if that matters. */
  static boolean fitsPassword(Token token, Account account) {
    return token.kind() == Token.Kind.SERVICE || stamp(token.id(), account).equals(token.stamp());
  }

  static boolean expired(Token token, Instant now) {
    Instant expires = token.expires();
    return expires != null && !now.isBefore(expires);
  }

  static String randomText(int bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(randomBytes(bytes));
  }

  static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    new SecureRandom().nextBytes(bytes);
    return bytes;
  }

  private static String stamp(String tokenId, Account account) {
    return hash(tokenId + Objects.requireNonNullElse(account.password(), ""));
  }

  private static String prefix(Token.Kind kind) {
    return switch (kind) {
      case LOGIN -> "gtl_";
      case SERVICE -> "gts_";
      case TICKET -> "gtt_";
      case PASS -> "gtp_";
      case HAND_OVER -> "gth_";
    };
  }
}
