package dev.gatehouse.sample.jwt.issuer;

import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.module.PackSettings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an issuer publishes about itself: fetched when first needed, and then now and again. */
public final class IssuerDiscovery {
  /** The most that is read of any answer from the provider. */
  public static final int MAX_BYTES = 1 << 20;

  private static final Duration FRESH = Duration.ofMinutes(5);

  /** Anyone can begin a login, which must not flood a provider that is down. */
  private static final Duration PAUSE = Duration.ofSeconds(2);

  private final URI issuer;
  private final boolean allowHttp;
  private final DefaultResourceRetriever retriever;
  private final Clock clock;
  private @Nullable Metadata metadata;
  private String failure = "";
  private Instant due = Instant.MIN;

  /** Reads the settings {@code issuer}, {@code allow-http} and {@code timeout}. */
  public IssuerDiscovery(PackSettings settings, Clock clock) {
    this.clock = clock;
    issuer = settings.secureUrl("issuer");
    if (issuer.getRawQuery() != null || issuer.getRawFragment() != null) {
      throw PackSettings.invalid("issuer", "must have no query and no fragment");
    }
    if (issuer.getRawPath().contains("/.well-known/")) {
      throw PackSettings.invalid("issuer", "must end before /.well-known/");
    }
    allowHttp = settings.flag("allow-http");
    int timeout = timeoutMillis(settings);
    retriever = new DefaultResourceRetriever(timeout, timeout, MAX_BYTES);
  }

  public static int timeoutMillis(PackSettings settings) {
    return (int)
        settings.duration("timeout", Duration.ofMillis(10), Duration.ofSeconds(60)).toMillis();
  }

  /** When a refresh fails, the document before it serves on: endpoints hardly ever move. */
  public synchronized Metadata metadata() throws IOException {
    if (!clock.instant().isBefore(due)) {
      try {
        metadata = fetch();
        due = clock.instant().plus(FRESH);
      } catch (IOException | ParseException e) {
        failure = e.getClass() == IOException.class ? String.valueOf(e.getMessage()) : e.toString();
        due = clock.instant().plus(metadata == null ? PAUSE : FRESH);
      }
    }
    if (metadata == null) {
      throw new IOException("The metadata of " + issuer + " cannot be had: " + failure);
    }
    return metadata;
  }

  private Metadata fetch() throws IOException, ParseException {
    String origin = issuer.getScheme() + "://" + issuer.getRawAuthority();
    String path = issuer.getRawPath().replaceFirst("/$", "");
    Map<String, Object> members;
    try {
      members = read(origin + path + "/.well-known/openid-configuration");
    } catch (FileNotFoundException notOpenId) {
      try {
        // RFC 8414's place, for a plain OAuth server.
        members = read(origin + "/.well-known/oauth-authorization-server" + path);
      } catch (FileNotFoundException e) {
        throw new IOException("there is nothing at " + notOpenId.getMessage(), e);
      }
    }
    if (!issuer.toString().equals(members.get("issuer"))) {
      throw new IOException(
          "it names the issuer "
              + members.get("issuer")
              + ". The setting issuer must be exactly that, a last slash included");
    }
    return new Metadata(members);
  }

  private Map<String, Object> read(String url) throws IOException, ParseException {
    Map<String, Object> members =
        JSONObjectUtils.parse(retriever.retrieveResource(URI.create(url).toURL()).getContent());
    if (members == null) {
      throw new IOException(url + " holds no JSON object");
    }
    return members;
  }

  /** One fetched document. Members that nobody asks for may hold anything. */
  public final class Metadata {
    private final Map<String, Object> members;

    private Metadata(Map<String, Object> members) {
      this.members = members;
    }

    /** The address under this name, held to the rules for addresses in settings. */
    public URI endpoint(String name) throws IOException {
      if (!(members.get(name) instanceof String url)) {
        throw new IOException("The metadata of " + issuer + " has no " + name);
      }
      try {
        URI endpoint = new PackSettings(Map.of(name, url, "allow-http", allowHttp)).secureUrl(name);
        if (allowHttp || isHttps(endpoint) || !isHttps(issuer)) {
          return endpoint;
        }
      } catch (GatehouseException e) {
        // Its message speaks of a setting, which this is not.
      }
      throw new IOException(
          "The metadata of "
              + issuer
              + " gives the "
              + name
              + " "
              + url
              + ", which is no https URL");
    }

    public boolean has(String name) {
      return members.get(name) != null;
    }

    public boolean isTrue(String name) {
      return Boolean.TRUE.equals(members.get(name));
    }

    /** Whether there is a list of this name, and the value is not in it. */
    public boolean rulesOut(String name, String value) {
      return members.get(name) instanceof List<?> supported && !supported.contains(value);
    }

    private static boolean isHttps(URI url) {
      return "https".equalsIgnoreCase(url.getScheme());
    }
  }
}
