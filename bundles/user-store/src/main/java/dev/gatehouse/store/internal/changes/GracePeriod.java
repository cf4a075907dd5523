package dev.gatehouse.store.internal.changes;

import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.MirroredTable;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.internal.state.StoredAudit;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Keeps what hangs on an entry that SQL has removed, for a time. It stays in its tables, where it
 * gives nothing, and where an administrator can still revoke it. {@link MissingEntryScan} decides
 * on it whenever entries are read, and {@link HolderWrite} when they are written.
 */
public final class GracePeriod {
  static final String OTHER_NAME = "its id was given to an entry of another name";
  static final String OVERDUE = "it was not back within db.grace-period";

  private static final int MOST_FINDINGS = 200;
  private static final int ITEMS_PER_FINDING = 10;

  /** So many of the longest items fit an audit event. */
  private static final int ITEMS_PER_EVENT = 100;

  private final Database database;
  private final StoredAudit audit;
  private final Duration length;

  public GracePeriod(Database database, StoredAudit audit, Duration length) {
    this.database = database;
    this.audit = audit;
    this.length = length;
  }

  boolean isOver(HolderRows.Holder holder, long now) {
    Long missing = holder.missing();
    return missing != null && now - missing >= length.toMillis();
  }

  /** How often to look for entries whose time is up. */
  public Duration reviewInterval() {
    return Duration.ofMillis(Math.max(200, Math.min(60_000, length.toMillis() / 10)));
  }

  /** The entries whose time is up. Reading them again removes what hangs on them. */
  public IdsByTopic overdue() {
    IdsByTopic ids = new IdsByTopic();
    database
        .session(session -> new HolderRows(session).missingFor(length))
        .forEach(each -> ids.add(each.topic(), each.id()));
    return ids;
  }

  /** For one write that starts from this snapshot. */
  public HolderWrite beginWrite(Snapshot before) {
    return new HolderWrite(database, this, before);
  }

  /** Lists in the audit log what an entry is about to lose for good. */
  void recordLoss(Session session, DependentRows leftovers, HolderRows.Holder holder, String why) {
    List<String> items = leftovers.describe(holder.topic(), holder.id());
    for (int from = 0; from < items.size(); from += ITEMS_PER_EVENT) {
      List<String> some = items.subList(from, Math.min(items.size(), from + ITEMS_PER_EVENT));
      audit.append(
          session,
          Caller.system("store"),
          "directory.cleanup",
          holder.id(),
          removal(holder) + ", and " + why + ". Gone for good: " + String.join(", ", some));
    }
  }

  /** What is waiting, for the doctor. */
  public List<Finding> findings(Session session, Snapshot stored) {
    DependentRows leftovers = new DependentRows(session, stored);
    List<HolderRows.Holder> waiting =
        new HolderRows(session)
            .missingFor(Duration.ZERO).stream()
                .filter(holder -> leftovers.hangOn(holder.topic(), holder.id()))
                .sorted(Comparator.comparing(HolderRows.Holder::id))
                .toList();
    List<Finding> findings = new ArrayList<>();
    for (Topic topic : Topic.HOLDERS) {
      List<HolderRows.Holder> all = waiting.stream().filter(each -> each.topic() == topic).toList();
      all.stream().limit(MOST_FINDINGS).forEach(each -> findings.add(finding(each, leftovers)));
      if (all.size() > MOST_FINDINGS) {
        findings.add(
            finding(topic, (all.size() - MOST_FINDINGS) + " more of this kind are not listed."));
      }
    }
    return findings;
  }

  private Finding finding(HolderRows.Holder holder, DependentRows leftovers) {
    List<String> items = leftovers.describe(holder.topic(), holder.id());
    int more = items.size() - ITEMS_PER_FINDING;
    Instant until = Instant.ofEpochMilli(Objects.requireNonNull(holder.missing())).plus(length);
    return finding(
        holder.topic(),
        "%s. Kept until %s: %s%s."
            .formatted(
                removal(holder),
                until.truncatedTo(ChronoUnit.SECONDS),
                items.stream().limit(ITEMS_PER_FINDING).collect(Collectors.joining(", ")),
                more > 0 ? " and " + more + " more" : ""));
  }

  private static Finding finding(Topic topic, String problem) {
    return new Finding(
        "AWAITING_RETURN",
        MirroredTable.of(topic).sqlName(),
        problem,
        "Insert it again with the same id and name, and all of it returns. If it is meant to be"
            + " gone, do nothing.");
  }

  private static String removal(HolderRows.Holder holder) {
    return "SQL removed the %s '%s'%s"
        .formatted(
            holder.topic().name().toLowerCase(Locale.ROOT),
            holder.id(),
            holder.name().isEmpty() ? "" : " named '" + holder.name() + "'");
  }
}
