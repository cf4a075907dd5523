package dev.gatehouse.launcher.cli;

import static org.junit.Assert.assertThrows;

import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.Test;

public class ServerTrustTest {
  @Test
  public void aPinTakesItsOwnCertificateAndNoOtherHoweverWellTrusted() throws Exception {
    TrustManagerFactory system = TrustManagerFactory.getInstance("PKIX");
    system.init((KeyStore) null);
    X509Certificate[] known =
        ((X509TrustManager) system.getTrustManagers()[0]).getAcceptedIssuers();
    ServerTrust.Pin pin = new ServerTrust.Pin(known[0].getEncoded());

    pin.checkServerTrusted(new X509Certificate[] {known[0]}, "RSA");
    assertThrows(
        CertificateException.class,
        () -> pin.checkServerTrusted(new X509Certificate[] {known[1], known[0]}, "RSA"));
  }
}
