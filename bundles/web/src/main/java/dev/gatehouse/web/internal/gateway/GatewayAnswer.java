package dev.gatehouse.web.internal.gateway;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What shall become of a request to an application. */
sealed interface GatewayAnswer {
  /** It goes through, with these headers. */
  record Allow(Map<String, String> identity) implements GatewayAnswer {}

  /**
   * A browser must go elsewhere first.
   *
   * @param cookie a {@code Set-Cookie} value. Never more than one: nginx hands on only the first.
   */
  record Redirect(String location, @Nullable String cookie) implements GatewayAnswer {
    @Override
    public String toString() {
      return "Redirect";
    }
  }

  /** It is refused, for the reason on the page. */
  record Deny(GatewayPage page) implements GatewayAnswer {}

  /** It is refused, since the strategy in force gave no answer or the user is being changed. */
  record Undecided() implements GatewayAnswer {}
}
