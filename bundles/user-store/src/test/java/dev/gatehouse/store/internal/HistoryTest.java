package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.refusal;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.token;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.store.EventLog;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.TestDatabases;
import java.time.Instant;
import java.util.List;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** The change log stops being the continuation of what a node has read, or of what it knows. */
@RunWith(Parameterized.class)
public class HistoryTest extends OnFreshDatabase {
  public HistoryTest(TestDatabases kind) {
    super(kind);
  }

  @Before
  public void grant() {
    node.store().run(edit -> edit.putResource(report("sales", null, read(Grantee.ROLE, "ADMINS"))));
  }

  @Test
  public void aNumberThatIsGivenOutAgainForcesAFullReload() {
    node.tokens().add(token("lost", Token.Kind.SERVICE, "admin", null));
    node.database()
        .execute(
            "DELETE FROM gh_grant",
            "DELETE FROM gh_token",
            "UPDATE gh_change SET c_id = 'another' WHERE c_topic = 'RECEIPT'");
    eventually(() -> resource(node, "sales").grants().isEmpty());
    assertNull(node.tokens().find("hash-lost"));
  }

  @Test
  public void aLogThatHasGrownPastTheNodeOnAnotherBranchForcesAFullReload() {
    node.database()
        .execute(
            "DELETE FROM gh_grant",
            "UPDATE gh_change SET c_id = 'another' WHERE c_topic = 'RECEIPT'",
            "UPDATE gh_counter SET c_value = c_value + 5 WHERE c_name = 'BATCH'");
    eventually(() -> resource(node, "sales").grants().isEmpty());
  }

  @Test
  public void theTablesThatAnOlderDumpLeavesBehindCostNoGrantAndNoEvent() {
    EventLog events = node.persistence().events();
    events.enrol("pack");
    node.store().run(edit -> edit.putRole(role("before")));
    long heard = events.bookmarks().get(0).behind();
    events.move("pack", 0, heard, null);
    node.stop();
    node.database()
        .execute(
            "DELETE FROM gh_schema WHERE c_version > 2",
            "DELETE FROM gh_counter WHERE c_name = 'EVENT'",
            "UPDATE gh_holder SET c_name = 'later', c_missing = 1");

    node.store().run(edit -> edit.putRole(role("after")));
    assertEquals(1, resource(node, "sales").grants().size());
    assertEquals(1, node.persistence().events().bookmarks().get(0).behind());
  }

  @Test
  public void aPurgeIsNoBreak() {
    node.persistence().purge(Instant.now());
    node.persistence().purge(Instant.now());
    node.database().execute("DELETE FROM gh_grant");
    node.store().run(edit -> edit.putResource(report("other", null)));
    assertEquals(1, resource(node, "sales").grants().size());
  }

  @Test
  public void anUnknownTopicForcesAFullReloadAndIsPassedOn() {
    node.database()
        .execute("DELETE FROM gh_grant", "INSERT INTO gh_inbox (c_topic) VALUES ('FUTURE')");
    eventually(() -> resource(node, "sales").grants().isEmpty());
    eventually(
        () -> !node.database().query("SELECT 1 FROM gh_change WHERE c_topic = 'FUTURE'").isEmpty());

    node.database()
        .execute(
            "UPDATE gh_counter SET c_value = c_value + 1 WHERE c_name = 'BATCH'",
            "INSERT INTO gh_change (c_batch, c_position, c_topic)"
                + " SELECT c_value, 1, 'FUTURE' FROM gh_counter WHERE c_name = 'BATCH'",
            "DELETE FROM gh_resource WHERE c_id = 'sales'");
    eventually(() -> resource(node, "sales") == null);
  }

  @Test
  public void underAnUnknownSchemaNothingIsAnsweredOrWritten() {
    node.database().execute("INSERT INTO gh_schema (c_version) VALUES (999)");
    eventually(() -> String.valueOf(node.health().problem()).contains("schema version 999"));
    assertEquals(ErrorCode.UNAVAILABLE, refusal(() -> node.store().snapshot()));
    assertEquals(
        ErrorCode.UNAVAILABLE, refusal(() -> node.store().run(edit -> edit.putRole(role("r")))));

    node.database().execute("DELETE FROM gh_schema WHERE c_version = 999", "DELETE FROM gh_grant");
    eventually(() -> node.health().problem() == null);
    assertEquals(List.of(), resource(node, "sales").grants());
  }
}
