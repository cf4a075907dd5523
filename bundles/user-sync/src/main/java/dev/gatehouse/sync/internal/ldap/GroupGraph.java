package dev.gatehouse.sync.internal.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.RDN;
import dev.gatehouse.api.plan.GroupEntry;
import dev.gatehouse.host.Names;
import dev.gatehouse.ldap.DirectoryLayout;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A directory's groups, where a group can be in several others and even in itself.
 *
 * <p>Our groups form a tree, so each keeps one of its containers as its parent, and the others are
 * made up for by putting a user into every group that contains them at any depth.
 */
final class GroupGraph {
  /**
   * A group.
   *
   * @param dn normalised, as mappings name it
   * @param key under which other groups list it
   * @param title the DN as the directory writes it
   */
  record Node(String id, String dn, String key, String title, String name, String description) {}

  private static final Comparator<Node> BY_ID = Comparator.comparing(Node::id);

  private final Map<String, Node> nodes = new HashMap<>();
  private final Set<String> mirrored = new HashSet<>();
  private final Map<String, List<Node>> containers = new HashMap<>();

  /** The key under which a group lists an entry: the same for all spellings of its DN. */
  static String key(String dn) throws LDAPException {
    DN parsed = new DN(dn);
    String key = parsed.toNormalizedString();
    if (key.chars().allMatch(c -> c < 0x80 && c != '\\')) {
      return key;
    }
    // An accented letter may be one character, or a letter and a mark.
    List<RDN> composed = new ArrayList<>();
    for (RDN rdn : parsed.getRDNs()) {
      String[] values =
          Stream.of(rdn.getAttributeValues())
              .map(value -> Normalizer.normalize(value, Normalizer.Form.NFC))
              .toArray(String[]::new);
      composed.add(new RDN(rdn.getAttributeNames(), values));
    }
    return new DN(composed).toNormalizedString();
  }

  /** The key under which a POSIX group lists a user, which no DN can equal. */
  static String posix(String userName) {
    return ":" + userName;
  }

  /** Adds a group with its members' keys. One that is not mirrored still passes membership on. */
  void add(Node group, Collection<String> members, boolean mirror) {
    nodes.put(group.dn(), group);
    if (mirror) {
      mirrored.add(group.dn());
    }
    members.forEach(
        member -> containers.computeIfAbsent(member, key -> new ArrayList<>(2)).add(group));
  }

  boolean has(String dn) {
    return nodes.containsKey(dn);
  }

  /** Whether the group becomes one of ours. */
  boolean isJoinable(Node group) {
    return mirrored.contains(group.dn()) && !group.id().isEmpty();
  }

  /** The groups that hold any of these keys at any depth, nearest first and then by id. */
  Set<Node> groupsOf(List<String> keys) {
    Set<Node> found = new LinkedHashSet<>();
    List<String> level = keys;
    while (!level.isEmpty()) {
      List<String> next = new ArrayList<>();
      for (Node group : level.stream().flatMap(this::holding).sorted(BY_ID).toList()) {
        if (found.add(group)) {
          next.add(group.key());
        }
      }
      level = next;
    }
    return found;
  }

  /**
   * The mirrored groups as a tree, by title. Choices go by id, so neither the order of reading nor
   * a rename moves a group. Groups that share a name are named by their DNs.
   */
  Map<String, GroupEntry> tree() {
    List<Node> ordered =
        nodes.values().stream().filter(node -> mirrored.contains(node.dn())).sorted(BY_ID).toList();
    Map<String, Long> uses =
        ordered.stream()
            .collect(Collectors.groupingBy(node -> Names.fold(node.name()), Collectors.counting()));
    Map<String, String> parents = new HashMap<>();
    Map<String, GroupEntry> entries = new LinkedHashMap<>();
    for (Node node : ordered) {
      String parent =
          holding(node.key())
              .filter(this::isJoinable)
              .sorted(BY_ID)
              .map(Node::id)
              .filter(id -> !leadsTo(id, node.id(), parents))
              .findFirst()
              .orElse("");
      parents.put(node.id(), parent);
      boolean shared = uses.getOrDefault(Names.fold(node.name()), 0L) > 1;
      entries.put(
          node.title(),
          new GroupEntry(
              0,
              node.id(),
              shared ? DirectoryLayout.display(node.title()) : node.name(),
              node.name(),
              node.description(),
              null,
              parent,
              null));
    }
    return entries;
  }

  private Stream<Node> holding(String key) {
    return containers.getOrDefault(key, List.of()).stream();
  }

  private static boolean leadsTo(String from, String target, Map<String, String> parents) {
    String id = from;
    while (id != null && !id.equals(target)) {
      id = parents.get(id);
    }
    return id != null;
  }
}
