package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.host.state.SharedState;
import dev.gatehouse.sync.SyncRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs and their changes in the shared database. */
final class RunHistory {
  /** The changes in one document, and so the changes kept of an ordinary run. */
  static final int CHUNK = 1000;

  private static final String RUNS = "sync.runs";
  private static final String CHANGES = "sync.changes";

  /**
   * A part of a run's changes.
   *
   * @param total how many are kept in all parts
   */
  record Chunk(int total, List<Change> changes) {}

  private final SharedState state;
  private final int kept;

  RunHistory(SharedState state, int kept) {
    this.state = state;
    this.kept = kept;
  }

  void put(SyncRun run) {
    state.put(RUNS, key(run.jobId(), run.number()), RecordJson.write(run));
  }

  @Nullable SyncRun find(String jobId, long number) {
    SharedState.Document stored = state.get(RUNS, key(jobId, number));
    return stored == null ? null : RecordJson.read(stored, SyncRun.class);
  }

  /** Newest first. The cursor is a run's number, so new runs do not shift the pages. */
  Page<SyncRun> runs(String jobId, PageRequest page) {
    long from = cursor(page, Long.MAX_VALUE);
    List<SharedState.Document> all = state.list(RUNS, jobId + "/");
    List<SyncRun> items = new ArrayList<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      long number = number(all.get(i));
      if (items.size() == page.limit()) {
        return new Page<>(items, all.size(), Long.toString(number));
      }
      if (number <= from) {
        items.add(RecordJson.read(all.get(i), SyncRun.class));
      }
    }
    return new Page<>(items, all.size(), null);
  }

  void putChanges(String jobId, long number, List<Change> changes) {
    for (int from = 0; from < changes.size(); from += CHUNK) {
      Chunk chunk =
          new Chunk(changes.size(), changes.subList(from, Math.min(changes.size(), from + CHUNK)));
      state.put(CHANGES, key(jobId, number) + "/" + from / CHUNK, RecordJson.write(chunk));
    }
  }

  Page<Change> changes(String jobId, long number, PageRequest page) {
    long from = cursor(page, 0);
    int total = chunk(jobId, number, 0).total();
    long to = Math.min(total, from + page.limit());
    List<Change> items = new ArrayList<>();
    for (long part = from / CHUNK; part * CHUNK < to; part++) {
      chunk(jobId, number, part).changes().stream()
          .skip(Math.max(0, from - part * CHUNK))
          .limit(Math.max(0, to - from - items.size()))
          .forEach(items::add);
    }
    return new Page<>(items, total, to < total ? Long.toString(to) : null);
  }

  List<Change> allChanges(String jobId, long number) {
    return state.list(CHANGES, key(jobId, number) + "/").stream()
        .flatMap(stored -> RecordJson.read(stored, Chunk.class).changes().stream())
        .toList();
  }

  /** Cuts a run that can no longer be approved down to the changes kept of any run. */
  void shorten(String jobId, long number) {
    Chunk first = chunk(jobId, number, 0);
    if (first.total() > CHUNK) {
      deleteChanges(jobId, number, 1);
      putChanges(jobId, number, first.changes());
    }
  }

  /** Drops the runs that are too old to keep, except those still wanted. */
  void prune(String jobId, long newest, List<Long> wanted) {
    if (newest > kept) {
      delete(jobId, number -> number <= newest - kept && !wanted.contains(number));
    }
  }

  void clear(String jobId) {
    delete(jobId, number -> true);
  }

  private void delete(String jobId, Predicate<Long> which) {
    for (SharedState.Document run : state.list(RUNS, jobId + "/")) {
      if (which.test(number(run))) {
        deleteChanges(jobId, number(run), 0);
        state.delete(RUNS, run.key());
      }
    }
  }

  private void deleteChanges(String jobId, long number, int firstPart) {
    int part = firstPart;
    while (state.delete(CHANGES, key(jobId, number) + "/" + part)) {
      part++;
    }
  }

  private Chunk chunk(String jobId, long number, long part) {
    SharedState.Document stored = state.get(CHANGES, key(jobId, number) + "/" + part);
    return stored == null ? new Chunk(0, List.of()) : RecordJson.read(stored, Chunk.class);
  }

  private static String key(String jobId, long number) {
    return String.format(Locale.ROOT, "%s/%012d", jobId, number);
  }

  private static long number(SharedState.Document run) {
    return Long.parseLong(run.key().substring(run.key().indexOf('/') + 1));
  }

  private static long cursor(PageRequest page, long first) {
    String cursor = page.cursor();
    if (cursor != null && !cursor.matches("\\d{1,12}")) {
      throw GatehouseException.forField(
          ErrorCode.INVALID, "cursor", "cursor must be the next value of the page before");
    }
    return cursor == null ? first : Long.parseLong(cursor);
  }
}
