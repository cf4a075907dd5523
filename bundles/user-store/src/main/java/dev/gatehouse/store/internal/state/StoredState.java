package dev.gatehouse.store.internal.state;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.store.internal.changes.ChangeLog;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.db.TextRules;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Shared documents, files and leases in the database. */
public final class StoredState implements SharedState {
  private static final int SPACE_LENGTH = 64;

  /** Well below any server's packet limit, and small enough to hold in memory. */
  private static final int PART_BYTES = 512 * 1024;

  private static final int ATTEMPTS = 3;

  private final Database database;
  private final StateWatchers watches;
  private final StoredAudit audit;

  public StoredState(Database database, StateWatchers watches, StoredAudit audit) {
    this.database = database;
    this.watches = watches;
    this.audit = audit;
  }

  @Override
  public @Nullable Document get(String space, String key) {
    if (!TextRules.storable(key)) {
      return null;
    }
    StateMapper.Stored stored = database.session(session -> mapper(session).document(space, key));
    return stored == null ? null : stored.document();
  }

  @Override
  public List<Document> list(String space, String keyPrefix) {
    if (!TextRules.storable(keyPrefix)) {
      return List.of();
    }
    // Sorted here, since databases disagree on the order of text.
    return database
        .session(session -> mapper(session).documents(space, TextRules.startingWith(keyPrefix)))
        .stream()
        .map(StateMapper.Stored::document)
        .sorted(Comparator.comparing(Document::key))
        .toList();
  }

  @Override
  public void put(String space, String key, String text) {
    requireDocument(space, key, text);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (change(
          space,
          List.of(),
          state ->
              state.updateDocument(space, key, text) > 0
                  ? 1
                  : state.insertDocument(space, key, text))) {
        return;
      }
    }
    throw DatabaseException.busy();
  }

  @Override
  public boolean replace(
      String space, String key, long revision, String text, List<AuditLog.Entry> entries) {
    requireDocument(space, key, text);
    entries.forEach(entry -> entry.caller().confirm());
    return change(
        space,
        entries,
        state ->
            revision == 0
                ? state.insertDocument(space, key, text)
                : state.replaceDocument(space, key, revision, text));
  }

  @Override
  public boolean delete(String space, String key) {
    return TextRules.storable(key)
        && change(space, List.of(), state -> state.deleteDocument(space, key));
  }

  private boolean change(
      String space, List<AuditLog.Entry> entries, ToIntFunction<StateMapper> statement) {
    boolean changed =
        unlessTaken(
            session -> {
              if (statement.applyAsInt(mapper(session)) == 0) {
                return false;
              }
              entries.forEach(
                  e -> audit.append(session, e.caller(), e.action(), e.target(), e.detail()));
              new ChangeLog(session).announce(Topic.SPACE, space);
              return true;
            });
    if (changed) {
      IdsByTopic changes = new IdsByTopic();
      changes.add(Topic.SPACE, space);
      watches.wake(changes);
    }
    return changed;
  }

  @Override
  public Watch watch(String space, Runnable listener) {
    return watches.add(space, listener);
  }

  @Override
  public void putFile(String name, Path content) {
    requireName("name", name, TextRules.SHORT);
    unlessTaken(
        session -> {
          StateMapper state = mapper(session);
          if (state.countParts(name) > 0) {
            return false;
          }
          session.bePatient();
          try (InputStream in = Files.newInputStream(content)) {
            byte[] bytes = in.readNBytes(PART_BYTES);
            for (int part = 0; part == 0 || bytes.length > 0; part++) {
              state.insertPart(name, part, bytes);
              bytes = in.readNBytes(PART_BYTES);
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return true;
        });
  }

  @Override
  public boolean getFile(String name, Path target) {
    return TextRules.storable(name)
        && database.snapshot(
            session -> {
              int parts = mapper(session).countParts(name);
              if (parts > 0) {
                try {
                  copy(mapper(session), name, parts, target);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              }
              return parts > 0;
            });
  }

  /** The target appears whole or not at all. */
  private static void copy(StateMapper state, String name, int parts, Path target)
      throws IOException {
    Path partial = target.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      try (OutputStream out = Files.newOutputStream(partial)) {
        for (int part = 0; part < parts; part++) {
          // Oracle stores the only part of an empty file as null.
          StateMapper.Part stored = state.part(name, part);
          out.write(stored == null ? new byte[0] : stored.bytes);
        }
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  @Override
  public void deleteFile(String name) {
    database.execute(session -> mapper(session).deleteFile(name));
  }

  @Override
  public boolean acquire(String lease, String holder, Duration time) {
    requireName("lease", lease, TextRules.SHORT);
    requireName("holder", holder, TextRules.SHORT);
    return unlessTaken(
        session -> {
          StateMapper state = mapper(session);
          return state.takeLease(lease, holder, time.toMillis()) > 0
              || (state.countLeases(lease) == 0
                  && state.insertLease(lease, holder, time.toMillis()) > 0);
        });
  }

  @Override
  public @Nullable String holder(String lease) {
    return TextRules.storable(lease)
        ? database.session(session -> mapper(session).holder(lease))
        : null;
  }

  @Override
  public void release(String lease, String holder) {
    database.execute(session -> mapper(session).deleteLease(lease, holder));
  }

  /** Commits the work, or returns false if another writer inserted the same key first. */
  private boolean unlessTaken(Function<Session, Boolean> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return database.write(work);
      } catch (DatabaseException e) {
        if (e.reason() == DatabaseException.Reason.DUPLICATE) {
          return false;
        }
        // Racing inserts of one key can deadlock in InnoDB.
        if (e.reason() != DatabaseException.Reason.BUSY || attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private static void requireDocument(String space, String key, String text) {
    requireName("space", space, SPACE_LENGTH);
    requireName("key", key, TextRules.SHORT);
    TextRules.require("text", text, TextRules.LONG);
  }

  private static void requireName(String field, String name, int limit) {
    if (name.isEmpty()) {
      throw GatehouseException.forField(ErrorCode.INVALID, field, field + " must not be empty");
    }
    TextRules.require(field, name, limit);
  }

  private static StateMapper mapper(Session session) {
    return session.mapper(StateMapper.class);
  }
}
