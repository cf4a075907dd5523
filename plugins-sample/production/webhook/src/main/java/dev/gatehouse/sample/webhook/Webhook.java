package dev.gatehouse.sample.webhook;

import dev.gatehouse.api.event.Event;
import dev.gatehouse.api.event.GatehouseListener;
import dev.gatehouse.api.module.PackSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;

/** Posts each event once. If that fails it throws, and the host repeats the event. */
final class Webhook implements GatehouseListener {
  private static final Pattern CHOICE =
      Pattern.compile("(user|group|role|resource)(\\.(created|updated|deleted))?|user\\.login");
  private static final int CONNECT_MILLIS = 4000;

  private final URI url;
  private final Signer signer;
  private final List<String> wanted;
  private final int timeoutMillis;
  private final Payloads payloads = new Payloads();

  Webhook(PackSettings settings) {
    url = settings.secureUrl("url");
    signer = new Signer(settings);
    wanted = settings.list("events");
    for (String choice : wanted) {
      if (!CHOICE.matcher(choice).matches()) {
        throw PackSettings.invalid(
            "events",
            "must list user, group, role or resource, alone or followed by .created, .updated or"
                + " .deleted, or user.login; not "
                + choice);
      }
    }
    timeoutMillis =
        (int)
            settings.duration("timeout", Duration.ofMillis(100), Duration.ofSeconds(25)).toMillis();
  }

  @Override
  public void hear(Event event) throws IOException {
    boolean chosen =
        wanted.isEmpty()
            || event instanceof Event.Missed
            || wanted.stream().anyMatch(event.type()::startsWith);
    String payload = chosen ? payloads.of(event) : null;
    if (payload != null) {
      post(event.id(), payload);
    }
  }

  void postTest() throws IOException {
    post("test-" + UUID.randomUUID(), payloads.test());
  }

  /** A failure names only the receiver's host, since the rest of its URL may be a secret. */
  private void post(String id, String payload) throws IOException {
    int status;
    try {
      status = exchange(id, payload.getBytes(StandardCharsets.UTF_8));
    } catch (SocketTimeoutException e) {
      throw new IOException(url.getAuthority() + " did not answer in time", e);
    } catch (IOException e) {
      throw new IOException(url.getAuthority() + " could not be reached: " + e.getMessage(), e);
    }
    if (status / 100 != 2) {
      throw new IOException(url.getAuthority() + " answered HTTP " + status + hint(status));
    }
  }

  private int exchange(String id, byte[] body) throws IOException {
    long now = Instant.now().getEpochSecond();
    HttpURLConnection http = (HttpURLConnection) url.toURL().openConnection();
    http.setInstanceFollowRedirects(false);
    http.setConnectTimeout(CONNECT_MILLIS);
    http.setReadTimeout(timeoutMillis);
    http.setDoOutput(true);
    http.setRequestProperty("Content-Type", "application/json");
    http.setRequestProperty("Accept", "*/*");
    http.setRequestProperty("User-Agent", "Gatehouse-Webhook");
    http.setRequestProperty("webhook-id", id);
    http.setRequestProperty("webhook-timestamp", Long.toString(now));
    http.setRequestProperty("webhook-signature", signer.sign(id, now, body));
    try (OutputStream out = http.getOutputStream()) {
      out.write(body);
    }
    int status = http.getResponseCode();
    if (status / 100 == 2) {
      // Unread, so that its size does not matter. Closing frees the connection for the next post.
      http.getInputStream().close();
    } else {
      http.disconnect();
    }
    return status;
  }

  private static String hint(int status) {
    if (status / 100 == 3) {
      return "; redirects are not followed, so set url to the final address";
    }
    return switch (status) {
      case 401, 403 -> "; check that both sides have the same secret and the right time";
      case 410 -> "; it wants no more events, so change url or undeploy this pack";
      default -> "";
    };
  }
}
