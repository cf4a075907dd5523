package dev.gatehouse.sync.internal.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.RDN;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.api.sync.SyncSink;
import dev.gatehouse.ldap.DirectoryLayout;
import dev.gatehouse.ldap.LdapEntries;
import dev.gatehouse.ldap.Mappings;
import dev.gatehouse.ldap.PagedSearch;
import dev.gatehouse.ldap.PrimaryGroups;
import dev.gatehouse.ldap.RangedValues;
import dev.gatehouse.users.plan.Ownership;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a directory, all of it on one connection: groups, then units, then people. */
final class LdapScan {
  /** What a job's settings say to read. */
  record Scope(
      DirectoryLayout layout,
      Mappings mappings,
      Filter userFilter,
      boolean mirrorGroups,
      boolean mirrorUnits,
      int pageSize) {}

  /** What {@code uniqueMember} may carry after the DN. */
  private static final Pattern UNIQUE_SUFFIX = Pattern.compile("#'[01]*'B$");

  private final Scope scope;
  private final DirectoryLayout layout;
  private final Mappings mappings;
  private final LDAPConnection connection;
  private final SyncSink sink;
  private final Instant now = Instant.now();
  private final GroupGraph graph = new GroupGraph();
  private final UnitTree units = new UnitTree();
  private final Set<String> primariesSought = new HashSet<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> strayMembers = new ArrayList<>();
  private final Map<String, UserEntry> unfitUsers = new LinkedHashMap<>();
  private boolean delivering;
  private boolean anyUser;

  LdapScan(Scope scope, LDAPConnection connection, SyncSink sink) {
    this.scope = scope;
    this.layout = scope.layout();
    this.mappings = scope.mappings();
    this.connection = connection;
    this.sink = sink;
  }

  /** Whether the sink has had a part of the answer, which no other server can continue. */
  boolean isDelivering() {
    return delivering;
  }

  void run() throws LDAPException {
    findLostExclusions();
    if (readsGroups()) {
      String[] attributes =
          layout.attributes("cn", "description", "member", "uniqueMember", "memberUid");
      each(layout.groupBases(), layout.groupFilter(), attributes, this::addGroup);
    }
    if (scope.mirrorUnits()) {
      Filter filter = Filter.createEqualityFilter("objectClass", "organizationalUnit");
      each(layout.bases(), filter, layout.attributes("ou", "description"), this::addUnit);
    }
    each(layout.bases(), scope.userFilter(), layout.attributes(), this::addUser);
    deliverGroups();
    if (!anyUser && !unfitUsers.isEmpty()) {
      Map.Entry<String, UserEntry> first = unfitUsers.entrySet().iterator().next();
      throw incomplete(
          "no user can be read. "
              + first.getKey()
              + (first.getValue().id().isEmpty()
                  ? " shows no id: set id-attribute"
                  : " shows no login name: set name-attribute"));
    }
    unfitUsers.forEach((dn, user) -> sink.add(user, dn));
  }

  private boolean readsGroups() {
    return scope.mirrorGroups() || !mappings.mappedDns().isEmpty();
  }

  private void each(
      List<String> bases, Filter filter, String[] attributes, PagedSearch.EntryReader reader)
      throws LDAPException {
    PagedSearch search = new PagedSearch(connection, layout, scope.pageSize(), true);
    Set<String> seen = new HashSet<>();
    search.each(
        bases,
        filter,
        attributes,
        entry -> {
          if (!seen.add(entry.getDN())) {
            throw incomplete(entry.getDN() + " came twice, so the pages cannot be trusted");
          }
          reader.read(RangedValues.complete(entry, connection));
        });
  }

  /** An excluded OU that was renamed is no longer left out, and its people come in. */
  private void findLostExclusions() throws LDAPException {
    for (DN dn : layout.excluded()) {
      try {
        if (connection.getEntry(dn.toString(), SearchRequest.NO_ATTRIBUTES) == null) {
          warnings.add(
              "exclude-dn names "
                  + dn
                  + ", which is not there. If it was renamed, correct the setting");
        }
      } catch (LDAPException e) {
        // What lies on another server, or may not be read, is left out as it is.
        if (!Set.of(ResultCode.REFERRAL, ResultCode.INSUFFICIENT_ACCESS_RIGHTS)
            .contains(e.getResultCode())) {
          throw e;
        }
      }
    }
  }

  private void addGroup(Entry group) throws LDAPException {
    Set<String> members = new HashSet<>(PrimaryGroups.keysOfGroup(group));

    List<String> dns = new ArrayList<>(LdapEntries.values(group, "member"));
    LdapEntries.values(group, "uniqueMember")
        .forEach(member -> dns.add(UNIQUE_SUFFIX.matcher(member).replaceFirst("")));
    for (String member : dns) {
      try {
        members.add(GroupGraph.key(member));
      } catch (LDAPException e) {
        strayMembers.add(DirectoryLayout.display(member) + " in " + group.getDN());
      }
    }
    LdapEntries.values(group, "memberUid").forEach(name -> members.add(GroupGraph.posix(name)));
    graph.add(node(group), members, scope.mirrorGroups() && !layout.excludes(group));
  }

