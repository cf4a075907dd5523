package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.user;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog.Event;
import dev.gatehouse.host.state.AuditLog.Filter;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Transaction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** The audit log shows the names of the time, and finds an entry by any name that it has had. */
@RunWith(Parameterized.class)
public class AuditNamesTest extends OnEachDatabase {
  @Test
  public void aRenamedAndDeletedRoleIsShownAndFoundByBothNames() {
    write("role.create", "7", edits -> edits.putRole(role("7", "Clerks")));
    write("user.create", "7", edits -> edits.putAccount(account("7", "ann", "7")));
    write("user.create", "77", edits -> edits.putAccount(account("77", "bob")));
    write("role.update", "7", edits -> edits.putRole(role("7", "Tellers")));
    write("role.delete", "7", edits -> edits.removeRole("7"));

    List<Event> ofAnn = find(null, "ANN", null);
    assertEquals(List.of("user.update", "user.create"), actions(ofAnn));
    assertEquals(
        "changed user 'ann' (roleIds removed 'Tellers'); part of role.delete 'Tellers'",
        ofAnn.get(0).namedDetail());
    assertEquals("'Clerks')", ofAnn.get(1).namedDetail().replaceFirst(".*roleIds ", ""));
    assertEquals(
        List.of("role.delete", "role.users", "role.update", "role.users", "role.create"),
        actions(find(null, "clerks", null)));
    assertEquals(find(null, "clerks", null), find(null, "Tellers", null));
    assertEquals(7, find(null, null, "Clerks").size());
  }

  @Test
  public void anActorIsFollowedThroughARenameButNotIntoAnEarlierHolderOfTheName() {
    write("user.create", "a1", edits -> edits.putAccount(account("a1", "li")));
    node.audit().record(Caller.login("a1", "li"), "by.first", "x", "");
    write("user.delete", "a1", edits -> edits.removeAccount("a1"));
    write("user.create", "a2", edits -> edits.putAccount(account("a2", "li")));
    node.audit().record(Caller.login("a2", "li"), "by.second", "x", "");
    write("user.update", "a2", edits -> edits.putAccount(account("a2", "li.na")));
    assertEquals(List.of("by.second"), actions(find("Li.Na", null, null)));
    assertEquals(List.of("by.first"), actions(find("a1", null, null)));
    assertEquals(List.of("by.second", "by.first"), actions(find("li", null, null)));
  }

  @Test
  public void tokensAndApplicationsHaveNames() {
    Caller token = new Caller(Caller.Kind.SERVICE_TOKEN, "admin", "token:t1");
    node.audit().record(Caller.OPERATOR, "token.create", "t1", "For user admin: Nightly load");
    node.audit().record(token, "application.create", "w", "name: \"Wiki\"; url: \"u\"");
    awaitNextMillisecond();
    node.audit().record(token, "application.update", "w", "name: \"Wiki\" -> \"The \\\"Wiki\\\"\"");
    Event latest = find("nightly load", "wiki", null).get(0);
    assertEquals(
        List.of("Nightly load", "The \"Wiki\""), List.of(latest.actorName(), latest.targetName()));
  }

  @Test
  public void theFirstReleasesEventsGainNamesAndGiveLastLogins() {
    write("user.create", "o1", edits -> edits.putAccount(account("o1", "olga")));
    node.stop();
    long time = System.currentTimeMillis() - 60_000;
    for (String event :
        List.of(
            "'role.create', 'o2', 'created role ''o2'' (name ''Old'')'",
            "'user.update', 'o1', 'changed user ''o1'' (roleIds added ''o2'')'",
            "'role.update', 'o2', 'changed role ''o2'' (name ''Old'' to ''New'')'",
            "'role.delete', 'o2', 'deleted role ''o2'' (name ''New'')'",
            "'resource.delete', 'o3', '\"Budget\" and 0 below it'",
            "'login.ticket', 'o1', ''")) {
      time += 1000;
      node.database()
          .execute(
              "INSERT INTO gh_audit (c_time, c_node, c_actor, c_action, c_target, c_detail)"
                  + (" VALUES (" + time + ", 'n', 'olga', " + event + ")"));
    }
    node.database().execute("DELETE FROM gh_schema WHERE c_version > 8");

    List<Event> events = find(null, null, "new");
    assertEquals(
        List.of("New", "New", "olga", "Old"), events.stream().map(Event::targetName).toList());
    assertEquals("changed user 'olga' (roleIds added 'Old')", events.get(2).namedDetail());
    assertEquals(List.of("resource.delete"), actions(find(null, "budget", null)));
    assertEquals(
        Instant.ofEpochMilli(time), node.tokens().lastLogin(account("o1", "olga").user()).time());
    assertNull(node.tokens().lastLogin(user("never").user()));
  }

