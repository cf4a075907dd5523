package dev.gatehouse.store.internal;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.DatedProfile;
import dev.gatehouse.store.LinkOrder;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Transaction;
import dev.gatehouse.store.internal.changes.HolderWrite;
import dev.gatehouse.store.internal.changes.TokenRows;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.history.ChangeRecorder;
import dev.gatehouse.store.internal.history.EntryKey;
import dev.gatehouse.store.internal.history.TokenWatermarks;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.ImageLoader;
import dev.gatehouse.store.internal.rows.SnapshotSaver;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A write in progress. It edits an image in memory and remembers what it touched. */
final class WriteTransaction implements Transaction {

  private final Session session;
  private final ChangeRecorder recorder;
  private final MemoryImage before;
  private final MemoryImage.Builder builder;
  private final HolderWrite holders;
  private final IdsByTopic touched = new IdsByTopic();
  private final IdsByTopic cleared = new IdsByTopic();
  private final Set<String> loggedOut = new LinkedHashSet<>();
  private final List<AuditLog.Entry> events = new ArrayList<>();
  private @Nullable Instant dated;

  WriteTransaction(
      Session session, ChangeRecorder recorder, MemoryImage before, HolderWrite holders) {
    this.recorder = recorder;
    this.session = session;
    this.holders = holders;
    this.before = before;
    builder = before.edit();
  }

  @Override
  public MemoryImage before() {
    return before;
  }

  @Override
  public MemoryImage after() {
    return builder.build();
  }

  @Override
  public void putAccount(Account account) {
    put(Topic.USER, account.user().id(), account.user().name());
    builder.putAccount(LinkOrder.of(account));
  }

  @Override
  public void removeAccount(String id) {
    remove(Topic.USER, id);
    builder.removeAccount(id);
  }

  @Override
  public void putGroup(Group group) {
    put(Topic.GROUP, group.id(), group.name());
    builder.putGroup(LinkOrder.of(group));
  }

  @Override
  public void removeGroup(String id) {
    remove(Topic.GROUP, id);
    builder.removeGroup(id);
  }

  @Override
  public void putRole(Role role) {
    put(Topic.ROLE, role.id(), role.name());
    builder.putRole(LinkOrder.of(role));
  }

  @Override
  public void removeRole(String id) {
    remove(Topic.ROLE, id);
    builder.removeRole(id);
  }

  @Override
  public void putFunction(FunctionNode function) {
    put(Topic.FUNCTION, function.id(), function.name());
    builder.putFunction(function);
  }

  @Override
  public void removeFunction(String id) {
    remove(Topic.FUNCTION, id);
    builder.removeFunction(id);
  }

  @Override
  public void putOrigin(Origin origin) {
    touched.add(Topic.originOf(origin.kind()), origin.id());
    builder.putOrigin(origin);
  }

  @Override
  public void removeOrigin(EntryKind kind, String id) {
    touched.add(Topic.originOf(kind), id);
    builder.removeOrigin(kind, id);
  }

  @Override
  public void putResource(ResourceNode resource) {
    touched.add(Topic.RESOURCE, resource.id());
    builder.putResource(resource);
  }

  @Override
  public void removeResource(String id) {
    touched.add(Topic.RESOURCE, id);
    builder.removeResource(id);
  }

  @Override
  public DatedProfile.Age dateBy(DatedProfile profile, @Nullable String userId) {
    dated = profile.statedAt();
    if (userId != null) {
      // SQL may have changed the account a moment ago, and that must leave its mark first.
      recorder.recordOutside(session, before, List.of(new EntryKey(Topic.USER, userId)));
    }
    return TokenWatermarks.ageOf(session, profile, userId);
  }

  @Override
  public void endLogins(String userId) {
    loggedOut.add(userId);
  }

  @Override
  public void audit(Caller caller, String action, String target, String detail) {
    events.add(new AuditLog.Entry(caller, action, target, detail));
  }

  private void put(Topic topic, String id, String name) {
    touched.add(topic, id);
    if (!cleared.covers(topic, id) && !ImageLoader.holds(before, topic, id)) {
      cleared.add(topic, id);
      // What this transaction has already linked to the new entry is meant, and stays.
      Unlinker unlinker = new Unlinker(this, topic, id);
      if (holders.create(topic, id, name)) {
        unlinker.unlinkDirectory(before);
      } else {
        unlinker.unlink(before);
      }
    }
  }

  private void remove(Topic topic, String id) {
    touched.add(topic, id);
    if (TextRules.storable(id)) {
      holders.remove(topic, id);
      cleared.add(topic, id);
    }
    new Unlinker(this, topic, id).unlink(after());
  }

  /** Writes the rows, and returns the changes to announce; null if there is nothing to commit. */
  @Nullable IdsByTopic save() {
    if (touched.size() + events.size() > Session.MANY_ROWS) {
      session.bePatient();
    }
    holders.prepare(session, after(), touched);
    IdsByTopic changes = new SnapshotSaver(session, before, after(), cleared).save(touched);
    recorder.recordWrite(session, before, after(), events, dated == null ? Instant.now() : dated);
    // Last, so that a logout does not wait long for these rows.
    holders.save(session, after(), changes);
    changes.addAll(TokenRows.deleteOf(session, holders.emptiedUsers(), true));
    changes.addAll(TokenRows.deleteOf(session, loggedOut, false));
    session.flush();
    return changes.isEmpty() && events.isEmpty() && cleared.isEmpty() ? null : changes;
  }
}
