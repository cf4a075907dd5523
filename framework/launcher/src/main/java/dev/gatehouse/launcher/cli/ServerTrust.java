package dev.gatehouse.launcher.cli;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Which servers the command line believes. */
final class ServerTrust {
  private ServerTrust() {}

  /** Trusts exactly one certificate, in base64 DER, whatever name it bears; or, if empty, none. */
  static SSLContext pinned(String certificate) {
    try {
      return context(new Pin(Base64.getDecoder().decode(certificate)));
    } catch (GeneralSecurityException e) {
      throw new CommandFailure(Exit.FAILED, "This Java cannot speak TLS: " + e.getMessage());
    }
  }

  /** Trusts what the file's certificates, or else the system's, vouch for. Names are checked. */
  static SSLContext authorities(@Nullable Path file) throws IOException {
    try {
      if (file == null) {
        return SSLContext.getDefault();
      }
      KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
      trusted.load(null, null);
      try (InputStream in = Files.newInputStream(file)) {
        for (Certificate one : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
          trusted.setCertificateEntry("authority-" + trusted.size(), one);
        }
      }
      if (trusted.size() == 0) {
        throw new CertificateException("it holds none");
      }
      TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
      factory.init(trusted);
      return context(factory.getTrustManagers());
    } catch (GeneralSecurityException e) {
      throw new CommandFailure(
          Exit.USAGE,
          "Cannot read certificates from "
              + Objects.toString(file, "the system")
              + ": "
              + e.getMessage());
    }
  }

  private static SSLContext context(TrustManager... managers) throws GeneralSecurityException {
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, managers, null);
    return context;
  }

  static final class Pin extends X509ExtendedTrustManager {
    private final byte[] expected;

    Pin(byte[] expected) {
      this.expected = expected;
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      if (!Arrays.equals(chain[0].getEncoded(), expected)) {
        throw new CertificateException("the certificate is not the one that this home's host uses");
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkServerTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw new CertificateException("the command line accepts no clients");
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
        throws CertificateException {
      checkClientTrusted(chain, type);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
