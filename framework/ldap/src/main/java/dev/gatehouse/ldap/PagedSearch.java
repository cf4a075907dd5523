package dev.gatehouse.ldap;

import com.unboundid.asn1.ASN1OctetString;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResult;
import com.unboundid.ldap.sdk.SearchScope;
import com.unboundid.ldap.sdk.controls.SimplePagedResultsControl;
import java.util.List;

/** Searches that give the whole answer or throw. */
public final class PagedSearch {
  public static final int PAGE_SIZE = 500;

  /** Takes the entries of an answer one by one. */
  public interface EntryReader {
    void read(Entry entry) throws LDAPException;
  }

  private final LDAPConnection connection;
  private final DirectoryLayout layout;
  private final int pageSize;
  private final boolean mustPage;

  /**
   * Searches on this connection.
   *
   * @param pageSize 0 to ask for no pages
   * @param mustPage whether a server that cannot page fails the search, or may answer in one piece
   */
  public PagedSearch(
      LDAPConnection connection, DirectoryLayout layout, int pageSize, boolean mustPage) {
    this.connection = connection;
    this.layout = layout;
    this.pageSize = pageSize;
    this.mustPage = mustPage;
  }

  public void each(List<String> bases, Filter filter, String[] attributes, EntryReader reader)
      throws LDAPException {
    for (String base : bases) {
      try {
        each(new SearchRequest(base, SearchScope.SUB, filter, attributes), reader);
      } catch (LDAPException e) {
        throw DirectoryLayout.failureBelow(base, e);
      }
    }
  }

  private void each(SearchRequest request, EntryReader reader) throws LDAPException {
    ASN1OctetString cookie = null;
    do {
      if (pageSize > 0) {
        request.setControls(new SimplePagedResultsControl(pageSize, cookie, mustPage));
      }
      SearchResult page = connection.search(request);
      layout.requireComplete(page.getSearchReferences());
      SimplePagedResultsControl paging = SimplePagedResultsControl.get(page);
      if (pageSize > 0
          && paging == null
          && (cookie != null || (mustPage && page.getEntryCount() > 0))) {
        throw new LDAPException(ResultCode.OTHER, "a page came without saying whether more follow");
      }
      for (Entry entry : page.getSearchEntries()) {
        reader.read(entry);
      }
      cookie = paging != null && paging.moreResultsToReturn() ? paging.getCookie() : null;
    } while (cookie != null);
  }
}
