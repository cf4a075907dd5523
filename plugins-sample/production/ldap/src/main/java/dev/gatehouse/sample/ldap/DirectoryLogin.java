package dev.gatehouse.sample.ldap;

import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SearchRequest;
import dev.gatehouse.api.auth.AuthenticationResult;
import dev.gatehouse.api.auth.LoginThrottle;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.module.SettingsTester.Observation;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.Server;
import dev.gatehouse.ldap.ServiceAccount;
import dev.gatehouse.sample.ldap.LoginCheck.Finding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logins under one set of settings, on whichever server answers. */
final class DirectoryLogin implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(LdapSettings.TIMEOUT_SECONDS);
  private static final Logger LOG = LoggerFactory.getLogger(DirectoryLogin.class);
  private static final Finding LOCAL =
      new Finding(AuthenticationResult.abstain().because("the name is in local-users"), null);

  private interface Question {
    Finding ask(ServerPools replica) throws LDAPException;
  }

  private final DirectoryLayout layout;
  private final LoginCheck check;
  private final Set<String> localUsers = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final List<ServerPools> replicas;
  private final AtomicInteger preferred = new AtomicInteger();

  DirectoryLogin(PackSettings settings, boolean showGroups) {
    List<Server> servers = Server.all(settings, TIMEOUT, TIMEOUT);
    ServiceAccount account = new ServiceAccount(settings);
    layout = new DirectoryLayout(settings, LdapSettings.ID_ATTRIBUTES);
    check = new LoginCheck(settings, layout, account.anonymous(), showGroups);
    localUsers.addAll(settings.list("local-users"));
    int poolSize = settings.number("pool-size", 1, 1000);
    replicas = servers.stream().map(server -> new ServerPools(server, account, poolSize)).toList();
    servers.stream()
        .filter(server -> !server.encrypted())
        .forEach(
            server ->
                LOG.warn("Passwords go to {} unencrypted: use ldaps:// or start-tls", server));
  }

  Finding logIn(String userName, char[] password, LoginThrottle throttle) throws IOException {
    // Servers take an empty password for an anonymous bind, and report success.
    if (password.length == 0 || userName.isBlank()) {
      return new Finding(
          AuthenticationResult.reject().because("the name or the password is empty"), null);
    }
    if (localUsers.contains(userName)) {
      return LOCAL;
    }
    ByteBuffer encoded = StandardCharsets.UTF_8.encode(CharBuffer.wrap(password));
    byte[] secret = Arrays.copyOf(encoded.array(), encoded.limit());
    try {
      return askInTurn(replica -> check.logIn(replica, userName, secret, throttle));
    } finally {
      Arrays.fill(secret, (byte) 0);
      Arrays.fill(encoded.array(), (byte) 0);
    }
  }

  boolean canLookUp() {
    return !check.searchesAsUser();
  }

  /** What a login with the right password would find. */
  Finding lookUp(String userName) throws IOException {
    return localUsers.contains(userName)
        ? LOCAL
        : askInTurn(replica -> check.lookUp(replica, userName));
  }

  /** Binds to every server as the service account, and looks for the bases there. */
  List<Observation> tryServers() {
    return replicas.stream().map(this::tryServer).toList();
  }

  @Override
  public void close() {
    replicas.forEach(ServerPools::close);
  }

  /** Asks each server in turn, beginning with the one that last answered. */
  private Finding askInTurn(Question question) throws IOException {
    List<String> failures = new ArrayList<>();
    int first = preferred.get();
    for (int i = 0; i < replicas.size(); i++) {
      int index = (first + i) % replicas.size();
      ServerPools replica = replicas.get(index);
      try {
        return question.ask(replica);
      } catch (LDAPException e) {
        failures.add(replica.server().explain(e));
        preferred.compareAndSet(index, (index + 1) % replicas.size());
      }
    }
    throw new IOException("The directory did not answer. " + String.join("; ", failures));
  }

  private Observation tryServer(ServerPools replica) {
    Server server = replica.server();
    try {
      for (String base :
          Stream.concat(layout.bases().stream(), layout.groupBases().stream()).toList()) {
        if (check.searchesAsUser()) {
          replica.asService(LDAPConnection::isConnected);
        } else if (replica.asService(open -> open.getEntry(base, SearchRequest.NO_ATTRIBUTES))
            == null) {
          return Observation.bad(
              "%found.server", server + " has no entry " + base + " that this account may see");
        }
      }
      return Observation.good("%found.server", server.toString());
    } catch (LDAPException e) {
      return Observation.bad("%found.server", server.explain(e));
    }
  }
}
