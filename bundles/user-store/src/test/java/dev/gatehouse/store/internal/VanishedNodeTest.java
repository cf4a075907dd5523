package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.eventually;
import static dev.gatehouse.store.internal.Samples.refusal;
import static dev.gatehouse.store.internal.Samples.role;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.store.testing.Relay;
import dev.gatehouse.store.testing.TestDatabases;
import dev.gatehouse.store.testing.TestStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.Rule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** A node that loses power in a write closes no connection, so the server must end its turn. */
@RunWith(Parameterized.class)
public class VanishedNodeTest {
  @Rule public final TestStore survivor;

  /** On a database of its own, so that both cases share one wait. */
  @Rule public final TestStore slow;

  public VanishedNodeTest(TestDatabases kind) {
    survivor = new TestStore(kind);
    slow = new TestStore(kind).with("db.timeout", "2s");
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<TestDatabases> servers() {
    return TestDatabases.andMySql(TestDatabases.servers());
  }

  @Test
  public void aSilentWriterLosesItsTurnAndOneThatIsOnlySlowKeepsIt() throws Exception {
    survivor.store();
    CompletableFuture<Void> proceed = new CompletableFuture<>();
    AtomicBoolean begun = new AtomicBoolean();
    CompletableFuture<Void> slowWrite =
        CompletableFuture.runAsync(
            () ->
                slow.store()
                    .run(
                        edit -> {
                          begun.set(true);
                          proceed.join();
                          edit.putRole(role("slow"));
                        }),
            task -> new Thread(task).start());
    try (Relay relay = new Relay(survivor.database().url())) {
      eventually(begun::get);
      TestStore lost = survivor.newNode().with("db.url", relay.url()).with("db.timeout", "2s");
      relay.vanishAfter("half-written");
      assertEquals(
          ErrorCode.UNAVAILABLE,
          refusal(() -> lost.store().run(edit -> edit.putRole(role("half-written")))));
      lost.stop();

      survivor.store().run(edit -> edit.putRole(role("next")));
      assertEquals(
          List.of("ADMINS", "next"),
          survivor.database().query("SELECT c_roleid FROM t_role ORDER BY 1"));
    } finally {
      proceed.complete(null);
    }
    slowWrite.get();
    assertNotNull(directory(slow).role("slow"));
  }
}
