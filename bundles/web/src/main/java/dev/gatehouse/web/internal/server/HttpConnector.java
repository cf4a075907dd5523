package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Objects;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.http.UriCompliance.Violation;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.ForwardedRequestCustomizer;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;

/** Opens the configured port. */
final class HttpConnector {
  private HttpConnector() {}

  /** Binds, and returns the address at which this machine reaches the server. */
  static URI open(Server server, Settings settings, @Nullable Tls tls) {
    HttpConnectionFactory http = new HttpConnectionFactory(configuration(settings, tls != null));
    ServerConnector connector =
        new SelectingConnector(
            server,
            AbstractConnectionFactory.getFactories(tls == null ? null : tls.factory(), http));
    String address = settings.get(WebSettings.ADDRESS);
    int port = settings.get(WebSettings.PORT);
    connector.setHost(address);
    connector.setPort(port);
    connector.setAcceptQueueSize(1024);
    server.addConnector(connector);
    try {
      String local = InetAddress.getByName(address).isAnyLocalAddress() ? "127.0.0.1" : address;
      connector.open();
      return new URI(
          tls == null ? "http" : "https", null, local, connector.getLocalPort(), null, null, null);
    } catch (IOException | URISyntaxException e) {
      String cause = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw GatehouseException.forField(
          ErrorCode.UNAVAILABLE,
          "http.port",
          "Cannot listen on "
              + address
              + ", port "
              + port
              + ": "
              + cause
              + ". Choose another with --port, or with the settings http.address and http.port");
    }
  }

  private static HttpConfiguration configuration(Settings settings, boolean secure) {
    HttpConfiguration configuration = new HttpConfiguration();
    configuration.setSendServerVersion(false);
    configuration.setRequestHeaderSize(16 << 10);
    // The gateway hands a request's cookies back to the proxy.
    configuration.setMaxResponseHeaderSize(32 << 10);
    // The cache would otherwise hand back an earlier token that differs only in letter case.
    configuration.setHeaderCacheCaseSensitive(true);
    // Ids may hold any character. No path here is ever mapped to a file.
    configuration.setUriCompliance(
        UriCompliance.DEFAULT.with(
            "ids",
            Violation.AMBIGUOUS_PATH_SEPARATOR,
            Violation.AMBIGUOUS_PATH_ENCODING,
            Violation.AMBIGUOUS_PATH_SEGMENT,
            Violation.SUSPICIOUS_PATH_CHARACTERS));
    if (secure) {
      // The local command line pins the certificate and connects by address, not by its name.
      configuration.addCustomizer(new SecureRequestCustomizer(false));
    }
    if (settings.get(WebSettings.BEHIND_PROXY)) {
      ForwardedRequestCustomizer forwarded = new ForwardedRequestCustomizer();
      // A proxy that sets X-Forwarded-For usually passes a client's own Forwarded header through.
      forwarded.setForwardedHeader(null);
      configuration.addCustomizer(forwarded);
    }
    return configuration;
  }
}
