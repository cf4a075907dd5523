package dev.gatehouse.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import dev.gatehouse.api.module.PackSettings;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The account that searches the directory; without {@code bind-dn}, the anonymous one. */
public final class ServiceAccount {
  /** Just over the half hour after which Active Directory usually forgets wrong passwords. */
  public static final int BACK_OFF_MINUTES = 31;

  private final @Nullable String name;
  private final String password;
  private final List<String> credentials;
  private final BindBackOff backOff;
  private final Duration longWait;

  /** Binds take turns, or a burst of logins would try a stale password all at once. */
  private final Map<Server, Lock> turns = new ConcurrentHashMap<>();

  public ServiceAccount(PackSettings settings) {
    this(settings, new BindBackOff(InstantSource.system()));
  }

  /** With a memory of refusals that outlasts this object. */
  public ServiceAccount(PackSettings settings, BindBackOff backOff) {
    this.backOff = backOff;
    name = LdapSyntax.accountName("bind-dn", settings.find("bind-dn"));
    // A name without a password is an anonymous bind, which succeeds and then sees too little.
    password = name == null ? "" : settings.secret("bind-password");
    if (name == null && settings.find("bind-password") != null) {
      throw PackSettings.invalid("bind-dn", "is required with bind-password");
    }
    credentials = List.of(settings.text("url", ""), String.valueOf(name), password);
    longWait =
        settings.duration(
            "bind-back-off",
            Duration.ofMinutes(BACK_OFF_MINUTES),
            Duration.ofMillis(1),
            Duration.ofHours(24));
  }

  /** How long a refused password is left alone. */
  public Duration backOff() {
    return longWait;
  }

  public boolean anonymous() {
    return name == null;
  }

  /**
   * Opens a connection as this account.
   *
   * @throws LDAPException with {@code INVALID_CREDENTIALS} if the account is refused, or was
   *     lately; then no other server will be asked either
   */
  public LDAPConnection connect(Server server) throws LDAPException {
    requireNoPause();
    LDAPConnection connection = server.connect();
    try {
      if (name != null) {
        bindInTurn(connection, name, turns.computeIfAbsent(server, key -> new ReentrantLock(true)));
      }
      return connection;
    } catch (LDAPException e) {
      connection.close();
      throw e;
    }
  }

  private void bindInTurn(LDAPConnection connection, String account, Lock turn)
      throws LDAPException {
    long timeout = connection.getConnectionOptions().getResponseTimeoutMillis();
    try {
      if (!turn.tryLock(timeout, TimeUnit.MILLISECONDS)) {
        throw failed(ResultCode.TIMEOUT, "an earlier bind is still unanswered");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failed(ResultCode.USER_CANCELED, "it was interrupted");
    }
    try {
      requireNoPause();
      bind(connection, account);
    } finally {
      turn.unlock();
    }
  }

  private void bind(LDAPConnection connection, String account) throws LDAPException {
    BindRefusal refusal;
    try {
      refusal = BindRefusal.tryBind(connection, account, password.getBytes(StandardCharsets.UTF_8));
    } catch (LDAPException e) {
      throw failed(e.getResultCode(), String.valueOf(e.getMessage()));
    }
    if (refusal != null) {
      throw refused(backOff.refused(credentials, refusal, longWait));
    }
    backOff.accepted(credentials);
  }

  private void requireNoPause() throws LDAPException {
    String pause = backOff.pause(credentials);
    if (pause != null) {
      throw refused(pause);
    }
  }

  private LDAPException refused(String why) {
    // A properties file drops the single backslash of CN=Smith\, Ann without a word.
    boolean odd =
        name != null && (name.contains("=") ? !DN.isValidDN(name) : name.matches("[^@\\\\]*"));
    return failed(
        ResultCode.INVALID_CREDENTIALS,
        why + (odd ? ". bind-dn is no DN and has no domain. " + LdapSyntax.BACKSLASH_ADVICE : ""));
  }

  private static LDAPException failed(ResultCode code, String why) {
    return new LDAPException(code, "binding as bind-dn failed: " + why);
  }
}
