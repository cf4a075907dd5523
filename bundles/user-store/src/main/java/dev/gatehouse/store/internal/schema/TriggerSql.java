package dev.gatehouse.store.internal.schema;

import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The statements that create the triggers. A trigger only appends to {@code gh_inbox}: it reads
 * nothing and locks nothing that another writer wants, and it runs with our rights, not the job's.
 * For a user, group or role it also notes inserts and deletes with their transaction, which tells a
 * reload from a deletion that is followed by a namesake.
 */
final class TriggerSql {
  /** A trigger's table and name, and the statements that create it or replace a damaged one. */
  record Trigger(MirroredTable table, String name, List<String> statements) {}

  private static final List<String> EVENTS = List.of("INSERT", "UPDATE", "DELETE");

  /**
   * MariaDB shows no transaction id, but a session counts its commits. That is slow to read, so it
   * is read once a statement, and only in sessions that have deleted something.
   */
  private static final String MARIADB_TRANSACTION =
      """
      IF @gatehouse_deleted AND NOT @gatehouse_at <=> NOW(6) THEN
        SET @gatehouse_at = NOW(6), @gatehouse_tx = CONCAT(CONNECTION_ID(), ':', IF(@@in_transaction,
          (SELECT SUM(variable_value) FROM information_schema.session_status
            WHERE variable_name IN ('COM_COMMIT', 'COM_BEGIN', 'COM_XA_COMMIT')), NOW(6)));
      END IF;
      """;

  private TriggerSql() {}

  /** The triggers on the eight tables; none for a database on which we have no triggers. */
  static List<Trigger> all(Dialect product, String schema) {
    List<Trigger> triggers = new ArrayList<>();
    for (MirroredTable table : MirroredTable.DIRECTORY) {
      if (product == Dialect.POSTGRESQL) {
        triggers.addAll(postgreSql(table, schema));
      } else if (product == Dialect.MARIADB || product == Dialect.MYSQL) {
        EVENTS.forEach(event -> triggers.add(mariaDb(table, event, product)));
      }
    }
    return triggers;
  }

  /** A query for the names of the triggers that are in force. */
  static String namesInForce(Dialect product) {
    return product == Dialect.POSTGRESQL
        ? "SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A') AND pg_table_is_visible(tgrelid)"
            + " AND tgname = ANY (ARRAY['gh_' || (SELECT relname FROM pg_class WHERE oid = tgrelid),"
            + " 'gh_' || (SELECT relname FROM pg_class WHERE oid = tgrelid) || '_truncate']::name[])"
        : "SELECT trigger_name FROM information_schema.triggers WHERE trigger_schema = DATABASE()"
            + " AND trigger_name LIKE CONCAT('gh_', event_object_table, '_______')";
  }

  /** On MariaDB and MySQL, a query for the tables whose triggers run as another account. */
  static String tablesOfOtherDefiners() {
    return namesInForce(Dialect.MARIADB).replace("trigger_name FROM", "event_object_table FROM")
        + " AND NOT CAST(definer AS BINARY) <=> CAST(CURRENT_USER() AS BINARY)";
  }

  private static List<Trigger> postgreSql(MirroredTable table, String schema) {
    String name = "gh_" + table.sqlName();
    String inbox = schema + ".gh_inbox";
    String transaction = "txid_current()";
    String function =
        """
        CREATE OR REPLACE FUNCTION %s() RETURNS trigger LANGUAGE plpgsql
        SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
        BEGIN
          IF TG_OP = 'TRUNCATE' THEN
            INSERT INTO %s (c_topic) VALUES ('%s');
          ELSIF TG_OP = 'UPDATE' AND OLD.%s::text COLLATE "C" = NEW.%<s::text COLLATE "C" THEN
            %s
          ELSE
            IF TG_OP <> 'INSERT' THEN %s END IF;
            IF TG_OP <> 'DELETE' THEN %s END IF;
          END IF;
          RETURN NULL;
        END $$"""
            .formatted(
                name,
                inbox,
                table.topic(),
                table.key(),
                append(inbox, table, "NEW", null, transaction),
                append(inbox, table, "OLD", "DELETE", transaction),
                append(inbox, table, "NEW", "INSERT", transaction));
    String revoke = "REVOKE ALL ON FUNCTION " + name + "() FROM PUBLIC";
    String on = " ON " + table.sqlName();
    String call = " EXECUTE FUNCTION " + name + "()";
    String truncate = name + "_truncate";
    return List.of(
        new Trigger(
            table,
            name,
            List.of(
                function,
                revoke,
                "DROP TRIGGER IF EXISTS " + name + on,
                "CREATE TRIGGER "
                    + (name + " AFTER INSERT OR UPDATE OR DELETE" + on + " FOR EACH ROW")
                    + " WHEN (current_setting('gatehouse.own', true) IS DISTINCT FROM 'on')"
                    + call)),
        new Trigger(
            table,
            truncate,
            List.of(
                "DROP TRIGGER IF EXISTS " + truncate + on,
                "CREATE TRIGGER " + truncate + " AFTER TRUNCATE" + on + call)));
  }

  private static Trigger mariaDb(MirroredTable table, String event, Dialect product) {
    String name = "gh_" + table.sqlName() + "_" + event.toLowerCase(Locale.ROOT);
    boolean counted = product == Dialect.MARIADB && tracksLives(table);
    String transaction = counted ? "@gatehouse_tx" : "CONNECTION_ID()";
    String identify = counted ? MARIADB_TRANSACTION : "";
    String deleted =
        (counted ? "SET @gatehouse_deleted = 1;\n" : "")
            + identify
            + append("gh_inbox", table, "OLD", "DELETE", transaction);
    String inserted = identify + append("gh_inbox", table, "NEW", "INSERT", transaction);
    String body =
        switch (event) {
          case "INSERT" -> inserted;
          case "DELETE" -> deleted;
          default ->
              "IF CAST(OLD.%s AS BINARY) <=> CAST(NEW.%<s AS BINARY) THEN %s ELSE %s %s END IF;"
                  .formatted(
                      table.key(),
                      append("gh_inbox", table, "NEW", null, transaction),
                      deleted,
                      inserted);
        };
    return new Trigger(
        table,
        name,
        List.of(
            "DROP TRIGGER IF EXISTS " + name,
            "CREATE TRIGGER %s AFTER %s ON %s FOR EACH ROW IF @gatehouse_own IS NULL THEN %s END IF"
                .formatted(name, event, table.sqlName(), body)));
  }

  private static String append(
      String inbox, MirroredTable table, String row, @Nullable String event, String transaction) {
    // An id too long for the inbox must not fail the job. Null stands for the whole table.
    String id =
        "CASE WHEN CHAR_LENGTH(%s.%s) > 255 THEN NULL ELSE COALESCE(%1$s.%2$s, '') END"
            .formatted(row, table.key());
    String life =
        event != null && tracksLives(table) ? "'" + event + "', " + transaction : "NULL, NULL";
    return "INSERT INTO %s (c_topic, c_id, c_event, c_transaction) VALUES ('%s', %s, %s);"
        .formatted(inbox, table.topic(), id, life);
  }

  private static boolean tracksLives(MirroredTable table) {
    return table == MirroredTable.USER
        || table == MirroredTable.GROUP
        || table == MirroredTable.ROLE;
  }
}
