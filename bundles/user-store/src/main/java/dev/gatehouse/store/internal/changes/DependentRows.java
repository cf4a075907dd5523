package dev.gatehouse.store.internal.changes;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.internal.rows.RowAccess;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The grants, ownerships, origins and tokens that hang on entries, as of one snapshot. */
final class DependentRows {
  private final Session session;
  private final Snapshot stored;
  private @Nullable Set<String> tokenHolders;
  private @Nullable Map<String, List<TextRow>> tokens;

  DependentRows(Session session, Snapshot stored) {
    this.session = session;
    this.stored = stored;
  }

  /** The users, groups and roles that a resource names. */
  static void namedBy(ResourceNode node, BiConsumer<Topic, String> holder) {
    if (node.ownerId() != null) {
      holder.accept(Topic.USER, node.ownerId());
    }
    for (Grant grant : node.grants()) {
      if (grant.id() != null && grant.to() != Grantee.EVERYONE) {
        holder.accept(Topic.valueOf(grant.to().name()), grant.id());
      }
    }
  }

  /** Those of the ids on which something hangs, whether or not the directory has them. */
  IdsByTopic holders(IdsByTopic among) {
    IdsByTopic holders = new IdsByTopic();
    BiConsumer<Topic, String> add =
        (topic, id) -> {
          if (among.covers(topic, id)) {
            holders.add(topic, id);
          }
        };
    stored.resources().nodes().forEach(node -> namedBy(node, add));
    for (Origin origin : stored.directory().origins()) {
      add.accept(Topic.valueOf(origin.kind().name()), origin.id());
    }
    tokenHolders().forEach(id -> add.accept(Topic.USER, id));
    return holders;
  }

  boolean hangOn(Topic topic, String id) {
    return !stored.resources().idsNaming(topic.grantee(), id).isEmpty()
        || stored.directory().origin(topic.entryKind(), id) != null
        || (topic == Topic.USER && tokenHolders().contains(id));
  }

  /** What hangs on an entry, in words. */
  List<String> describe(Topic topic, String id) {
    List<String> items = new ArrayList<>();
    for (String resourceId : new TreeSet<>(stored.resources().idsNaming(topic.grantee(), id))) {
      ResourceNode node = Objects.requireNonNull(stored.resources().node(resourceId));
      if (topic == Topic.USER && id.equals(node.ownerId())) {
        items.add("ownership of " + resourceId);
      }
      for (Grant grant : node.grants()) {
        if (grant.to() == topic.grantee() && id.equals(grant.id())) {
          items.add(
              grant.permission()
                  + " on "
                  + resourceId
                  + (grant.descend() ? " for subgroups too" : ""));
        }
      }
    }
    Origin origin = stored.directory().origin(topic.entryKind(), id);
    if (origin != null) {
      items.add("origin " + origin.source() + " as " + origin.externalId());
    }
    List<TextRow> held = topic == Topic.USER ? tokens().getOrDefault(id, List.of()) : List.of();
    List<TextRow> service = held.stream().filter(token -> token.text(1).equals("SERVICE")).toList();
    service.forEach(token -> items.add("service token " + token.text(2)));
    int logins = held.size() - service.size();
    if (logins > 0) {
      items.add(logins + (logins == 1 ? " login" : " logins"));
    }
    return items;
  }

  /** Deletes what names these entries, and returns what that changed. */
  IdsByTopic remove(IdsByTopic gone) {
    IdsByTopic changed = new IdsByTopic();
    RowAccess rows = new RowAccess(session);
    for (Topic topic : Topic.HOLDERS) {
      Topic origins = Topic.originOf(topic.entryKind());
      for (String id : gone.of(topic)) {
        Set<String> resourceIds = stored.resources().idsNaming(topic.grantee(), id);
        resourceIds.forEach(resourceId -> changed.add(Topic.RESOURCE, resourceId));
        if (!resourceIds.isEmpty()) {
          session.batch(
              "DELETE FROM gh_grant WHERE c_granteeid = ? AND c_grantee = ?",
              List.of(id, topic.name()));
          if (topic == Topic.USER) {
            session.batch(
                "UPDATE gh_resource SET c_ownerid = NULL WHERE c_ownerid = ?", List.of(id));
          }
        }
        if (stored.directory().origin(topic.entryKind(), id) != null) {
          rows.delete(MirroredTable.of(origins), id);
          changed.add(origins, id);
        }
      }
    }
    changed.addAll(TokenRows.deleteOf(session, gone.of(Topic.USER), true));
    return changed;
  }

  private Set<String> tokenHolders() {
    if (tokenHolders == null) {
      Set<String> ids = new HashSet<>();
      session.query(
          "SELECT DISTINCT c_userid FROM gh_token", List.of(), row -> ids.add(row.text(0)));
      tokenHolders = ids;
    }
    return tokenHolders;
  }

  private Map<String, List<TextRow>> tokens() {
    if (tokens == null) {
      tokens =
          session
              .list("SELECT c_userid, c_kind, c_id FROM gh_token ORDER BY c_id", List.of())
              .stream()
              .collect(Collectors.groupingBy(row -> row.text(0)));
    }
    return tokens;
  }
}
