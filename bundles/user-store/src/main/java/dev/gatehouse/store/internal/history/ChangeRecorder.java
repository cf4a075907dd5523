package dev.gatehouse.store.internal.history;

import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.state.StoredAudit;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the audit log and the listeners how entries changed, in the transaction of the writer whose
 * turn it is. That turn and the {@link AuditBaseline} see to it that each change is recorded once,
 * whichever node finds it.
 */
public final class ChangeRecorder {
  private static final Caller SQL = Caller.system("sql");

  private final StoredAudit audit;
  private final boolean auditsSql;

  public ChangeRecorder(StoredAudit audit, boolean auditsSql) {
    this.auditsSql = auditsSql;
    this.audit = audit;
  }

  /** Whether {@link #begin} is still to be done on this database. */
  public boolean isNew(Session session) {
    return new AuditBaseline(session).isEmpty();
  }

  /** Takes what is there as the starting point, which is nobody's change. */
  public void begin(Session session, MemoryImage image) {
    session.bePatient();
    if (isNew(session)) {
      new AuditBaseline(session).fill(image);
    }
  }

  /**
   * Records a write.
   *
   * @param stated the events that the writer stated; the first names the author of all changes
   * @param time since when the changes hold
   */
  public void recordWrite(
      Session session,
      MemoryImage before,
      MemoryImage after,
      List<AuditLog.Entry> stated,
      Instant time) {
    Set<EntryKey> keys = EntryKey.between(before, after);
    advance(session, keys, before, after);
    // A write that states nothing is upkeep, such as replacing a weak hash.
    Caller author = stated.isEmpty() ? Caller.system("store") : stated.get(0).caller();
    tell(
        changes(keys, key -> EntryState.of(before, key), before, after),
        stated.isEmpty() ? null : new AuditTrail(audit, session, author, stated, before, after),
        new EventWriter(session, author),
        new TokenWatermarks(session, before.directory(), time),
        new LastLoginUpkeep(session, false));
  }

  /** Records what outside SQL did to these entries, unless another node has. */
  public void recordOutside(Session session, MemoryImage image, Collection<EntryKey> keys) {
    advance(session, keys, image, image);
  }

  private void advance(
      Session session, Collection<EntryKey> keys, MemoryImage before, MemoryImage after) {
    if (keys.size() > Session.MANY_ROWS) {
      session.bePatient();
    }
    Map<EntryKey, @Nullable String> outdated =
        new AuditBaseline(session).advance(keys, before, after);
    Function<EntryKey, @Nullable EntryState> recorded =
        key -> {
          String line = outdated.get(key);
          return line == null ? null : EntryState.parse(line);
        };
    tell(
        changes(outdated.keySet(), recorded, before, before),
        auditsSql ? new AuditTrail(audit, session, SQL, List.of(), before, before) : null,
        new EventWriter(session, SQL),
        new TokenWatermarks(session, before.directory(), Instant.now()),
        new LastLoginUpkeep(session, true));
  }

  private static void tell(
      Stream<EntryChange> changes,
      @Nullable AuditTrail trail,
      EventWriter events,
      TokenWatermarks marks,
      LastLoginUpkeep logins) {
    changes.forEachOrdered(
        change -> {
          if (trail != null) {
            trail.add(change);
          }
          events.add(change);
          marks.add(change);
          logins.add(change);
        });
    if (trail != null) {
      trail.finish();
    }
    events.finish();
    marks.finish();
    logins.finish();
  }

  /** Each is made only when its turn comes, so that a bulk write holds one at a time. */
  private static Stream<EntryChange> changes(
      Set<EntryKey> keys,
      Function<EntryKey, @Nullable EntryState> old,
      MemoryImage before,
      MemoryImage after) {
    return EntryKey.inOrder(keys, before, after).stream()
        .map(key -> new EntryChange(old.apply(key), EntryState.of(after, key)))
        .filter(change -> !Objects.equals(change.before(), change.after()));
  }
}
