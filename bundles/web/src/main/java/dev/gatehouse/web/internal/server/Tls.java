package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Host;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Collections;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/**
 * The server's key and certificate.
 *
 * @param certificate in base64 DER, for the local command line to pin
 */
record Tls(SslContextFactory.Server factory, String certificate) {
  private static final String KEY_STORE = WebSettings.KEY_STORE.key();

  /** Null unless a key store is configured. */
  static @Nullable Tls configured(Host host) {
    String name = host.settings().find(KEY_STORE);
    if (name == null) {
      return null;
    }
    Path file = host.home().resolve(name);
    String password = host.settings().get(WebSettings.KEY_STORE_PASSWORD);
    try {
      KeyStore keys = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (String alias : Collections.list(keys.aliases())) {
        if (keys.isKeyEntry(alias)) {
          SslContextFactory.Server factory = new SslContextFactory.Server();
          factory.setKeyStore(keys);
          factory.setKeyStorePassword(password);
          factory.setCertAlias(alias);
          return new Tls(
              factory, Base64.getEncoder().encodeToString(keys.getCertificate(alias).getEncoded()));
        }
      }
      throw new IOException("it holds no private key");
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw GatehouseException.forField(
          ErrorCode.INVALID,
          KEY_STORE,
          "The setting "
              + KEY_STORE
              + " names "
              + file
              + ", which cannot be used as a PKCS12 or JKS key store: "
              + e.getMessage());
    }
  }
}
