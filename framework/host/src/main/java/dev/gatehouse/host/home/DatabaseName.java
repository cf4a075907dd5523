package dev.gatehouse.host.home;

import dev.gatehouse.host.Settings;
import dev.gatehouse.host.Sha256;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells one database from another, without a secret.
 *
 * @param address a server's URL without its account and options, or empty for the embedded database
 * @param digest of the whole URL and the user, since either can choose a schema
 */
public record DatabaseName(String address, String digest) {
  public static final DatabaseName EMBEDDED = new DatabaseName("", "");

  /** The variable that overrides {@code db.url}. */
  public static final String VARIABLE = "GATEHOUSE_DB_URL";

  private static final Pattern PLAIN_URL =
      Pattern.compile("jdbc:[\\w:]+//[\\w.,:\\[\\]-]+/[\\w.-]*(?=[?;]|$)");
  private static final Pattern SCHEME = Pattern.compile("jdbc:\\w+:");

  /** The database that a host would use with these settings. */
  public static DatabaseName of(Settings settings) {
    String url = Objects.requireNonNullElse(settings.find("db.url"), "").strip();
    if (url.isEmpty()) {
      return EMBEDDED;
    }
    // A new password names the same database.
    String lasting =
        url.replaceAll("(?i)([?&;:]password=)[^&;]*", "$1") + "\n" + settings.find("db.user");
    return new DatabaseName(address(url), Sha256.hex(lasting));
  }

  /** Drivers put passwords in all sorts of places, so of an unusual URL only the scheme is kept. */
  private static String address(String url) {
    Matcher plain = PLAIN_URL.matcher(url);
    if (plain.lookingAt() && !url.contains("@")) {
      return plain.group();
    }
    Matcher scheme = SCHEME.matcher(url);
    return (scheme.lookingAt() ? scheme.group() : "") + "...";
  }

  public boolean embedded() {
    return address.isEmpty();
  }

  @Override
  public String toString() {
    return embedded() ? "the embedded database" : "the database at " + address;
  }
}