  @Test
  public void aLongResultIsPagedAndReadWhole() {
    write("role.create", "m", edits -> edits.putRole(role("m", "Many")));
    write(
        "directory.import",
        "many.csv",
        edits ->
            IntStream.range(0, 600)
                .forEach(n -> edits.putAccount(account("m" + n, "many" + n, "m"))));
    Filter filter = new Filter(null, "user.", null, "Many", null, null);
    List<Event> whole = new ArrayList<>();
    node.audit().read(filter, whole::addAll);
    Page<Event> first = node.audit().search(filter, new PageRequest(null, 400));
    Page<Event> second = node.audit().search(filter, new PageRequest(first.next(), 400));
    assertEquals(600, second.total());
    assertEquals(whole.subList(0, 400), first.items());
    assertEquals(whole.subList(400, 600), second.items());
    assertNull(second.next());
  }

  @Test
  public void aSpanOfTimeIsPagedAlthoughNodesDisagreeOnTheTime() {
    long start = System.currentTimeMillis() - 60_000;
    for (int late : List.of(1, 5, 9, 3, 0, 4, 8)) {
      node.database()
          .execute(
              "INSERT INTO gh_audit (c_time, c_node, c_actor, c_action, c_target, c_detail)"
                  + (" VALUES (" + (start + late) + ", 'n', 'skew', 'at." + late + "', 'x', '')"));
    }
    Instant from = Instant.ofEpochMilli(start + 3);
    Filter filter = new Filter("skew", null, null, null, from, from.plusMillis(5));
    Page<Event> first = node.audit().search(filter, new PageRequest(null, 2));
    Page<Event> second = node.audit().search(filter, new PageRequest(first.next(), 2));
    assertEquals(List.of("at.4", "at.3"), actions(first.items()));
    assertEquals(List.of("at.5"), actions(second.items()));
    assertEquals(3, second.total());
    assertNull(second.next());
    Filter none = new Filter(null, null, null, null, from, from);
    assertEquals(Page.of(List.of()), node.audit().search(none, PageRequest.first()));
  }

  private void write(String action, String target, Consumer<Transaction> edits) {
    awaitNextMillisecond();
    node.store()
        .run(edits.andThen(transaction -> transaction.audit(Caller.OPERATOR, action, target, "")));
    awaitNextMillisecond();
  }

  /** Names are dated in milliseconds, and a database in memory is quicker than that. */
  private static void awaitNextMillisecond() {
    long now = System.currentTimeMillis();
    while (System.currentTimeMillis() <= now + 1) {
      Thread.onSpinWait();
    }
  }

  private List<Event> find(String actor, String target, String about) {
    return node.audit()
        .search(new Filter(actor, null, target, about, null, null), PageRequest.first())
        .items();
  }

  private static List<String> actions(List<Event> events) {
    return events.stream().map(Event::action).toList();
  }

  private static Role role(String id, String name) {
    return new Role(id, name, null, null, Group.ROOT, null, List.of());
  }

  private static Account account(String id, String name, String... roleIds) {
    return new Account(
        new User(id, name, null, null, true, null, List.of(Group.ROOT), List.of(roleIds)), null);
  }
}
