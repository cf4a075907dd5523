package dev.gatehouse.sample.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPSearchException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResult;
import com.unboundid.ldap.sdk.SearchResultReference;
import com.unboundid.ldap.sdk.SearchScope;
import dev.gatehouse.api.module.PackSettings;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.LdapEntries;
import dev.gatehouse.ldap.LdapSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the people whom a typed name stands for. The name is escaped, so that it stays a name. */
final class UserLookup {
  static final String NAME = "{0}";
  static final String ACCOUNT = "sAMAccountName";
  static final String PRINCIPAL = "userPrincipalName";

  private final DirectoryLayout layout;
  private final String filter;
  private final String[] attributes;

  UserLookup(PackSettings settings, DirectoryLayout layout) {
    this.layout = layout;
    attributes = layout.attributes(ACCOUNT, PRINCIPAL, "pwdAccountLockedTime");
    filter = settings.required("user-filter");
    if (!filter.contains(NAME)) {
      throw PackSettings.invalid(
          "user-filter", "must hold {0} where the name goes, as in (uid={0})");
    }
    filter("name");
  }

  /**
   * The people whom the first of these names that finds any stands for. None means that the
   * directory surely has none.
   */
  List<Entry> find(LDAPConnection connection, List<String> names) throws LDAPException {
    List<SearchResultReference> elsewhere = new ArrayList<>();
    for (String name : names) {
      List<Entry> found = search(connection, filter(name), elsewhere);
      WindowsName qualified = WindowsName.parse(name);
      if (found.isEmpty() && qualified != null) {
        for (Entry entry : resolve(connection, qualified, elsewhere)) {
          if (passesFilter(connection, entry)) {
            found.add(entry);
          }
        }
      }
      if (!found.isEmpty()) {
        return found;
      }
    }
    layout.requireComplete(elsewhere);
    return List.of();
  }

  /** As in Windows, a principal name that someone was given beats account name plus domain. */
  private List<Entry> resolve(
      LDAPConnection connection, WindowsName name, List<SearchResultReference> elsewhere)
      throws LDAPException {
    List<Entry> found = new ArrayList<>();
    if (name.principal()) {
      String principal = name.account() + "@" + name.domain();
      found = search(connection, Filter.createEqualityFilter(PRINCIPAL, principal), elsewhere);
    }
    if (found.isEmpty()) {
      Filter named = Filter.createEqualityFilter(ACCOUNT, name.account());
      for (Entry entry : search(connection, named, elsewhere)) {
        if (name.isDomainOf(entry, connection)) {
          found.add(entry);
        }
      }
    }
    return found;
  }

  /** Another way of writing a name must be no way around what else the filter demands. */
  private boolean passesFilter(LDAPConnection connection, Entry entry) throws LDAPException {
    Filter any =
        Filter.createORFilter(
            Stream.of(ACCOUNT, PRINCIPAL)
                .flatMap(attribute -> LdapEntries.values(entry, attribute).stream())
                .map(this::filter)
                .toList());
    return connection
            .search(entry.getDN(), SearchScope.BASE, any, SearchRequest.NO_ATTRIBUTES)
            .getEntryCount()
        > 0;
  }

  private List<Entry> search(
      LDAPConnection connection, Filter wanted, List<SearchResultReference> elsewhere)
      throws LDAPException {
    List<Entry> people = new ArrayList<>();
    for (String base : layout.bases()) {
      SearchResult result;
      LDAPSearchException cutShort = null;
      try {
        result = connection.search(base, SearchScope.SUB, wanted, attributes);
      } catch (LDAPSearchException e) {
        if (!e.getResultCode().equals(ResultCode.SIZE_LIMIT_EXCEEDED)) {
          throw DirectoryLayout.failureBelow(base, e);
        }
        cutShort = e;
        result = e.getSearchResult();
      }
      elsewhere.addAll(result.getSearchReferences());
      for (Entry entry : result.getSearchEntries()) {
        if (layout.includesUser(entry)) {
          people.add(entry);
        }
      }
      // Two are enough to know that the name is ambiguous, which is no fault of the server.
      if (cutShort != null && people.size() < 2) {
        throw cutShort;
      }
    }
    return people;
  }

  private Filter filter(String name) {
    return LdapSyntax.filter("user-filter", filter.replace(NAME, Filter.encodeValue(name)));
  }
}
