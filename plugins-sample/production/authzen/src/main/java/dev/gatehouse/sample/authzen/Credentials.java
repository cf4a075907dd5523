package dev.gatehouse.sample.authzen;

import dev.gatehouse.api.module.PackSettings;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Where the bearer token comes from. */
sealed interface Credentials permits Credentials.Fixed, ClientCredentials {
  /** What a header can carry as a token. */
  String TOKEN_SYNTAX = "[!-~]+";

  /** The token to send, or null for none. */
  @Nullable String token(long deadline) throws ServiceException;

  /**
   * Notes that the service refused this token.
   *
   * @param renewed whether it was itself the replacement for a refused one
   * @return whether {@link #token} may now give another
   */
  boolean refused(String token, boolean renewed);

  /** The setting {@code token}, or nothing. */
  record Fixed(@Nullable String value) implements Credentials {
    @Override
    public @Nullable String token(long deadline) {
      return value;
    }

    @Override
    public boolean refused(String token, boolean renewed) {
      return false;
    }
  }

  static Credentials of(PackSettings settings, BoundedHttp transport, LongSupplier nanos) {
    String token = settings.find("token");
    if (settings.find("token-url") != null) {
      if (token != null) {
        throw PackSettings.invalid("token", "cannot be used with token-url; remove one of them");
      }
      return new ClientCredentials(settings, transport, nanos);
    }
    for (String key : List.of("client-id", "client-secret", "scope", "audience")) {
      if (settings.find(key) != null) {
        throw PackSettings.invalid("token-url", "is required, since " + key + " is set");
      }
    }
    if (token != null && !token.matches(TOKEN_SYNTAX)) {
      throw PackSettings.invalid(
          "token", "must be printable ASCII, without spaces or the word Bearer");
    }
    return new Fixed(token);
  }
}
