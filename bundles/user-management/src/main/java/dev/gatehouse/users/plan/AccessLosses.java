package dev.gatehouse.users.plan;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.plan.Change;
import dev.gatehouse.host.Sha256;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who loses access by a plan. It is the brake of syncs and imports alike: a source that was read
 * only in part looks just like one whose people have left.
 *
 * <p>A user loses access by being shut out, or by losing a role or a mapped group together with too
 * many of its other holders. The latter shows in the user's change as the field {@code lostRoleIds}
 * or {@code lostGroupIds}.
 */
public final class AccessLosses {
  /**
   * How many may lose access unasked.
   *
   * @param percent of the enabled users that the source answers for, or of those among them who
   *     hold a role; 100 never stops
   * @param allowance so many may always
   */
  public record Limit(int percent, int allowance) {
    public static final Limit DEFAULT = new Limit(10, 5);

    private boolean isPassed(int losers, int all) {
      return losers > allowance && percent < 100 && losers * 100L > (long) all * percent;
    }
  }

  private static final int FINGERPRINT_BYTES = 12;

  private static final String LOST_ROLES = "lostRoleIds";
  private static final String LOST_GROUPS = "lostGroupIds";
  private static final int WITHDRAWALS_NAMED = 3;

  private final Limit limit;
  private final int enabledUsers;
  private final List<WithdrawnAccess> massive;
  private final List<Change> losses = new ArrayList<>();
  private final List<Change> others = new ArrayList<>();
  private int shutOut;

  /** Keeps every loss, and the given number of the plan's other changes. */
  public AccessLosses(Plan plan, Limit limit, int othersKept) {
    this.limit = limit;
    enabledUsers = plan.ownedEnabledUsers();
    massive =
        plan.withdrawals().stream()
            .filter(each -> limit.isPassed(each.losers().size(), each.holders()))
            .toList();
    Map<WithdrawnAccess.Loser, List<WithdrawnAccess>> lost = new LinkedHashMap<>();
    for (WithdrawnAccess withdrawal : massive) {
      withdrawal
          .losers()
          .forEach(user -> lost.computeIfAbsent(user, key -> new ArrayList<>()).add(withdrawal));
    }
    Set<String> disabled = new HashSet<>(plan.losingAccess());
    for (Change change : plan.changes()) {
      boolean user = change.kind() == EntryKind.USER;
      boolean out = user && (disabled.contains(change.id()) || !harms(change).isEmpty());
      List<WithdrawnAccess> taken =
          user ? lost.remove(new WithdrawnAccess.Loser(change.id(), change.name())) : null;
      shutOut += out ? 1 : 0;
      if (out || taken != null) {
        losses.add(taken == null ? change : showing(taken, change));
      } else if (others.size() < othersKept) {
        others.add(change);
      }
    }
    // These lose a role through a change to a group, and are not changed themselves.
    lost.forEach(
        (user, taken) ->
            losses.add(
                showing(
                    taken,
                    new Change(
                        EntryKind.USER, user.id(), user.name(), Change.Action.UPDATE, List.of()))));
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
  public @Nullable String over(String whose) {
    if (limit.isPassed(shutOut, enabledUsers)) {
      return count()
          + " users would lose access, more than "
          + limit.percent()
          + "% of "
          + whose
          + " "
          + enabledUsers
          + " enabled users";
    }
    if (massive.isEmpty()) {
      return null;
    }
    int unnamed = massive.size() - WITHDRAWALS_NAMED;
    return massive.stream()
            .limit(WITHDRAWALS_NAMED)
            .map(AccessLosses::describe)
            .collect(Collectors.joining("; "))
        + (unnamed > 0 ? "; and likewise for " + unnamed + " more" : "");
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
    MessageDigest digest = Sha256.newDigest();
    losses.stream()
        .map(loss -> loss.id() + "\0" + new TreeSet<>(harms(loss)) + "\0")
        .sorted()
        .forEachOrdered(line -> digest.update(line.getBytes(StandardCharsets.UTF_8)));
    return HexFormat.of().formatHex(digest.digest(), 0, FINGERPRINT_BYTES);
  }

  private static String describe(WithdrawnAccess withdrawal) {
    return withdrawal.losers().size()
        + " of the "
        + withdrawal.holders()
        + " users with the "
        + (withdrawal.kind() == EntryKind.ROLE ? "role " : "group ")
        + withdrawal.name()
        + " would lose it";
  }

  private static Change showing(List<WithdrawnAccess> taken, Change change) {
    List<Change.FieldChange> fields = new ArrayList<>(change.fields());
    taken.stream()
        .collect(
            Collectors.groupingBy(
                each -> each.kind() == EntryKind.ROLE ? LOST_ROLES : LOST_GROUPS,
                LinkedHashMap::new,
                Collectors.mapping(WithdrawnAccess::id, Collectors.joining(";"))))
        .forEach((field, ids) -> fields.add(new Change.FieldChange(field, ids, null)));
    return new Change(change.kind(), change.id(), change.name(), change.action(), fields);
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
              case "groupIds" -> fallsToRoot(ids(field.before()), ids(field.after()));
              default -> false;
            };
        if (lost) {
          harms.add(field.field());
        } else if (field.field().equals(LOST_ROLES) || field.field().equals(LOST_GROUPS)) {
          Stream.of(Objects.requireNonNullElse(field.before(), "").split(";"))
              .forEach(id -> harms.add(field.field() + " " + id));
        }
      }
    }
    return harms;
  }

  /**
   * Beside the root, the user may keep groups that come by default: {@link Ownership#UNGROUPED}.
   */
  private static boolean fallsToRoot(List<String> before, List<String> after) {
    List<String> kept = after.stream().filter(id -> !id.equals(Group.ROOT)).toList();
    return after.contains(Group.ROOT)
        && (kept.isEmpty() || !before.contains(Group.ROOT))
        && before.containsAll(kept)
        && !after.containsAll(before);
  }

  private static List<String> ids(@Nullable String groupIds) {
    return List.of(Objects.requireNonNullElse(groupIds, Group.ROOT).split(";"));
  }
}
