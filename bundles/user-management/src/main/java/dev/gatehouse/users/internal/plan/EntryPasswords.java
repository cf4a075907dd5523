package dev.gatehouse.users.internal.plan;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.api.plan.UserEntry;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.users.internal.directory.FieldRules;
import dev.gatehouse.users.login.Passwords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The passwords of one request. A first plan treats every one as a change, so that a caller who may
 * not set it is refused whether or not it is the stored one. Only after that are they compared.
 */
final class EntryPasswords {
  /** Stands for a password that is not hashed yet. It equals no stored value that could match. */
  private static final String PENDING = "{pending}";

  private static final String PLAIN_PREFIX = "{noop}";

  private final Passwords passwords;
  private final Map<String, Settled> settled = new ConcurrentHashMap<>();

  /** The value to store, and the stored one that it was compared with. */
  private record Settled(@Nullable String stored, String value) {
    /** A value that was kept must not come back once a login or another writer has replaced it. */
    boolean holdsBeside(@Nullable String now) {
      return Objects.equals(stored, now) || !value.equals(stored);
    }
  }

  /** How far a plan goes with passwords. */
  enum Use {
    /** Each counts as a change. */
    UNSEEN,
    /** Those compared so far count as they are, the rest as a change. */
    COMPARED,
    /** The plan is written, so each is hashed. */
    STORED
  }

  EntryPasswords(Passwords passwords) {
    this.passwords = passwords;
  }

  static boolean isGiven(Entry entry) {
    return entry instanceof UserEntry user && !given(user).isEmpty();
  }

  /** The value for {@code c_userpwd}. */
  @Nullable String valueFor(
      UserEntry entry, @Nullable String stored, Use use, PlanRemarks remarks) {
    String given = given(entry);
    if (given.isEmpty()) {
      return stored;
    }
    if (use == Use.UNSEEN) {
      check(entry, given, remarks);
      if (stored == null) {
        checkLength(entry, remarks);
      }
      return PENDING.equals(stored) ? PENDING + "!" : PENDING;
    }
    if (isSettled(entry, stored)) {
      return given;
    }
    Settled known = settled.get(entry.id());
    String value;
    if (known != null && known.holdsBeside(stored)) {
      value = known.value();
    } else {
      // Only a row that another writer changed or made relevant meanwhile is open at this point.
      value = use == Use.STORED ? settle(entry, stored) : PENDING;
    }
    if (!value.equals(stored)) {
      checkLength(entry, remarks);
    }
    return value;
  }

  /** Only for a new password: a source may go on sending the short one that is stored. */
  private void checkLength(UserEntry entry, PlanRemarks remarks) {
    String given = given(entry);
    if (!isHash(entry) && given.codePointCount(0, given.length()) < passwords.minLength()) {
      remarks.error(
          ErrorCode.INVALID.name(),
          entry,
          "password",
          "password must have at least " + passwords.minLength() + " characters");
    }
  }

  /**
   * Hashes on all cores, or finds that the stored value already holds the password.
   *
   * @param all false to leave out users without a stored password, for whom it is a change anyway
   */
  void hash(List<PlanRow> rows, Directory directory, boolean all, Progress progress) {
    List<Runnable> work = new ArrayList<>();
    for (PlanRow row : rows) {
      if (row.entry() instanceof UserEntry user && isGiven(user)) {
        Account account = directory.account(row.id());
        String stored = account == null ? null : account.password();
        if ((all || stored != null) && !isSettled(user, stored)) {
          work.add(() -> settled.put(user.id(), new Settled(stored, settle(user, stored))));
        }
      }
    }
    ParallelSteps.run("hashing", work, progress);
  }

  /** Whether the entry has a hash that needs no comparing. */
  private boolean isSettled(UserEntry entry, @Nullable String stored) {
    return isHash(entry) && (stored == null || stored.equals(entry.password()));
  }

  private String settle(UserEntry entry, @Nullable String stored) {
    return isHash(entry)
        ? passwords.keepOrTake(given(entry), stored)
        : passwords.keepOrHash(given(entry).toCharArray(), stored);
  }

  private void check(UserEntry entry, String given, PlanRemarks remarks) {
    boolean hash = isHash(entry);
    int limit = hash ? FieldRules.MAX_LENGTH : Passwords.MAX_LENGTH;
    if (given.length() > limit) {
      remarks.error(
          ErrorCode.TOO_LONG.name(),
          entry,
          "password",
          "password may have " + limit + " characters at most");
      return;
    }
    String problem = hash ? passwords.problem(given) : null;
    if (problem != null) {
      remarks.error(
          ErrorCode.INVALID.name(),
          entry,
          "password",
          "the password starts like a hash, but could never match: " + problem);
    }
  }

  private boolean isHash(UserEntry entry) {
    String password = entry.password();
    return password != null && !isPlain(password) && passwords.isPrefixed(password);
  }

  /** Plain text behind its prefix is hashed like any other, so that it never reaches the table. */
  private static String given(UserEntry entry) {
    String password = Objects.requireNonNullElse(entry.password(), "");
    return isPlain(password) ? password.substring(PLAIN_PREFIX.length()) : password;
  }

  private static boolean isPlain(String password) {
    return password.regionMatches(true, 0, PLAIN_PREFIX, 0, PLAIN_PREFIX.length());
  }
}
