package dev.gatehouse.store.internal.db;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientConnectionException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A failure of the database, in words fit for a caller: drivers' own messages may quote rows. */
public final class DatabaseException extends GatehouseException {
  /** What kind of failure it was. */
  public enum Reason {
    /** The database cannot be reached or does not answer. */
    AWAY,
    /** Another transaction holds what was needed. */
    BUSY,
    /** A unique key is taken. */
    DUPLICATE,
    /** The database will not do this. */
    REFUSED
  }

  private static final long serialVersionUID = 1L;

  private static final Set<String> AWAY_STATES =
      Set.of("57P01", "57P02", "57P03", "25P03", "25006", "90067", "90098", "90121");
  private static final Set<String> BUSY_STATES =
      Set.of("40001", "40P01", "55P03", "57014", "57033", "HYT00", "90131");

  // These states are too broad to tell anything without the vendor's code.
  private static final Set<String> AWAY_CODES = Set.of("70100/1927", "HY000/1290");
  private static final Set<String> BUSY_CODES =
      Set.of("HY000/1205", "HY000/1412", "HY000/1020", "61000/60", "72000/1013");
  private static final Set<String> DUPLICATE_CODES = Set.of("23000/1062", "23000/1");
  private static final Set<String> CHARACTER_CODES =
      Set.of("HY000/1366", "HY000/1267", "HY000/1270", "HY000/1271", "HY000/3988");
  private static final Set<String> CONSTRAINT_CODES = Set.of("HY000/1364", "HY000/3819");

  private static final String READ_ONLY =
      "The database server is read-only, and db.url names no other that takes writes";
  private static final String TRY_LATER = "; try later";

  private final Reason reason;

  private DatabaseException(
      Reason reason, ErrorCode code, String message, @Nullable Throwable cause) {
    super(code, message, null, cause);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  public static DatabaseException away(@Nullable Throwable cause) {
    for (Throwable each = cause; each != null; each = each.getCause()) {
      if (each instanceof SQLException found && meansReadOnly(found)) {
        return unusable(READ_ONLY, cause);
      }
    }
    return unusable("The database cannot be reached", cause);
  }

  /** A database that may answer, but must be treated as if it were away. */
  public static DatabaseException unusable(String why, @Nullable Throwable cause) {
    return new DatabaseException(Reason.AWAY, ErrorCode.UNAVAILABLE, why + TRY_LATER, cause);
  }

  public static DatabaseException readOnly() {
    return unusable(READ_ONLY, null);
  }

  public static DatabaseException incomplete(@Nullable Throwable cause) {
    return unusable(
        "The database lacks some of Gatehouse's tables or their primary keys, as during a restore",
        cause);
  }

  /** Whether a statement failed because it names a table that does not exist. */
  public static boolean lacksTable(Exception failure) {
    return failure.getCause() instanceof SQLException cause
        && Set.of("42P01", "42S02").contains(String.valueOf(cause.getSQLState()));
  }

  /** For a database that is away: what is the matter with it. */
  String trouble() {
    return String.valueOf(getMessage()).replace(TRY_LATER, "");
  }

  boolean isReadOnly() {
    return trouble().equals(READ_ONLY);
  }

  public static DatabaseException busy() {
    return new DatabaseException(
        Reason.BUSY,
        ErrorCode.UNAVAILABLE,
        "Another transaction holds a lock in the database, so nothing was changed; try again",
        null);
  }

  /** Explains a driver's exception, or one of MyBatis that wraps it. */
  public static DatabaseException of(Exception failure) {
    SQLException cause = null;
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof SQLException found) {
        if (meansAway(found)) {
          return away(found);
        }
        cause = found.getSQLState() == null ? cause : found;
      }
    }
    if (cause == null) {
      return refused(
          ErrorCode.INTERNAL, "A statement failed; the host's log has the cause", failure);
    }
    String state = String.valueOf(cause.getSQLState());
    String code = state + "/" + cause.getErrorCode();
    if (BUSY_STATES.contains(state) || BUSY_CODES.contains(code)) {
      return busy();
    }
    if (state.equals("23505") || DUPLICATE_CODES.contains(code)) {
      return new DatabaseException(
          Reason.DUPLICATE,
          ErrorCode.DUPLICATE_ID,
          "A unique key in the database already holds this id or name, or one that the table's"
              + " collation takes for the same; choose another",
          null);
    }
    if (state.startsWith("23") || CONSTRAINT_CODES.contains(code)) {
      return refused(
          ErrorCode.CONFLICT,
          "A constraint in the database forbids this change: " + firstLine(cause),
          null);
    }
    if (state.equals("22001") || code.equals("72000/12899")) {
      return refused(
          ErrorCode.TOO_LONG,
          "A value is too long for a column that holds fewer than 255 characters; shorten the"
              + " value or widen the column",
          null);
    }
    if (state.startsWith("22") || CHARACTER_CODES.contains(code)) {
      return refused(
          ErrorCode.INVALID,
          "A column's character set or type cannot hold a value (SQL state "
              + code
              + "); change the value, or convert the table to full Unicode",
          null);
    }
    return refused(
        ErrorCode.INTERNAL, "The database refused a statement: " + firstLine(cause), cause);
  }

  private static boolean meansAway(SQLException failure) {
    String state = String.valueOf(failure.getSQLState());
    return state.startsWith("08")
        || state.startsWith("53")
        || AWAY_STATES.contains(state)
        || AWAY_CODES.contains(state + "/" + failure.getErrorCode())
        || failure instanceof SQLRecoverableException
        // MySQL's driver gives no state to a connection that breaks between two fetches.
        || failure.getCause() instanceof SocketTimeoutException
        || failure.getCause() instanceof SocketException
        || (!state.startsWith("HY")
            && (failure instanceof SQLTransientConnectionException
                || failure instanceof SQLNonTransientConnectionException));
  }

  private static boolean meansReadOnly(SQLException failure) {
    return "25006".equals(failure.getSQLState())
        || (failure.getErrorCode() == 1290 && "HY000".equals(failure.getSQLState()))
        // PostgreSQL's driver has reached servers, but no primary.
        || String.valueOf(failure.getMessage()).contains("targetServerType");
  }

  private static String firstLine(SQLException failure) {
    return String.valueOf(failure.getMessage()).split("\n|; SQL statement", 2)[0];
  }

  private static DatabaseException refused(
      ErrorCode code, String message, @Nullable Throwable cause) {
    return new DatabaseException(Reason.REFUSED, code, message, cause);
  }
}
