package dev.gatehouse.sample.cas;

import dev.gatehouse.api.module.PackSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.xml.sax.InputSource;

/** The server's addresses, and the one call that is made to it. */
final class CasServer {
  private static final int MAX_ANSWER_BYTES = 1 << 20;
  private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([\\w-]+)");

  private final String url;
  private final boolean speaksVersion3;
  private final String renewal;
  private final int timeoutMillis;

  CasServer(PackSettings settings) {
    URI given = settings.secureUrl("url");
    url = given.toASCIIString().replaceFirst("/+$", "");
    if (given.getRawQuery() != null
        || given.getRawFragment() != null
        || given.getRawPath().matches(".*/login/*")) {
      throw PackSettings.invalid(
          "url",
          "must be the server's address without /login or a query, such as https://sso.example.com/cas");
    }
    speaksVersion3 = settings.choice("protocol", "3", "2").equals("3");
    renewal = settings.flag("renew") ? "&renew=true" : "";
    timeoutMillis =
        (int)
            settings.duration("timeout", Duration.ofMillis(100), Duration.ofMinutes(1)).toMillis();
  }

  String url() {
    return url;
  }

  String loginUrl(String service) {
    return url + "/login?service=" + escaped(service) + renewal;
  }

  String logoutUrl(String returnUrl) {
    return url + (speaksVersion3 ? "/logout?service=" : "/logout?url=") + escaped(returnUrl);
  }

  TicketValidation validate(String service, String ticket) throws IOException {
    String endpoint = url + (speaksVersion3 ? "/p3" : "") + "/serviceValidate";
    try {
      return CasXml.validation(
          get(endpoint + "?service=" + escaped(service) + "&ticket=" + escaped(ticket) + renewal));
    } catch (IOException e) {
      // Without its cause, which may quote the address with the ticket in it.
      throw new IOException(
          endpoint
              + ": "
              + e.toString().replace(escaped(ticket), "[ticket]")
              + "; check the settings url and protocol");
    }
  }

  /** Not HttpClient, whose threads would outlive this version of the pack. */
  private InputSource get(String address) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) URI.create(address).toURL().openConnection();
    try {
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout(timeoutMillis);
      connection.setReadTimeout(timeoutMillis);
      connection.setRequestProperty("Accept", "application/xml, text/xml, */*");
      int status = connection.getResponseCode();
      if (status != 200) {
        throw new IOException("the answer has the status " + status);
      }
      try (InputStream in = connection.getInputStream()) {
        byte[] body = in.readNBytes(MAX_ANSWER_BYTES + 1);
        if (body.length > MAX_ANSWER_BYTES) {
          throw new IOException("the answer is larger than 1 MiB");
        }
        InputSource answer = new InputSource(new ByteArrayInputStream(body));
        Matcher charset = CHARSET.matcher(String.valueOf(connection.getContentType()));
        if (charset.find()) {
          answer.setEncoding(charset.group(1));
        }
        return answer;
      }
    } finally {
      connection.disconnect();
    }
  }

  private static String escaped(String value) {
    return URLEncoder.encode(value, StandardCharsets.UTF_8);
  }
}
