package dev.gatehouse.store.internal.schema;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.store.internal.db.DatabaseException;
import dev.gatehouse.store.internal.db.Dialect;
import dev.gatehouse.store.internal.db.Engine;
import dev.gatehouse.store.internal.rows.MirroredTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.ibatis.parsing.PropertyParser;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings the schema to this program's version. Most databases cannot roll a schema change back, so
 * every statement is skipped if its work is done: that resumes an interrupted migration, and adopts
 * tables that were there before us.
 */
public final class Migrations {
  private static final Logger LOG = LoggerFactory.getLogger(Migrations.class);

  /** A script's version is its place here. Never edit a released script: add one. */
  private static final List<String> SCRIPTS =
      List.of(
          "1-directory.sql",
          "2-gatehouse.sql",
          "3-holders.sql",
          "4-audit.sql",
          "5-listeners.sql",
          "6-watermarks.sql",
          "7-origin-data.sql",
          "8-login-flows.sql",
          "9-logins-and-names.sql");

  /** The version of the schema that this program reads and writes. */
  public static final int VERSION = SCRIPTS.size();

  /** The script with which tables of links gain their keys, and TRUNCATE its transaction. */
  private static final String HOLDERS = "3-holders.sql";

  private static final String HISTORY =
      "CREATE TABLE gh_schema (c_version INTEGER NOT NULL PRIMARY KEY, c_script ${text},"
          + " c_applied ${long})${options}";
  private static final Pattern TABLE = Pattern.compile("CREATE TABLE (\\w+)");
  private static final Pattern INDEX = Pattern.compile("CREATE INDEX \\w+ ON (\\w+) \\((\\w+)");

  private static final Pattern COLUMN = Pattern.compile("ALTER TABLE (\\w+) ADD (c_\\w+)");

  private static final int RESERVED_NUMBERS = 10_000;

  private final Ddl ddl;

  public Migrations(Connection connection, Engine engine) {
    ddl = new Ddl(connection, engine);
  }

  public void run() throws SQLException {
    if (version() == SCRIPTS.size()) {
      return;
    }
    Ddl.Lock lock = ddl.lock();
    try (lock) {
      requireAdoptable();
      apply(HISTORY);
      int found = version();
      LinkKeys keys = new LinkKeys(ddl);
      for (int done = found; done < SCRIPTS.size(); done++) {
        String script = SCRIPTS.get(done);
        if (script.equals(HOLDERS)) {
          alterEarlierTables(keys, found > 0);
        }
        for (String statement : statements(script)) {
          apply(keys.completed(statement));
        }
        apply(
            "INSERT INTO gh_schema (c_version, c_script, c_applied) VALUES ("
                + (done + 1 + ", '" + script + "', " + System.currentTimeMillis() + ")"));
        LOG.info("Migrated the schema to version {}", done + 1);
      }
      if (ddl.engine().product() == Dialect.H2) {
        reserveNumbers();
      }
    }
  }

  private void alterEarlierTables(LinkKeys keys, boolean upgrade) throws SQLException {
    ddl.limitLockWaits();
    // In a first migration, a table without a key is an adopted one.
    if (upgrade) {
      keys.addToOwnTables();
    }
    if (ddl.engine().product() == Dialect.POSTGRESQL) {
      // The trigger on TRUNCATE fills in only the topic.
      ddl.execute("ALTER TABLE gh_inbox ALTER c_transaction SET DEFAULT txid_current()");
    }
  }

  /** H2 writes its file each time that it reserves numbers for rows, by default for every 32. */
  private void reserveNumbers() throws SQLException {
    apply("ALTER TABLE gh_audit ALTER COLUMN c_id SET CACHE " + RESERVED_NUMBERS);
    for (MirroredTable links : MirroredTable.LINKS) {
      String numbered =
          "SELECT 1 FROM information_schema.columns WHERE table_schema = CURRENT_SCHEMA"
              + " AND LOWER(table_name) = '%s' AND LOWER(column_name) = 'c_rowid'"
              + " AND is_identity = 'YES'";
      if (!ddl.values(numbered.formatted(links.sqlName())).isEmpty()) {
        apply(
            "ALTER TABLE %s ALTER COLUMN c_rowid SET CACHE %d"
                .formatted(links.sqlName(), RESERVED_NUMBERS));
      }
    }
  }

  private int version() throws SQLException {
    if (ddl.columns("gh_schema").isEmpty()) {
      return 0;
    }
    int version =
        Integer.parseInt(ddl.values("SELECT COALESCE(MAX(c_version), 0) FROM gh_schema").get(0));
    if (version > SCRIPTS.size()) {
      throw new GatehouseException(
          ErrorCode.CONFLICT,
          "The database has schema version "
              + version
              + ", newer than version "
              + SCRIPTS.size()
              + " of this program; run a newer Gatehouse, or restore a backup from before the"
              + " upgrade");
    }
    return version;
  }

  /** Refuses unrelated tables that happen to have our names, before anything is changed. */
  private void requireAdoptable() throws SQLException {
    for (MirroredTable table : MirroredTable.DIRECTORY) {
      Set<String> present = ddl.columns(table.sqlName());
      List<String> missing = new ArrayList<>(table.insertedColumns());
      missing.removeAll(present);
      if (!present.isEmpty() && !missing.isEmpty()) {
        throw new GatehouseException(
            ErrorCode.CONFLICT,
            "The table "
                + table.sqlName()
                + " exists but lacks "
                + String.join(", ", missing)
                + "; add what is missing, or give Gatehouse a database of its own");
      }
    }
  }

  private void apply(String template) throws SQLException {
    String sql = PropertyParser.parse(template, ddl.engine().types());
    // H2 has no lock to offer, and adds a column by copying and dropping the table. Only nodes in
    // one JVM can share an embedded database, so there they take turns for each statement.
    synchronized (ddl.engine().product() == Dialect.H2 ? Migrations.class : this) {
      applyUnlessDone(sql);
    }
  }

  private void applyUnlessDone(String sql) throws SQLException {
    if (done(sql)) {
      return;
    }
    try {
      ddl.execute(sql);
    } catch (SQLException e) {
      DatabaseException.Reason reason = DatabaseException.of(e).reason();
      if (reason == DatabaseException.Reason.DUPLICATE || done(sql)) {
        return;
      }
      if (reason == DatabaseException.Reason.AWAY || !INDEX.matcher(sql).lookingAt()) {
        throw e;
      }
      // An adopted table may belong to another account. It works without the index.
      LOG.warn("Writes will be slower until the table's owner runs {}: {}", sql, e.getMessage());
    }
  }

  private boolean done(String sql) throws SQLException {
    Matcher table = TABLE.matcher(sql);
    if (table.lookingAt()) {
      return !ddl.columns(table.group(1)).isEmpty();
    }
    Matcher column = COLUMN.matcher(sql);
    if (column.lookingAt()) {
      return ddl.columns(column.group(1)).contains(column.group(2));
    }
    Matcher index = INDEX.matcher(sql);
    return index.lookingAt() && ddl.indexed(index.group(1), index.group(2));
  }

  private static List<String> statements(String script) {
    try (InputStream in = Objects.requireNonNull(Migrations.class.getResourceAsStream(script))) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return Stream.of(text.replaceAll("(?m)^--.*$", "").split(";"))
          .map(String::strip)
          .filter(statement -> !statement.isEmpty())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
