package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.sync.SyncSink;
import dev.gatehouse.host.DaemonThreads;
import dev.gatehouse.host.SecretMask;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Collects one read of a source. */
final class SourceRead implements SyncSink {
  static final int MAX_ENTRIES = 2_000_000;
  static final int MAX_WARNINGS = 100;

  private static final Logger LOG = LoggerFactory.getLogger(SourceRead.class);

  private final SecretMask secrets;
  private final int enoughUsers;
  private final List<Entry> entries = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<AutoCloseable> connections = new ArrayList<>();
  private final IdentityHashMap<Entry, String> locations = new IdentityHashMap<>();
  private final Map<EntryKind, Set<String>> managed = new EnumMap<>(EntryKind.class);
  private int users;
  private @Nullable String unfit;
  private boolean ended;
  private boolean overflowed;

  SourceRead(SecretMask secrets, int enoughUsers) {
    this.secrets = secrets;
    this.enoughUsers = enoughUsers;
  }

  @Override
  public synchronized void add(Entry entry) {
    requireWanted();
    if (isBlank(entry.id())) {
      throw new GatehouseException(
          ErrorCode.DATA_REJECTED, "The source gave " + entry.name() + " no id");
    }
    take(entry);
    users += entry.kind() == EntryKind.USER ? 1 : 0;
  }

  @Override
  public synchronized void add(Entry entry, String location) {
    requireWanted();
    take(entry);
    locations.put(entry, location.replaceAll("\\p{Cc}", "?"));
    if (entry.kind() == EntryKind.USER) {
      if (!isBlank(entry.id()) && !isBlank(entry.name())) {
        users++;
      } else if (unfit == null) {
        unfit = locations.get(entry) + (isBlank(entry.id()) ? " has no id" : " has no name");
      }
    }
  }

  @Override
  public synchronized void manage(EntryKind kind, String id) {
    requireWanted();
    managed.computeIfAbsent(kind, key -> new HashSet<>()).add(id);
  }

  @Override
  public synchronized void warn(String message) {
    if (!ended && warnings.size() < MAX_WARNINGS) {
      warnings.add(secrets.scrub(message));
    }
  }

  @Override
  public synchronized void closeOnAbort(AutoCloseable connection) {
    requireWanted();
    connections.add(connection);
  }

  synchronized int size() {
    return entries.size();
  }

  synchronized boolean hasEnough() {
    return users >= enoughUsers;
  }

  synchronized List<Entry> entries() {
    return Collections.unmodifiableList(entries);
  }

  synchronized Map<Entry, String> locations() {
    return Collections.unmodifiableMap(locations);
  }

  synchronized Map<EntryKind, Set<String>> managed() {
    return Collections.unmodifiableMap(managed);
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Ends a read that the source calls complete. */
  synchronized void finish() {
    ended = true;
    if (overflowed) {
      throw tooLarge();
    }
    if (users == 0 && unfit != null) {
      throw new GatehouseException(
          ErrorCode.DATA_REJECTED,
          "No user of the source has both an id and a name ("
              + unfit
              + "): check which attributes or columns the job reads them from");
    }
    if (users == 0) {
      throw new GatehouseException(
          ErrorCode.DATA_REJECTED,
          "The source has no users, which is taken for a fault: check the job's query or filter, and its account's rights");
    }
  }

  synchronized void abort() {
    ended = true;
    for (AutoCloseable connection : connections) {
      // Closing can hang just as reading did.
      DaemonThreads.create("gatehouse-sync-abort", () -> close(connection)).start();
    }
    connections.clear();
  }

  private void take(Entry entry) {
    if (entries.size() >= MAX_ENTRIES) {
      overflowed = true;
      throw tooLarge();
    }
    entries.add(entry);
  }

  private static boolean isBlank(@Nullable String text) {
    return text == null || text.isBlank();
  }

  private void close(AutoCloseable connection) {
    try {
      connection.close();
    } catch (Exception e) {
      LOG.debug("A source's connection did not close: {}", secrets.scrub(e.toString()));
    }
  }

  private void requireWanted() {
    if (ended || hasEnough()) {
      throw new GatehouseException(ErrorCode.CANCELLED, "The host wants no more of this read");
    }
  }

  private static GatehouseException tooLarge() {
    return new GatehouseException(
        ErrorCode.TOO_LARGE, "The source has more than the limit of " + MAX_ENTRIES + " entries");
  }
}
