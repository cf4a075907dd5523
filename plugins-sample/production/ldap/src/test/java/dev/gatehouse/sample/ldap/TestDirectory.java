package dev.gatehouse.sample.ldap;

import static org.junit.Assert.assertThrows;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import com.unboundid.ldap.listener.interceptor.InMemoryInterceptedSimpleBindRequest;
import com.unboundid.ldap.listener.interceptor.InMemoryOperationInterceptor;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SimpleBindRequest;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.ExternalUser;
import java.io.IOException;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A directory on loopback with one analyst, and the pack set up against it. */
final class TestDirectory implements AutoCloseable {
  static final String BASE = "dc=example,dc=com";
  static final String ANALYST = "uid=analyst," + BASE;

  final InMemoryDirectoryServer server;
  LdapAuthentication pack = new LdapAuthentication(Map.of());
  final List<String> binds = new CopyOnWriteArrayList<>();
  final Set<Long> connections = ConcurrentHashMap.newKeySet();

  /** Active Directory's principal names, each with the DN it stands for. */
  final Map<String, String> principals = new ConcurrentHashMap<>();

  TestDirectory() throws Exception {
    this(plain());
  }

  TestDirectory(InMemoryListenerConfig listener) throws Exception {
    this(listener, new InMemoryDirectoryServerConfig(BASE));
  }

  TestDirectory(InMemoryDirectoryServerConfig config) throws Exception {
    this(plain(), config);
  }

  private TestDirectory(InMemoryListenerConfig listener, InMemoryDirectoryServerConfig config)
      throws Exception {
    config.setSchema(null);
    config.setListenerConfigs(listener);
    config.addAdditionalBindCredentials("cn=reader", "reader-secret");
    config.addInMemoryOperationInterceptor(
        new InMemoryOperationInterceptor() {
          @Override
          public void processSimpleBindRequest(InMemoryInterceptedSimpleBindRequest bind)
              throws LDAPException {
            String name = bind.getRequest().getBindDN();
            binds.add(name);
            connections.add(bind.getConnectionID());
            if (principals.containsKey(name)) {
              bind.setRequest(
                  new SimpleBindRequest(
                      principals.get(name), bind.getRequest().getPassword().getValue()));
            }
          }
        });
    server = new InMemoryDirectoryServer(config);
    server.startListening();
    server.add("dn: " + BASE, "objectClass: domain");
    server.add(
        "dn: " + ANALYST,
        "objectClass: inetOrgPerson",
        "uid: analyst",
        "cn: Data Analyst",
        "userPassword: right");
  }

  private static InMemoryListenerConfig plain() throws LDAPException {
    return InMemoryListenerConfig.createLDAPConfig(
        "plain", InetAddress.getLoopbackAddress(), 0, null);
  }

  String url() {
    return "ldap://127.0.0.1:" + server.getListenPort();
  }

  /** Applies the usual settings, with these {@code key=value} pairs over them. */
  void configure(String... pairs) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "url",
                url(),
                "base-dn",
                BASE,
                "bind-dn",
                "cn=reader",
                "bind-password",
                "reader-secret",
                "read-timeout",
                "60s",
                "connect-timeout",
                "60s"));
    Stream.of(pairs)
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> settings.put(pair[0], pair[1]));
    pack.stop();
    pack = new LdapAuthentication(settings);
  }

  AuthenticationResult logIn(String name, String password) throws IOException {
    return pack.authenticate(name, password.toCharArray());
  }

  ExternalUser analyst() throws IOException {
    return Objects.requireNonNull(logIn("analyst", "right").profile());
  }

  /** Asserts that the analyst's login is unavailable, and returns why. */
  String unavailable() {
    return assertThrows(IOException.class, this::analyst).getMessage();
  }

  @Override
  public void close() {
    pack.stop();
    server.shutDown(true);
  }
}
