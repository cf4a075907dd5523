package dev.gatehouse.launcher.cli;

import dev.gatehouse.host.TextFiles;
import dev.gatehouse.launcher.home.Home;
import dev.gatehouse.launcher.home.HomeLock;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Where a host is, and how each side proves itself to the other. */
public final class Connection {
  private final URI url;
  private final String token;
  private final SSLContext tls;

  Connection(URI url, String token, SSLContext tls) {
    this.url = url;
    this.token = token;
    this.tls = tls;
  }

  /** The host that runs in a home, reached as its operator. */
  public static Connection local(Home home) throws IOException {
    if (Files.exists(home.data()) && !Files.isReadable(home.data())) {
      throw new CommandFailure(
          Exit.NOT_ALLOWED,
          "Only the owner of "
              + home.data()
              + " can use this home. Run the command as that account, or use --url");
    }
    // After a crash the operator file is still there, and another program may have its port.
    if (!HomeLock.isHeld(home)) {
      throw new CommandFailure(
          Exit.UNAVAILABLE,
          "No host is running in "
              + home.root()
              + ". Start it with 'gatehouse run', or name another with --home or --url");
    }
    if (!Files.exists(home.operatorFile())) {
      throw new CommandFailure(
          Exit.UNAVAILABLE,
          "The host in " + home.root() + " is starting or stopping. Try again shortly");
    }
    Map<String, String> operator = TextFiles.readProperties(home.operatorFile());
    return new Connection(
        URI.create(operator.getOrDefault("url", "")),
        operator.getOrDefault("token", ""),
        ServerTrust.pinned(operator.getOrDefault("certificate", "")));
  }

  static Connection remote(String address, @Nullable String token, @Nullable Path caFile)
      throws IOException {
    URI url = parse(address);
    if (token == null || token.isBlank()) {
      throw new CommandFailure(
          Exit.NOT_ALLOWED, "--url needs a token: set GATEHOUSE_TOKEN, or give --token-file");
    }
    if (!token.strip().matches("[!-~]+")) {
      throw new CommandFailure(
          Exit.NOT_ALLOWED,
          "The token holds spaces or other stray characters. Give the token alone");
    }
    boolean secure = url.getScheme().equalsIgnoreCase("https");
    return new Connection(
        url, token.strip(), secure ? ServerTrust.authorities(caFile) : ServerTrust.pinned(""));
  }

  private static URI parse(String address) {
    String expected =
        "--url must look like https://gatehouse.example.com:38080, without a password or a query";
    try {
      URI url = new URI(address.replaceFirst("(/api/v1)?/*$", ""));
      if (!String.valueOf(url.getScheme()).matches("(?i)https?")
          || url.getHost() == null
          || url.getPort() > 65535
          || url.getUserInfo() != null
          || url.getQuery() != null
          || url.getFragment() != null) {
        throw new CommandFailure(Exit.USAGE, expected);
      }
      return url;
    } catch (URISyntaxException e) {
      throw new CommandFailure(Exit.USAGE, expected);
    }
  }

  boolean exposesToken() {
    return url.getScheme().equalsIgnoreCase("http")
        && !url.getHost().matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }

  URI url() {
    return url;
  }

  String token() {
    return token;
  }

  SSLContext tls() {
    return tls;
  }
}
