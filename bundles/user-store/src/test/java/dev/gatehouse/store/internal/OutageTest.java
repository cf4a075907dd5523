package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.refusal;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.token;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.store.Token;
import dev.gatehouse.store.testing.Relay;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** The way to the database breaks, hangs and returns. */
@RunWith(Parameterized.class)
public class OutageTest {
  @Rule public final TestStore direct;

  private Relay relay;
  private TestStore node;

  public OutageTest(TestDatabases kind) {
    direct = new TestStore(kind).with("db.reconcile-interval", "1h");
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.andMySql(TestDatabases.servers());
  }

  @Before
  public void connectThroughRelay() throws IOException {
    direct.store();
    String url = direct.database().url();
    // Unless told not to, PostgreSQL's driver prepares COMMIT, and the relay would not see it.
    relay =
        new Relay(
            url.contains("postgresql")
                ? url + (url.contains("?") ? "&" : "?") + "prepareThreshold=0"
                : url);
    node = direct.newNode().with("db.url", relay.url());
  }

  @After
  public void closeRelay() throws IOException {
    node.stop();
    relay.close();
  }

  @Test
  public void memoryAnswersWhileWritesAreRefusedAndAllMissedIsCaughtUp() throws IOException {
    node.with("db.timeout", "5s").tokens().add(token("kept", Token.Kind.LOGIN, "admin", null));
    AtomicBoolean woken = new AtomicBoolean();
    node.state().watch("quiet", () -> woken.set(true));
    relay.set(Relay.Mode.REFUSE);
    eventually(() -> node.health().problem() != null);
    assertTrue(directory(node).principal("admin").admin());
    assertNotNull(node.tokens().find("hash-kept"));
    assertEquals(
        ErrorCode.UNAVAILABLE,
        refusal(() -> node.store().run(edit -> edit.putRole(role("refused")))));
    assertEquals(ErrorCode.UNAVAILABLE, refusal(() -> node.state().get("quiet", "key")));
    assertTrue(node.metrics().scrape().contains("gatehouse_db_up 0"));

    direct.tokens().remove("kept");
    direct.store().run(edit -> edit.putRole(role("missed")));
    direct.persistence().purge(Instant.now());
    direct.persistence().purge(Instant.now());
    relay.set(Relay.Mode.PASS);
    eventually(() -> directory(node).role("missed") != null && woken.get());
    assertNull(node.tokens().find("hash-kept"));
    assertNull(node.health().problem());
    node.store().run(edit -> edit.putRole(role("accepted")));
  }

  @Test(timeout = 120_000)
  public void aServerThatHangsFailsWritesAndThenChecks() throws IOException {
    node.with("db.timeout", "2s").with("db.trust-memory", "1s").store();
    relay.set(Relay.Mode.HANG);
    assertEquals(
        ErrorCode.UNAVAILABLE,
        refusal(() -> node.store().run(edit -> edit.putRole(role("refused")))));
    eventually(() -> String.valueOf(node.health().problem()).contains("denied"));
    assertEquals(ErrorCode.UNAVAILABLE, refusal(() -> node.store().snapshot()));
    relay.set(Relay.Mode.PASS);
    eventually(() -> node.health().problem() == null);
    assertNull(directory(node).role("refused"));
  }

  @Test
  public void aCommitWhoseAnswerIsLostIsReportedAsItEnded() {
    node.store();
    relay.breakCommitAfter("lost-commit", false);
    assertEquals(
        ErrorCode.UNAVAILABLE,
        refusal(() -> node.store().run(edit -> edit.putRole(role("lost-commit")))));
    relay.breakCommitAfter("lost-answer", true);
    node.store().run(edit -> edit.putRole(role("lost-answer")));
    assertNotNull(directory(node).role("lost-answer"));
    assertEquals(
        List.of("lost-answer"),
        direct.database().query("SELECT c_roleid FROM t_role WHERE c_roleid LIKE 'lost%'"));
  }
}
