package dev.gatehouse.store.internal;

import dev.gatehouse.store.Finding;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.Engine;
import dev.gatehouse.store.internal.schema.ServerChecks;
import dev.gatehouse.store.internal.schema.Triggers;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names what is wrong with the way the server is set up: at the start, and for the doctor. */
final class SetupReport {
  private static final Logger LOG = LoggerFactory.getLogger(SetupReport.class);

  private final Database database;
  private final Triggers triggers;

  SetupReport(Database database, Triggers triggers) {
    this.database = database;
    this.triggers = triggers;
  }

  /** Says it all in the log. This must come before the first write, which it may explain. */
  void log() {
    for (Finding each : findings(ServerChecks::warnOfLazyCommits)) {
      LOG.warn("{} in {}: {} Mend: {}", each.code(), each.table(), each.problem(), each.mend());
    }
  }

  List<Finding> findings() {
    triggers.verify(database);
    return findings((connection, engine) -> {});
  }

  private List<Finding> findings(Database.SchemaWork besides) {
    List<Finding> findings = new ArrayList<>();
    if (database.engine().knownServer()) {
      database.onOwnConnection(
          (connection, engine) -> {
            besides.run(connection, engine);
            findings.addAll(examine(connection));
          });
    }
    return findings;
  }

  private List<Finding> examine(Connection connection) throws SQLException {
    Engine engine = database.engine();
    List<Finding> findings = new ArrayList<>(ServerChecks.examine(connection, engine));
    if (!engine.pooled() && database.sharesSessions(connection)) {
      findings.add(ServerChecks.sharedSessions(engine));
    }
    Finding missing = triggers.finding();
    if (missing != null) {
      findings.add(missing);
    }
    return findings;
  }
}
