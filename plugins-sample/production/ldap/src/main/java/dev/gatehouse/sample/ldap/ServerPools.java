package dev.gatehouse.sample.ldap;

import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionPool;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.ServerSet;
import dev.gatehouse.ldap.Server;
import dev.gatehouse.ldap.ServiceAccount;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The pooled connections to one server. Searches and users' binds have a pool each, so that no
 * search runs with the rights of whoever logged in last.
 */
final class ServerPools {
  /** Firewalls and Active Directory drop connections that idle much longer. */
  private static final Duration MAX_AGE = Duration.ofMinutes(5);

  /** Work on a connection. */
  interface Work<T> {
    T on(LDAPConnection connection) throws LDAPException;
  }

  private interface Opener {
    LDAPConnection open() throws LDAPException;
  }

  private final Server server;
  private final Pool searches;
  private final Pool binds;

  ServerPools(Server server, ServiceAccount account, int poolSize) {
    this.server = server;
    searches = new Pool(() -> account.connect(server), poolSize);
    binds = new Pool(server::connect, poolSize);
  }

  Server server() {
    return server;
  }

  <T> T asService(Work<T> work) throws LDAPException {
    return searches.use(work);
  }

  /** The work must begin with a bind. */
  <T> T asUser(Work<T> work) throws LDAPException {
    return binds.use(work);
  }

  void close() {
    searches.close();
    binds.close();
  }

  /** Opens nothing until it is used, so that the pack starts while the directory is down. */
  private static final class Pool extends ServerSet {
    private final Opener opener;
    private final int size;
    private @Nullable LDAPConnectionPool pool;
    private boolean closed;

    Pool(Opener opener, int size) {
      this.opener = opener;
      this.size = size;
    }

    @Override
    public LDAPConnection getConnection() throws LDAPException {
      return opener.open();
    }

    <T> T use(Work<T> work) throws LDAPException {
      LDAPConnectionPool from = open();
      if (from != null && from.getCurrentAvailableConnections() > 0) {
        try {
          return once(from, from.getConnection(), work);
        } catch (LDAPException e) {
          // The server may have hung up on an idle connection, which says nothing of a new one.
          if (!e.getResultCode().equals(ResultCode.SERVER_DOWN)
              && !e.getResultCode().equals(ResultCode.LOCAL_ERROR)) {
            throw e;
          }
          from.shrinkPool(0);
        }
      }
      return once(from, from == null ? opener.open() : from.getConnection(), work);
    }

    synchronized void close() {
      closed = true;
      if (pool != null) {
        pool.close();
      }
    }

    /** Null once closed: a login that is still under way ends on a connection of its own. */
    private synchronized @Nullable LDAPConnectionPool open() throws LDAPException {
      if (pool == null && !closed) {
        pool = new LDAPConnectionPool(this, null, 0, size);
        pool.setMaxConnectionAgeMillis(MAX_AGE.toMillis());
      }
      return closed ? null : pool;
    }

    private static <T> T once(
        @Nullable LDAPConnectionPool from, LDAPConnection connection, Work<T> work)
        throws LDAPException {
      boolean sound = false;
      try {
        T result = work.on(connection);
        sound = true;
        return result;
      } finally {
        if (from == null) {
          connection.close();
        } else if (sound) {
          from.releaseConnection(connection);
        } else {
          from.discardConnection(connection);
        }
      }
    }
  }
}