  private void addUnit(Entry unit) throws LDAPException {
    if (!layout.excludes(unit)) {
      // An OU can have several names, and its DN says which one counts.
      RDN rdn = unit.getRDN();
      String name =
          rdn != null && rdn.hasAttribute("ou") && !rdn.isMultiValued()
              ? DirectoryLayout.display(rdn.getAttributeValues()[0])
              : least(unit, "ou", unit.getDN());
      units.add(unit.getParsedDN(), id(unit), name, least(unit, "description", ""));
    }
  }

  /** Waits for the first user, so that another server can still take over until then. */
  private void deliverGroups() {
    if (delivering) {
      return;
    }
    delivering = true;
    warnings.forEach(sink::warn);
    Set<String> mapped = mappings.mappedDns();
    for (String dn : mapped) {
      if (!graph.has(dn)) {
        sink.warn("The mapped group " + dn + " is not among the groups read");
      }
    }
    if (!strayMembers.isEmpty()) {
      sink.warn(
          "Members that are no DNs are ignored ("
              + strayMembers.size()
              + "), such as "
              + strayMembers.get(0));
    }
    orNone(mappings.roleIds(mapped)).forEach(id -> sink.manage(EntryKind.ROLE, id));
    orNone(mappings.groupIds(mapped)).forEach(id -> sink.manage(EntryKind.GROUP, id));
    Map<String, GroupEntry> groups = graph.tree();
    groups.forEach((dn, group) -> sink.add(group, dn));
    units.forEach(
        groups.values().stream().flatMap(group -> Stream.ofNullable(group.name())).toList(),
        sink::add);
  }

  private void addUser(Entry entry) throws LDAPException {
    if (!layout.includesUser(entry)) {
      return;
    }
    if (readsGroups()) {
      addPrimaryGroup(entry);
    }
    UserEntry user = user(entry);
    if (user.id().isEmpty() || Objects.requireNonNullElse(user.name(), "").isEmpty()) {
      unfitUsers.put(entry.getDN(), user);
    } else {
      deliverGroups();
      anyUser = true;
      sink.add(user, entry.getDN());
    }
  }

  private UserEntry user(Entry entry) throws LDAPException {
    List<String> keys = new ArrayList<>(List.of(GroupGraph.key(entry.getDN())));
    layout.posixNames(entry).forEach(name -> keys.add(GroupGraph.posix(name)));
    Set<GroupGraph.Node> groups = new LinkedHashSet<>(graph.groupsOf(keys));
    boolean listed = groups.stream().anyMatch(graph::isJoinable);
    // Last, as the first group is the user's default one, and everybody has the same primary group.
    groups.addAll(graph.groupsOf(PrimaryGroups.keysOfUser(entry)));
    Set<String> dns = groups.stream().map(GroupGraph.Node::dn).collect(Collectors.toSet());
    List<String> groupIds = mappings.groupIds(dns);
    if (scope.mirrorGroups() || scope.mirrorUnits()) {
      String unit = scope.mirrorUnits() ? units.above(entry.getParsedDN()) : null;
      List<String> joined =
          groups.stream().filter(graph::isJoinable).map(GroupGraph.Node::id).toList();
      boolean primaryOnly =
          unit == null && orNone(groupIds).isEmpty() && !listed && !joined.isEmpty();
      groupIds =
          Stream.of(
                  Stream.ofNullable(primaryOnly ? Ownership.UNGROUPED : unit),
                  orNone(groupIds).stream(),
                  joined.stream())
              .flatMap(ids -> ids)
              .distinct()
              .toList();
    }
    return new UserEntry(
        0,
        id(entry),
        layout.name(entry),
        layout.alias(entry),
        null,
        null,
        layout.barred(entry, now) == null,
        null,
        groupIds,
        mappings.roleIds(dns),
        layout.userAttributes(entry));
  }

  /** Domain Users often lies outside the bases, and yet is a member of groups within them. */
  private void addPrimaryGroup(Entry user) throws LDAPException {
    String number = user.getAttributeValue("primaryGroupID");
    if (number != null
        && primariesSought.add(number + "," + DirectoryLayout.domain(user.getParsedDN()))) {
      for (Entry group : PrimaryGroups.findInDomain(connection, user, layout.attributes())) {
        if (!graph.has(DN.normalize(group.getDN()))) {
          graph.add(node(group), PrimaryGroups.keysOfGroup(group), false);
        }
      }
    }
  }

  private GroupGraph.Node node(Entry group) throws LDAPException {
    return new GroupGraph.Node(
        id(group),
        DN.normalize(group.getDN()),
        GroupGraph.key(group.getDN()),
        group.getDN(),
        least(group, "cn", group.getDN()),
        least(group, "description", ""));
  }

  /** Empty if the entry shows none, for which the run skips it. */
  private String id(Entry entry) {
    try {
      return layout.id(entry);
    } catch (LDAPException e) {
      return "";
    }
  }

  /** Values have no order in LDAP, and another order must not be a change. */
  private static String least(Entry entry, String attribute, String otherwise) {
    return DirectoryLayout.display(
        LdapEntries.values(entry, attribute).stream()
            .min(Comparator.naturalOrder())
            .orElse(otherwise));
  }

  private static List<String> orNone(@Nullable List<String> ids) {
    return ids == null ? List.of() : ids;
  }

  private static LDAPException incomplete(String cause) {
    return new LDAPException(ResultCode.OTHER, cause);
  }
}
