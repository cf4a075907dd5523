package dev.gatehouse.catalog.internal.decision;

import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.catalog.internal.Rig.refused;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.catalog.internal.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.Test;

public class AccessSearchTest {
  private final Rig rig = new Rig();

  @Test
  public void thePagesHoldExactlyWhatSingleChecksAllowWithTheirReasons() {
    Random random = new Random(17);
    List<String> users = IntStream.range(10, 30).mapToObj(i -> "u" + i).toList();
    List<String> resources = IntStream.range(10, 30).mapToObj(i -> "r" + i).toList();
    users.forEach(
        id ->
            rig.user(
                id,
                random.nextInt(6) > 0,
                List.of(),
                random.nextInt(6) > 0 ? List.of("staff") : List.of()));
    for (int i = 0; i < resources.size(); i++) {
      rig.resource(
          resources.get(i),
          i == 0 ? null : resources.get(random.nextInt(i)),
          Grant.toUser(users.get(random.nextInt(20)), Permission.values()[random.nextInt(4)]));
    }
    List<Decision> votes = List.of(Decision.allow("yes"), Decision.deny("no"), Decision.abstain());
    for (int round = 0; round < 2; round++) {
      for (String resource : resources) {
        assertEquals(
            allowed(users, user -> new Check(user, resource, READ)),
            all(page -> rig.checks.searchUsers(resource, READ, Map.of(), page)));
      }
      for (String user : users) {
        assertEquals(
            allowed(resources, resource -> new Check(user, resource, READ)),
            all(page -> rig.checks.searchResources(user, "resource", READ, Map.of(), page)));
      }
      rig.strategy =
          (user, it, asked) -> votes.get(Math.floorMod((user.id() + it.id()).hashCode(), 3));
    }
  }

  @Test
  public void unknownThingsGiveAnEmptyPage() {
    rig.user("boss", "ADMINS");
    PageRequest first = PageRequest.first();

    assertEquals(1, rig.checks.searchResources("boss", null, READ, Map.of(), first).total());
    assertEquals(0, rig.checks.searchResources("boss", "ship", READ, Map.of(), first).total());
    assertEquals(0, rig.checks.searchResources("nobody", null, READ, Map.of(), first).total());
    assertEquals(0, rig.checks.searchUsers("nothing", READ, Map.of(), first).total());
  }

  @Test
  public void oneFailureAmongManyBatchesIsAnErrorAndNotAShorterList() {
    IntStream.range(0, 2100).forEach(i -> rig.user("u" + i, "staff"));
    Runnable search = () -> rig.checks.searchUsers("ROOT", READ, Map.of(), PageRequest.first());
    rig.strategy = (user, it, asked) -> Decision.allow("yes");
    assertEquals(2100, rig.checks.searchUsers("ROOT", READ, Map.of(), PageRequest.first()).total());
    assertEquals("batches of 1, 8, 64, 512, 1000 and 515", 6, rig.strategyCalls.get());

    rig.strategy =
        (user, it, asked) ->
            user.id().equals("u2000") ? Decision.fail("down") : Decision.allow("yes");
    assertEquals("down", refused(ErrorCode.UNAVAILABLE, search).getMessage());
    rig.strategy = (user, it, asked) -> null;
    assertTrue(refused(ErrorCode.UNAVAILABLE, search).getMessage().contains("returned null"));
  }

  private List<String> allowed(List<String> ids, Function<String, Check> question) {
    List<String> lines = new ArrayList<>();
    for (Check check : ids.stream().map(question).toList()) {
      var verdict = rig.checks.check(check.userId(), check.resourceId(), READ);
      if (verdict.allowed()) {
        lines.add(check.userId() + check.resourceId() + verdict.reason());
      }
    }
    return lines;
  }

  private static List<String> all(Function<PageRequest, Page<Entitlement>> search) {
    List<String> lines = new ArrayList<>();
    Page<Entitlement> page = new Page<>(List.of(), 0, null);
    do {
      page = search.apply(new PageRequest(page.next(), 3));
      page.items()
          .forEach(it -> lines.add(it.userId() + it.resource().id() + it.verdict().reason()));
    } while (page.next() != null);
    assertEquals(lines.size(), page.total());
    return lines;
  }
}
