package dev.gatehouse.store.internal.history;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.host.Names;
import dev.gatehouse.host.Sha256;
import dev.gatehouse.store.DatedProfile;
import dev.gatehouse.store.DatedProfile.Age;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Session;
import dev.gatehouse.store.internal.rows.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an old token from undoing what came after it. {@code gh_watermark} holds, for each user of
 * another system, the date of the newest token seen, and that of the account's last change or its
 * deletion. Logins write the first kind of row, and only the writer whose turn it is the others.
 *
 * <p>Tokens are dated in seconds, so a mark is a whole second. It has one millisecond more if the
 * change took something away, which puts the tokens of that very second behind it.
 */
public final class TokenWatermarks {
  /** Rows to raise, and the row of the person's newest token. */
  private record Mark(List<String> keys, String tokenKey, boolean tookAway) {}

  private static final int AT_ONCE = 250;
  private static final String INSERT = "INSERT INTO gh_watermark (c_time, c_key) VALUES (?, ?)";
  private static final String UPDATE = "UPDATE gh_watermark SET c_time = ? WHERE c_key = ?";

  private final Session session;
  private final Directory before;
  private final long time;
  private final List<Mark> pending = new ArrayList<>();

  /** Marks the changes that one writer made to this directory, as of that time. */
  TokenWatermarks(Session session, Directory before, Instant time) {
    this.session = session;
    this.before = before;
    this.time = second(time.toEpochMilli());
  }

  /**
   * Notes a token's date without taking the writers' turn, so that no login waits for an import.
   */
  public static void note(Database database, DatedProfile profile) {
    String key = tokenKey(profile.source(), profile.externalId());
    long stated = second(profile.statedAt().toEpochMilli());
    for (int attempt = 1; ; attempt++) {
      try {
        database.session(
            session -> {
              Long known = read(session, List.of(key)).get(key);
              if (known == null) {
                session.update(INSERT, List.of(stated, key));
                session.commit();
              } else if (known < stated) {
                session.update(UPDATE + " AND c_time < ?", List.of(stated, key, stated));
                session.commit();
              }
              return true;
            });
        return;
      } catch (DatabaseException e) {
        // Racing inserts of one key collide, or deadlock in InnoDB.
        boolean raced =
            e.reason() == DatabaseException.Reason.DUPLICATE
                || e.reason() == DatabaseException.Reason.BUSY;
        if (!raced || attempt == 3) {
          throw e;
        }
      }
    }
  }

  /** For the writer whose turn it is. The user is null if the person has no account. */
  public static Age ageOf(Session session, DatedProfile profile, @Nullable String userId) {
    String tokenKey = tokenKey(profile.source(), profile.externalId());
    // Holds a newer token's login back until this write can be seen, so that it corrects it.
    session.update("UPDATE gh_watermark SET c_time = c_time WHERE c_key = ?", List.of(tokenKey));
    List<String> keys =
        new ArrayList<>(deletionKeys(profile.source(), profile.externalId(), profile.name()));
    keys.add(tokenKey);
    if (userId != null) {
      keys.add(key("changed", userId));
    }
    long mark = read(session, keys).values().stream().reduce(Long.MIN_VALUE, Math::max);
    long stated = second(profile.statedAt().toEpochMilli());
    return stated >= mark ? Age.CURRENT : stated == second(mark) ? Age.DOUBTFUL : Age.OUTDATED;
  }

  /** A creation undoes nothing, and so leaves no mark. */
  void add(EntryChange change) {
    EntryState old = change.before();
    if (old == null || change.key().topic() != Topic.USER) {
      return;
    }
    Origin origin = before.origin(EntryKind.USER, change.key().id());
    boolean tookAway =
        change.changed("extended")
            || Stream.of("groupIds", "roleIds")
                .anyMatch(ids -> !EntryChange.list(change.after(), ids).containsAll(old.list(ids)));
    if (origin == null
        || !(tookAway || Stream.of("name", "groupIds", "roleIds").anyMatch(change::changed))) {
      return;
    }
    pending.add(
        new Mark(
            change.after() == null
                ? deletionKeys(origin.source(), origin.externalId(), old.name())
                : List.of(key("changed", origin.id())),
            tokenKey(origin.source(), origin.externalId()),
            tookAway || change.after() == null));
    if (pending.size() == AT_ONCE) {
      finish();
    }
  }

  void finish() {
    if (pending.isEmpty()) {
      return;
    }
    Map<String, Long> stored =
        read(
            session,
            pending.stream()
                .flatMap(mark -> Stream.concat(mark.keys().stream(), Stream.of(mark.tokenKey())))
                .toList());
    Map<String, Long> raised = new TreeMap<>();
    for (Mark mark : pending) {
      // The change follows every token seen so far, even if the provider's clock is ahead of ours.
      long at = Math.max(time, stored.getOrDefault(mark.tokenKey(), time));
      mark.keys().forEach(key -> raised.merge(key, at + (mark.tookAway() ? 1 : 0), Math::max));
    }
    pending.clear();
    raised.forEach(
        (key, at) -> {
          if (stored.getOrDefault(key, at) < at) {
            session.batch(UPDATE, List.of(at, key));
          }
        });
    raised.keySet().removeAll(stored.keySet());
    raised.forEach((key, at) -> session.batch(INSERT, List.of(at, key)));
  }

  private static Map<String, Long> read(Session session, List<String> keys) {
    Map<String, Long> times = new HashMap<>();
    session.query(
        "SELECT c_key, c_time FROM gh_watermark WHERE c_key IN ("
            + String.join(", ", Collections.nCopies(keys.size(), "?"))
            + ")",
        keys,
        row -> times.put(row.text(0), row.number(1)));
    return times;
  }

  private static long second(long millis) {
    return Math.floorDiv(millis, 1000) * 1000;
  }

  private static String tokenKey(String source, String externalId) {
    return key("token", source, externalId);
  }

  /** By the name too, as a source may know the person by another id than its tokens do. */
  private static List<String> deletionKeys(String source, String externalId, String name) {
    return List.of(key("deleted", source, externalId), key("name", source, Names.fold(name)));
  }

  /** A digest, as ids are longer than a key may be, and a deleted person's should not be kept. */
  private static String key(String... parts) {
    return Sha256.hex(String.join("\0", parts));
  }
}
