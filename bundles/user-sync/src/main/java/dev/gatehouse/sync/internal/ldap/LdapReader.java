package dev.gatehouse.sync.internal.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.api.sync.SyncSink;
import dev.gatehouse.ldap.BindBackOff;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.LdapSyntax;
import dev.gatehouse.ldap.Mappings;
import dev.gatehouse.ldap.PagedSearch;
import dev.gatehouse.ldap.Server;
import dev.gatehouse.ldap.ServiceAccount;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a job's directory from the first of its servers that answers. */
final class LdapReader {

  static final int CONNECT_SECONDS = 10;
  static final int READ_SECONDS = 120;

  /** The failures of a search that another server may not have. */
  private static final Set<ResultCode> SERVER_FAULTS =
      Set.of(ResultCode.BUSY, ResultCode.UNAVAILABLE, ResultCode.SERVER_DOWN, ResultCode.TIMEOUT);

  private final List<Server> servers;
  private final ServiceAccount account;

  private final LdapScan.Scope scope;

  LdapReader(Map<String, String> values, BindBackOff backOff) {
    PackSettings settings = new PackSettings(values);
    servers =
        Server.all(settings, Duration.ofSeconds(CONNECT_SECONDS), Duration.ofSeconds(READ_SECONDS));
    account = new ServiceAccount(settings, backOff);
    String filter = settings.text("user-filter", LdapSource.USER_FILTER);
    Map<String, String> layout = new HashMap<>(values);
    // Without a filter of the administrator's own, the layout leaves machines' accounts out.
    layout.remove("user-filter", LdapSource.USER_FILTER);
    scope =
        new LdapScan.Scope(
            new DirectoryLayout(new PackSettings(layout), DirectoryLayout.STABLE_IDS),
            new Mappings(settings),
            // The login pack's filter can be pasted as it is.
            LdapSyntax.filter("user-filter", filter.replace("{0}", "*")),
            settings.flag("mirror-groups", true),
            settings.flag("mirror-ous", false),
            settings.number("page-size", PagedSearch.PAGE_SIZE, 0, 100_000));
  }

  static void validate(Map<String, String> settings) {
    Map<String, String> complete = new HashMap<>(settings);
    if (complete.containsKey("bind-dn")) {
      // It may come from the environment, which only a read looks at.
      complete.putIfAbsent("bind-password", "unknown");
    }
    new LdapReader(complete, new BindBackOff(InstantSource.system()));
  }

  void read(SyncSink sink) throws IOException {
    List<String> failures = new ArrayList<>();
    int warned = 0;
    for (Server server : servers) {
      LdapScan scan = null;
      try (LDAPConnection connection = account.connect(server)) {
        sink.closeOnAbort(connection);
        scan = new LdapScan(scope, connection, sink);
        failures
            .subList(warned, failures.size())
            .forEach(failure -> sink.warn("A server was passed over. " + failure));
        warned = failures.size();
        scan.run();
        return;
      } catch (LDAPException e) {
        failures.add(server.explain(e) + advice(e));
        // Another server would count the same wrong password against the account.
        if (e.getResultCode().equals(ResultCode.INVALID_CREDENTIALS)) {
          throw new AccountRefusedException(message(failures), account.backOff());
        }
        if (scan != null && (scan.isDelivering() || !SERVER_FAULTS.contains(e.getResultCode()))) {
          break;
        }
      }
    }
    throw new IOException(message(failures));
  }

  /** Whether a read would give the person of this id and name as an enabled user. */
  boolean includes(String id, String name) throws IOException {
    DirectoryLayout layout = scope.layout();
    Filter filter = Filter.createANDFilter(scope.userFilter(), layout.named(name));
    List<String> failures = new ArrayList<>();
    for (Server server : servers) {
      try (LDAPConnection connection = account.connect(server)) {
        List<Entry> found = new ArrayList<>();
        new PagedSearch(connection, layout, 0, false)
            .each(layout.bases(), filter, layout.attributes(), found::add);
        for (Entry entry : found) {
          if (layout.includesUser(entry) && layout.id(entry).equals(id)) {
            return layout.barred(entry, Instant.now()) == null;
          }
        }
        return false;
      } catch (LDAPException e) {
        failures.add(server.explain(e));
        if (e.getResultCode().equals(ResultCode.INVALID_CREDENTIALS)) {
          break;
        }
      }
    }
    throw new IOException(message(failures));
  }

  private static String message(List<String> failures) {
    return "The directory cannot be read. " + String.join("; ", failures);
  }

  private static String advice(LDAPException failure) {
    return switch (failure.getResultCode().intValue()) {
      case ResultCode.SIZE_LIMIT_EXCEEDED_INT_VALUE, ResultCode.ADMIN_LIMIT_EXCEEDED_INT_VALUE ->
          ". Lower page-size, or raise the account's limit for paged searches";
      case ResultCode.UNAVAILABLE_CRITICAL_EXTENSION_INT_VALUE ->
          ". If the server cannot page, set page-size to 0";
      case ResultCode.NO_SUCH_OBJECT_INT_VALUE -> ". Check base-dn and group-base-dn";
      case ResultCode.TIME_LIMIT_EXCEEDED_INT_VALUE -> ". Lower page-size, or simplify the filters";
      case ResultCode.STRONG_AUTH_REQUIRED_INT_VALUE,
          ResultCode.CONFIDENTIALITY_REQUIRED_INT_VALUE ->
          ". Use ldaps://, or set start-tls";
      case ResultCode.OPERATIONS_ERROR_INT_VALUE, ResultCode.INSUFFICIENT_ACCESS_RIGHTS_INT_VALUE ->
          ". Check that bind-dn names an account that may read the directory";
      default -> "";
    };
  }
}
