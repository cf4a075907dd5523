package dev.gatehouse.users.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.plan.Change;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who loses access by a plan. It is the brake of syncs and imports alike: a source that was read
 * only in part looks just like one whose people have left.
 */
public final class AccessLosses {
  /**
   * How many may lose access unasked.
   *
   * @param percent of the enabled users that the source answers for; 100 never stops
   * @param allowance so many may always
   */
  public record Limit(int percent, int allowance) {
    public static final Limit DEFAULT = new Limit(10, 5);
  }

  private static final int FINGERPRINT_BYTES = 12;

  private final int enabledUsers;
  private final List<Change> losses = new ArrayList<>();
  private final List<Change> others = new ArrayList<>();

  /** Keeps every loss, and the given number of the plan's other changes. */
  public AccessLosses(Plan plan, int othersKept) {
    enabledUsers = plan.ownedEnabledUsers();
    Set<String> disabled = new HashSet<>(plan.losingAccess());
    for (Change change : plan.changes()) {
      if (change.kind() == EntryKind.USER
          && (disabled.contains(change.id()) || !harms(change).isEmpty())) {
        losses.add(change);
      } else if (others.size() < othersKept) {
        others.add(change);
      }
    }
  }

  public int count() {
    return losses.size();
  }

  /** The changes that were kept, losses first. */
  public List<Change> changes(int limit) {
    return Stream.concat(losses.stream(), others.stream()).limit(limit).toList();
  }

  /**
   * Why the plan needs approval, or null if it does not.
   *
   * @param whose stands before the number of enabled users, such as {@code the job's}
   */
  public @Nullable String over(Limit limit, String whose) {
    if (count() <= limit.allowance()
        || limit.percent() >= 100
        || count() * 100L <= (long) enabledUsers * limit.percent()) {
      return null;
    }
    return count()
        + " users would lose access, more than "
        + limit.percent()
        + "% of "
        + whose
        + " "
        + enabledUsers
        + " enabled users";
  }

  /** How many users lose access in a way that the approved changes did not show. */
  public long beyond(List<Change> approved) {
    Map<String, Set<String>> shown = new HashMap<>();
    approved.stream()
        .filter(change -> change.kind() == EntryKind.USER)
        .forEach(change -> shown.put(change.id(), harms(change)));
    return losses.stream()
        .filter(
            loss -> !shown.containsKey(loss.id()) || !shown.get(loss.id()).containsAll(harms(loss)))
        .count();
  }

  /** Names exactly these losses, so that they can be approved without being stored. */
  public String fingerprint() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      losses.stream()
          .map(loss -> loss.id() + "\0" + new TreeSet<>(harms(loss)) + "\0")
          .sorted()
          .forEachOrdered(line -> digest.update(line.getBytes(StandardCharsets.UTF_8)));
      return HexFormat.of().formatHex(digest.digest(), 0, FINGERPRINT_BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * The ways in which a change shuts a user out. Losing every role or group counts, because that is
   * what an emptied link table or an unreadable member attribute looks like.
   */
  private static Set<String> harms(Change change) {
    Set<String> harms = new HashSet<>();
    if (change.action() == Change.Action.DISABLE || change.action() == Change.Action.DELETE) {
      harms.add(change.action() == Change.Action.DELETE ? "deleted" : "enabled");
    }
    if (change.action() != Change.Action.CREATE) {
      for (Change.FieldChange field : change.fields()) {
        boolean lost =
            switch (field.field()) {
              case "enabled" -> "false".equals(field.after());
              case "roleIds" -> field.after() == null;
              case "groupIds" -> rootOnly(field.after()) && !rootOnly(field.before());
              default -> false;
            };
        if (lost) {
          harms.add(field.field());
        }
      }
    }
    return harms;
  }

  private static boolean rootOnly(@Nullable String groupIds) {
    return groupIds == null || groupIds.equals(Group.ROOT);
  }
}
