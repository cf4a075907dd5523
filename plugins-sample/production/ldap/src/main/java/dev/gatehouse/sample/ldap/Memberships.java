package dev.gatehouse.sample.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.SearchRequest;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.PagedSearch;
import dev.gatehouse.ldap.PrimaryGroups;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the groups that one person is in, directly or through other groups. */
final class Memberships {
  /** Servers limit the size of a request. */
  private static final int TERMS_IN_A_SEARCH = 200;

  private static final String[] NO_ATTRIBUTES = {SearchRequest.NO_ATTRIBUTES};

  private final Map<String, String> found = new TreeMap<>();

  /** What a group that is still to be found may match. */
  private final List<Filter> terms = new ArrayList<>();

  private Memberships() {}

  /** The groups' DNs as the directory writes them, by their normalised ones. */
  static Map<String, String> of(
      LDAPConnection connection, DirectoryLayout layout, int pageSize, Entry person)
      throws LDAPException {
    Memberships groups = new Memberships();
    groups.seekHoldersOf(person);
    layout.posixNames(person).forEach(name -> groups.seek("memberUid", name));
    groups.terms.addAll(PrimaryGroups.filters(person));
    for (Entry primary : PrimaryGroups.findInDomain(connection, person, NO_ATTRIBUTES)) {
      groups.add(primary);
    }
    groups.follow(new PagedSearch(connection, layout, pageSize, false), layout);
    return groups.found;
  }

  /** A group is followed once, so a cycle ends it. */
  private void follow(PagedSearch search, DirectoryLayout layout) throws LDAPException {
    while (!terms.isEmpty()) {
      List<Filter> next = terms.subList(0, Math.min(terms.size(), TERMS_IN_A_SEARCH));
      Filter filter = Filter.createANDFilter(layout.groupFilter(), Filter.createORFilter(next));
      next.clear();
      search.each(layout.groupBases(), filter, NO_ATTRIBUTES, this::add);
    }
  }

  private void add(Entry group) throws LDAPException {
    if (found.put(DN.normalize(group.getDN()), group.getDN()) == null) {
      seekHoldersOf(group);
    }
  }

  private void seekHoldersOf(Entry member) {
    seek("member", member.getDN());
    seek("uniqueMember", member.getDN());
  }

  private void seek(String attribute, String value) {
    terms.add(Filter.createEqualityFilter(attribute, value));
  }
}
