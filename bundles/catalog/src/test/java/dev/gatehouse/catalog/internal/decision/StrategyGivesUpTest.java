package dev.gatehouse.catalog.internal.decision;

import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.catalog.internal.Rig.refused;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.catalog.internal.Rig;
import dev.gatehouse.host.Caller;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Test;

public class StrategyGivesUpTest {
  private final Rig rig = new Rig();
  private final Checks checks = rig.checks;

  @Before
  public void organise() {
    rig.user("auditor", "staff");
    rig.resource("reports", null, Grant.toRole("staff", READ));
    rig.resource("q3", "reports");
    rig.resource("secret", null);
  }

  @Test
  public void aStrategyThatGivesUpOnOneCheckFailsThatOneAndRevealsNothing() {
    rig.strategy =
        (user, it, permission) ->
            it.id().equals("secret") ? Decision.fail("no rule") : Decision.abstain();

    assertEquals(
        List.of(Basis.GRANT, Basis.STRATEGY_FAILED),
        checks.explainAll(reads("q3", "secret"), Disclosure.FULL).stream()
            .map(Explanation::basis)
            .toList());
    refused(ErrorCode.UNAVAILABLE, () -> children("ROOT", PageRequest.first(), Disclosure.FULL));
    assertEquals(
        ownView("absent").toString().replace("absent", "secret"), ownView("secret").toString());
  }

  @Test
  public void aStrategyThatGivesUpOnEverythingIsAFailureToUsersWhetherOrNotTheResourceExists() {
    Caller clerk = rig.user("clerk", "staff");
    rig.strategy = (user, it, permission) -> Decision.fail("down");

    for (String id : List.of("reports", "secret", "absent")) {
      Explanation own = checks.explain(reads(id).get(0), Disclosure.OWN);
      assertEquals(StatedVerdict.denial(Basis.STRATEGY_FAILED, Rig.PACK, "down").explain(), own);
      for (Runnable request :
          List.<Runnable>of(
              () -> children(id, PageRequest.first(), Disclosure.OWN),
              () -> rig.resources.get(clerk, id),
              () -> rig.resources.delete(clerk, id, true))) {
        assertEquals("down", refused(ErrorCode.UNAVAILABLE, request).getMessage());
      }
    }
  }

  @Test
  public void aStrategyThatGivesUpOnBatchesAloneDoesNotMakeAVisibleResourceMissing() {
    Caller clerk = rig.user("clerk", "staff");
    rig.strategy =
        new IResourcePermissionAuthorization() {
          @Override
          public Decision authorize(Subject user, Resource resource, Permission permission) {
            return Decision.abstain();
          }

          @Override
          public List<Decision> authorizeAll(List<AccessRequest> requests) {
            return Collections.nCopies(requests.size(), Decision.fail("too slow"));
          }
        };
    rig.resource("memo", "secret");

    for (Runnable request :
        List.<Runnable>of(
            () -> children("reports", PageRequest.first(), Disclosure.OWN),
            () -> rig.resources.children(clerk, "reports", PageRequest.first()),
            () -> rig.resources.grants(clerk, "reports", false),
            () -> rig.resources.delete(clerk, "reports", true))) {
      assertEquals("too slow", refused(ErrorCode.UNAVAILABLE, request).getMessage());
    }
    assertTrue(rig.metrics.scrape().contains("gatehouse_checks_total{result=\"failed\"} 4"));
    for (List<Check> batch : List.of(reads("q3"), reads("secret", "q3", "absent"))) {
      for (Explanation own : checks.explainAll(batch, Disclosure.OWN)) {
        assertEquals(Basis.STRATEGY_FAILED, own.basis());
      }
    }
    assertEquals(
        ownView("absent").toString().replace("absent", "secret"), ownView("secret").toString());
  }

  @Test
  public void aContextOnWhichTheStrategyGivesUpIsAFailureWhetherOrNotTheResourceExists() {
    rig.strategy =
        new IResourcePermissionAuthorization() {
          @Override
          public Decision authorize(Subject user, Resource resource, Permission permission) {
            return Decision.abstain();
          }

          @Override
          public Decision authorize(AccessRequest request) {
            return request.context().isEmpty() ? Decision.abstain() : Decision.fail("bad amount");
          }
        };

    for (String id : List.of("q3", "secret", "absent")) {
      Check check = new Check("auditor", id, READ, Map.of("amount", "x"));
      assertEquals("bad amount", checks.explain(check, Disclosure.OWN).reason());
    }
  }

  private List<Object> ownView(String id) {
    return List.of(
        checks.explain(reads(id).get(0), Disclosure.OWN),
        refused(ErrorCode.NOT_FOUND, () -> children(id, PageRequest.first(), Disclosure.OWN))
            .getMessage());
  }

  private Page<ResourceEntry> children(String id, PageRequest page, Disclosure disclosure) {
    return checks.visibleChildren(reads(id).get(0), page, disclosure);
  }

  private static List<Check> reads(String... resourceIds) {
    return Stream.of(resourceIds).map(id -> new Check("auditor", id, READ)).toList();
  }
}
