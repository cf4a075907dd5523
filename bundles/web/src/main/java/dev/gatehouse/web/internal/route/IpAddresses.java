package dev.gatehouse.web.internal.route;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * Gives each IP address one spelling, so that limits and packs' rules cannot be dodged by another.
 */
public final class IpAddresses {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern V4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
  private static final Pattern V6 =
      Pattern.compile("\\[?(\\p{XDigit}{0,4}:[\\p{XDigit}:.]{1,44})(?:%[\\w.-]{1,32})?]?");

  private IpAddresses() {}

  /** The client's address. What a proxy reports stays as it is, if it is no IP address. */
  public static String of(Request request) {
    String reported = Request.getRemoteAddr(request);
    return Objects.requireNonNullElse(canonical(reported), reported);
  }

  /** The address as {@link InetAddress#getHostAddress()} writes it, or null if the text is none. */
  public static @Nullable String canonical(String text) {
    if (V4.matcher(text).matches()) {
      return text;
    }
    Matcher v6 = V6.matcher(text);
    try {
      // In brackets it is only ever parsed, never looked up.
      return v6.matches() ? InetAddress.getByName("[" + v6.group(1) + "]").getHostAddress() : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }
}
