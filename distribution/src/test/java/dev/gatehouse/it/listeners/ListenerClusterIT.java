package dev.gatehouse.it.listeners;

import static org.junit.Assert.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import dev.gatehouse.it.cluster.Hosts;
import dev.gatehouse.store.testing.TestDatabase;
import dev.gatehouse.store.testing.TestDatabases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** A listener on two nodes of one PostgreSQL database, which outside SQL writes to as well. */
public class ListenerClusterIT {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final List<String> expected = new ArrayList<>();

  @Test
  public void eachChangeIsHeardOnOneNodeWhateverItsSourceAndWhicheverNodeIsLeft()
      throws IOException {
    try (TestDatabase database = TestDatabases.POSTGRESQL.create();
        HostRule one = Hosts.on(database).setting("node.id", "one");
        HostRule two = Hosts.on(database).setting("node.id", "two")) {
      one.start().operator().post("/extensions", pack()).expect(201);
      two.start();
      for (int n = 0; n < 20; n++) {
        addUser(n % 2 == 0 ? one : two, "u" + n);
      }
      awaitHeard(two);
      database.execute("UPDATE t_user SET c_isenabled = '0' WHERE c_userid = 'u1'");
      expected.add("user.updated u1 system:sql");
      awaitHeard(one);

      database.execute(
          "ALTER TABLE t_user DISABLE TRIGGER USER",
          "UPDATE t_user SET c_useralias = 'unannounced' WHERE c_userid = 'u2'",
          "ALTER TABLE t_user ENABLE TRIGGER USER");
      one.cli("refresh").expect(0);
      expected.add("user.updated u2 system:sql");
      boolean oneDelivers = awaitHeard(one).path("node").asText().equals("one");

      (oneDelivers ? one : two).kill();
      HostRule survivor = oneDelivers ? two : one;
      addUser(survivor, "after-the-kill");
      awaitHeard(survivor);

      survivor.stop();
      database.execute("DELETE FROM t_user WHERE c_userid = 'u3'");
      expected.add("user.deleted u3 system:sql");
      awaitHeard(survivor.start());
    }
  }

  private void addUser(HostRule host, String id) {
    host.operator().post("/users", Map.of("id", id, "name", id, "enabled", true)).ok();
    expected.add("user.created " + id + " operator:local");
  }

  /** Returns the listener's status, once its position is stored. */
  private JsonNode awaitHeard(HostRule host) throws IOException {
    HostRule.eventually().until(() -> Files.readAllLines(heard()).size() >= expected.size());
    JsonNode status =
        HostRule.eventually()
            .until(
                () -> host.operator().get("/listeners").ok().at("/items/0"),
                listener -> listener.path("state").asText().equals("CURRENT"));
    assertEquals(expected, Files.readAllLines(heard()));
    return status;
  }

  private Path heard() {
    return folder.getRoot().toPath().resolve("heard.txt");
  }

  private Path pack() throws IOException {
    return PackJar.named("diary")
        .source(
            """
            package diary;
            import dev.gatehouse.api.event.*;
            import java.nio.file.*;
            @Component
            public class Diary implements GatehouseListener {
              public void hear(Event event) throws Exception {
                Event.UserChanged user = (Event.UserChanged) event;
                String id = (user.after() == null ? user.before() : user.after()).id();
                Files.writeString(
                    Path.of(java.net.URI.create("%s")),
                    event.type() + " " + id + " " + event.actor() + "\\n",
                    StandardOpenOption.APPEND);
              }
            }"""
                .formatted(Files.createFile(heard()).toUri()))
        .writeTo(folder.getRoot().toPath().resolve("diary.jar"));
  }
}
