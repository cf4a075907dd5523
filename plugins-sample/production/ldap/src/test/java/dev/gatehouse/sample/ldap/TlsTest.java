package dev.gatehouse.sample.ldap;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.util.ObjectPair;
import com.unboundid.util.ssl.SSLUtil;
import com.unboundid.util.ssl.cert.PublicKeyAlgorithmIdentifier;
import com.unboundid.util.ssl.cert.SignatureAlgorithmIdentifier;
import com.unboundid.util.ssl.cert.X509Certificate;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

@RunWith(Parameterized.class)
public class TlsTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  @Parameterized.Parameter public String scheme;

  @Parameterized.Parameters(name = "{0}")
  public static List<String> schemes() {
    return List.of("ldaps", "ldap");
  }

  @Test
  public void aTrustedCertificateForTheHostIsAccepted() throws Exception {
    try (TestDirectory directory = serve("localhost")) {
      String pem = Files.readString(caFile());
      for (String encoding : List.of("US-ASCII", "UTF-8", "UTF-16LE")) {
        Files.write(
            caFile(),
            (encoding.equals("US-ASCII") ? pem : "\uFEFF" + pem.replace("\n", " \r\n"))
                .getBytes(encoding));
        configure(directory, "ca-file=" + caFile());
        assertEquals("analyst", directory.analyst().name());
      }
    }
  }

  @Test
  public void noPasswordGoesToAServerThatIsNotTrusted() throws Exception {
    try (TestDirectory directory = serve("localhost")) {
      configure(directory, "ca-file=");
      String why = directory.unavailable();
      assertTrue(why, why.contains("certif"));
      assertEquals(List.of(), directory.binds);
    }
  }

  @Test
  public void noPasswordGoesToAServerWithAnotherHostsCertificate() throws Exception {
    try (TestDirectory directory = serve("other.example")) {
      configure(directory, "ca-file=" + caFile());
      String why = directory.unavailable();
      assertTrue(why, why.contains("other.example"));
      assertEquals(List.of(), directory.binds);
    }
  }

  @Test
  public void aServerWithoutTlsIsNotUsedInTheClear() throws Exception {
    try (TestDirectory directory = new TestDirectory()) {
      configure(directory, "connect-timeout=1000ms");
      directory.unavailable();
      assertEquals(List.of(), directory.binds);
    }
  }

  private void configure(TestDirectory directory, String setting) {
    directory.configure(
        "url=" + scheme + "://localhost:" + directory.server.getListenPort(),
        "start-tls=true",
        setting);
  }

  private Path caFile() {
    return folder.getRoot().toPath().resolve("ca.pem");
  }

  private TestDirectory serve(String host) throws Exception {
    long now = System.currentTimeMillis();
    ObjectPair<X509Certificate, KeyPair> made =
        X509Certificate.generateSelfSignedCertificate(
            SignatureAlgorithmIdentifier.SHA_256_WITH_ECDSA,
            PublicKeyAlgorithmIdentifier.EC,
            256,
            new DN("CN=" + host),
            now - 60_000,
            now + 3_600_000);
    Files.writeString(caFile(), made.getFirst().toPEMString());
    KeyStore keys = KeyStore.getInstance("JKS");
    keys.load(null, null);
    keys.setKeyEntry(
        "server",
        made.getSecond().getPrivate(),
        new char[0],
        new Certificate[] {made.getFirst().toCertificate()});
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, new char[0]);
    SSLUtil tls = new SSLUtil(managers.getKeyManagers(), null);
    InetAddress loopback = InetAddress.getByName("localhost");
    return new TestDirectory(
        scheme.equals("ldaps")
            ? InMemoryListenerConfig.createLDAPSConfig(
                "tls", loopback, 0, tls.createSSLServerSocketFactory(), null)
            : InMemoryListenerConfig.createLDAPConfig(
                "tls", loopback, 0, tls.createSSLSocketFactory()));
  }
}
