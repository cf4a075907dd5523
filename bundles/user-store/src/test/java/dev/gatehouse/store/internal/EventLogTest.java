package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.group;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.role;
import static dev.gatehouse.store.internal.Samples.together;
import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.event.Event;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.EventLog;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** What listeners get to hear, and in which order. */
@RunWith(Parameterized.class)
public class EventLogTest extends OnEachDatabase {
  private static final String LISTENER = "test.pack";

  private EventLog events;

  @Before
  public void enrol() {
    events = node.persistence().events();
    events.enrol(LISTENER);
  }

  @After
  public void forget() {
    // There is no log if the database was skipped.
    if (events != null) {
      events.forget(LISTENER);
    }
  }

  @Test
  public void entriesComeBeforeTheirLinksAndGoAfterThem() {
    Account user = user("a;\tuser", "分\\析", List.of("a-child"), List.of("z-role"));
    Group child = group("a-child", "z-parent", new RoleForGroup("z-role", true));
    Grant grant = read(Grantee.ROLE, "z-role");
    store.run(
        edits -> {
          edits.putRole(role("z-role"));
          edits.putGroup(group("z-parent", Group.ROOT));
          edits.putGroup(child);
          edits.putAccount(user);
          edits.putResource(report("a-report", null, grant));
        });
    node.audit().record(Caller.login("u", "someone"), "login.ticket", "u", "");
    assertThrows(
        IllegalStateException.class,
        () ->
            store.run(
                edits -> {
                  edits.putRole(role("undone"));
                  throw new IllegalStateException();
                }));
    store.run(edits -> edits.putAccount(new Account(user.user(), "only the password")));
    store.run(edits -> edits.removeRole("z-role"));

    List<Event> heard = hearAll();
    assertEquals(
        "role.created group.created group.created user.created resource.created user.login"
            + " group.updated user.updated resource.updated role.deleted",
        heard.stream().map(Event::type).collect(Collectors.joining(" ")));
    assertEquals(role("z-role"), ((Event.RoleChanged) heard.get(0)).after());
    assertEquals(child, ((Event.GroupChanged) heard.get(2)).after());
    assertEquals(user.user(), ((Event.UserChanged) heard.get(7)).before());
    assertEquals(List.of(grant), ((Event.ResourceChanged) heard.get(8)).before().grants());
    assertEquals(List.of(), ((Event.ResourceChanged) heard.get(8)).after().grants());
    assertEquals("ticket", ((Event.LoggedIn) heard.get(5)).method());
    assertEquals(10, heard.stream().map(Event::id).distinct().count());
  }

  @Test
  public void aLoginThatCommitsWhileOthersAreBeingNumberedIsNotPassedOver() throws Exception {
    List<Callable<Integer>> tasks = new ArrayList<>();
    for (int thread = 0; thread < 3; thread++) {
      Caller caller = Caller.login("u", "thread" + thread);
      tasks.add(
          () -> {
            for (int n = 0; n < 30; n++) {
              node.audit().record(caller, "login.password", "user" + n, "");
              events.bookmarks();
            }
            return 0;
          });
    }
    together(tasks);

    List<String> inOrder = IntStream.range(0, 30).mapToObj(n -> "user" + n).toList();
    assertEquals(
        Map.of("thread0", inOrder, "thread1", inOrder, "thread2", inOrder),
        hearAll().stream()
            .collect(
                Collectors.groupingBy(
                    Event::actor,
                    Collectors.mapping(
                        event -> ((Event.LoggedIn) event).userId(), Collectors.toList()))));
  }

  @Test
  public void whatIsNoLongerKeptIsHeardAsMissed() {
    store.run(edits -> IntStream.range(0, 600).forEach(n -> edits.putRole(role("lost" + n))));
    node.persistence().purge(Instant.now().plus(Duration.ofDays(6)));
    assertEquals(600, bookmark().behind());
    assertEquals("role.created", events.after(bookmark().heard()).get(0).event().type());

    node.persistence().purge(Instant.now().plus(Duration.ofDays(8)));
    assertEquals("events.missed", events.after(bookmark().heard()).get(0).event().type());
    store.run(edits -> edits.putRole(role("kept")));
    List<Event> heard = hearAll();

    assertEquals(
        List.of("events.missed", "role.created"), heard.stream().map(Event::type).toList());
    assertEquals(600, ((Event.Missed) heard.get(0)).count());
    node.persistence().purge(Instant.now());
    assertEquals(List.of(), node.database().query("SELECT c_id FROM gh_event"));
  }

  @Test
  public void aPositionMovesOnlyFromWhereItIsAndEnrollingAgainKeepsIt() {
    store.run(edits -> edits.putRole(role("waiting")));
    long heard = bookmark().heard();
    events.enrol(LISTENER);

    assertFalse(events.move(LISTENER, heard - 1, heard + 1, null));
    assertTrue(events.move(LISTENER, heard, heard, "it threw"));
    assertEquals(List.of(1L, "it threw"), List.of(bookmark().behind(), bookmark().failure()));
  }

  private EventLog.Bookmark bookmark() {
    return events.bookmarks().get(0);
  }

  private List<Event> hearAll() {
    List<Event> heard = new ArrayList<>();
    for (EventLog.Bookmark at = bookmark(); at.behind() > 0; at = bookmark()) {
      List<EventLog.Numbered> some = events.after(at.heard());
      some.forEach(next -> heard.add(next.event()));
      assertTrue(events.move(LISTENER, at.heard(), some.get(some.size() - 1).number(), null));
    }
    return heard;
  }
}
