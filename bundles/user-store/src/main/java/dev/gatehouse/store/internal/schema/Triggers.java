package dev.gatehouse.store.internal.schema;

import dev.gatehouse.store.Finding;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Engine;
import dev.gatehouse.store.internal.db.TextRow;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Installs the triggers that announce outside writes, and knows whether all are in force. They are
 * no migration, since an account may lack the right to create them today and have it tomorrow.
 */
public final class Triggers {
  private static final Logger LOG = LoggerFactory.getLogger(Triggers.class);

  /** MariaDB's and MySQL's errors for a definer that is gone, or has lost its rights. */
  private static final Set<Integer> DEFINER_ERRORS = Set.of(1449, 1446, 1142, 1143);

  private final boolean wanted;
  private volatile List<String> expected = List.of();
  private volatile boolean present;
  private volatile @Nullable String refusal;
  private volatile @Nullable String breakage;

  /** With false it creates no trigger, but still uses those that exist. */
  public Triggers(boolean wanted) {
    this.wanted = wanted;
  }

  /** Whether every outside write announces itself. */
  public boolean present() {
    return present;
  }

  /** Creates those that are missing or cannot run, if this account may. */
  public void install(Connection connection, Engine engine) throws SQLException {
    create(connection, engine, true);
  }

  private void create(Connection connection, Engine engine, boolean missingToo)
      throws SQLException {
    Ddl ddl = new Ddl(connection, engine);
    Dialect product = engine.product();
    boolean postgreSql = product == Dialect.POSTGRESQL;
    String schema =
        postgreSql
            ? ddl.values(
                    "SELECT relnamespace::regnamespace FROM pg_class WHERE oid = 'gh_inbox'::regclass")
                .get(0)
            : "";
    List<TriggerSql.Trigger> all = TriggerSql.all(product, schema);
    expected = all.stream().map(TriggerSql.Trigger::name).toList();
    if (all.isEmpty()) {
      return;
    }
    present = ddl.values(TriggerSql.namesInForce(product)).containsAll(expected);
    Set<MirroredTable> broken = postgreSql ? Set.of() : broken(ddl);
    if (!wanted || (broken.isEmpty() && (present || !missingToo))) {
      return;
    }
    Ddl.Lock lock = ddl.lock();
    try (lock) {
      ddl.limitLockWaits();
      List<String> inForce = ddl.values(TriggerSql.namesInForce(product));
      for (TriggerSql.Trigger trigger : all) {
        if (broken.contains(trigger.table()) || (missingToo && !inForce.contains(trigger.name()))) {
          for (String statement : trigger.statements()) {
            ddl.execute(statement);
          }
        }
      }
      refusal = null;
      if (breakage != null) {
        LOG.warn("The triggers could not run, and were created again: {}", breakage);
        breakage = null;
      }
    } catch (SQLException e) {
      refusal = e.getMessage();
      LOG.debug("Cannot create triggers", e);
    }
    present = ddl.values(TriggerSql.namesInForce(product)).containsAll(expected);
  }

  /**
   * The tables whose triggers fail every write, since they run as the account that created them.
   * Only firing one tells, as we may not see other accounts.
   */
  private Set<MirroredTable> broken(Ddl ddl) throws SQLException {
    List<String> suspects = ddl.values(TriggerSql.tablesOfOtherDefiners());
    List<MirroredTable> tables =
        MirroredTable.DIRECTORY.stream()
            .filter(table -> suspects.contains(table.sqlName()))
            .toList();
    for (MirroredTable table : tables) {
      try {
        ddl.execute("SET innodb_lock_wait_timeout = 1, lock_wait_timeout = 1");
        ddl.rehearse("UPDATE %s SET %s = %<s LIMIT 1".formatted(table.sqlName(), table.key()));
      } catch (SQLException e) {
        if (DEFINER_ERRORS.contains(e.getErrorCode())) {
          // An empty table fires nothing, so one failure speaks for all.
          breakage = e.getMessage();
          return Set.copyOf(tables);
        }
        LOG.debug("Could not try the trigger on {}", table.sqlName(), e);
      }
    }
    breakage = null;
    return Set.of();
  }

  /** Looks again, since a job that drops and recreates a table drops its triggers too. */
  public void verify(Database database) {
    if (!expected.isEmpty()) {
      List<TextRow> names =
          database.session(
              session ->
                  session.list(TriggerSql.namesInForce(session.engine().product()), List.of()));
      boolean found = names.stream().map(row -> row.text(0)).toList().containsAll(expected);
      if (present && !found) {
        LOG.warn("A trigger was dropped or disabled; the next start will create it again");
      }
      present = found;
      // A missing trigger is left alone here: a restore that is under way will create it.
      if (database.engine().product() != Dialect.POSTGRESQL
          && (breakage != null
              || !database
                  .session(session -> session.list(TriggerSql.tablesOfOtherDefiners(), List.of()))
                  .isEmpty())) {
        database.onOwnConnection((connection, engine) -> create(connection, engine, false));
      }
    }
  }

  /** What the doctor should say, if anything. */
  public @Nullable Finding finding() {
    if (breakage != null) {
      return new Finding(
          "BROKEN_TRIGGERS",
          "gh_inbox",
          "The triggers run as an account that is gone or has lost its rights, so every write to the"
              + (" eight tables fails: " + breakage),
          "Drop the triggers whose names start with gh_t_. Then let Gatehouse's account create"
              + " triggers, and restart one node.");
    }
    return present || !wanted || expected.isEmpty()
        ? null
        : new Finding(
            "NO_TRIGGERS",
            "gh_inbox",
            "Triggers on the eight tables are missing or disabled, so changes made by SQL are"
                + " noticed only at the next reconciliation."
                + (refusal == null ? "" : " The server refused to create them: " + refusal),
            "Let Gatehouse's account create triggers on the tables (with a binary log, also set"
                + " log_bin_trust_function_creators = 1) and restart one node, or set"
                + " db.triggers=false to accept the delay.");
  }
}
