package dev.gatehouse.sample.jwt.issuer;

import org.jspecify.annotations.Nullable;

/**
 * Marks the ID tokens of browser logins. Such a token is stored, and at logout it travels in a URL,
 * so the JWT pack must not take it as a password, even where both packs serve one client.
 */
public final class FlowNonce {
  private static final String MARK = "gatehouse-flow-";

  private FlowNonce() {}

  public static String marked(String random) {
    return MARK + random;
  }

  public static boolean isMarked(@Nullable Object nonce) {
    return nonce instanceof String text && text.startsWith(MARK);
  }
}
