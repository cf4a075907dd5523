package dev.gatehouse.catalog.internal.decision;

import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.api.catalog.Permission.REFERENCE;
import static dev.gatehouse.api.catalog.Permission.WRITE;
import static dev.gatehouse.catalog.internal.Rig.refused;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.AccessRequest;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Basis;
import dev.gatehouse.api.catalog.Explanation.Step;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.catalog.Checks;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.catalog.ResourceChange;
import dev.gatehouse.catalog.ResourceEntry;
import dev.gatehouse.catalog.internal.Rig;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceRights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.Before;
import org.junit.Test;

public class CheckServiceTest {
  private final Rig rig = new Rig();
  private final Checks checks = rig.checks;

  @Before
  public void organise() {
    rig.group("Finance", null, new RoleForGroup("staff", true));
    rig.group("Audit", "Finance");
    rig.user("auditor", true, List.of("Audit"), List.of());
    rig.resource("reports", null, Grant.toRole("staff", READ));
    rig.resource("q3", "reports");
    rig.resource("secret", null);
  }

  @Test
  public void anAllowanceNamesTheGrantAndTheChainBehindIt() {
    Explanation why = checks.explain(new Check("auditor", "q3", READ), Disclosure.FULL);

    assertEquals(
        "READ on \"reports\" is granted to the role staff, which auditor holds through the group"
            + " Audit, under Finance; \"q3\" inherits it.",
        why.reason());
    assertEquals(List.of("auditor", "Audit", "Finance", "staff"), ids(why.holders()));
    assertEquals(List.of("reports", "q3"), ids(why.resources()));
    assertEquals(Grant.toRole("staff", READ), why.grant());
  }

  @Test
  public void aDenialNamesTheLesserGrantAndWhereInheritanceStops() {
    rig.resources.setGrants(
        Caller.OPERATOR, "q3", List.of(Grant.toGroup("Finance", REFERENCE, true)));
    rig.resources.update(Caller.OPERATOR, "q3", new ResourceChange(null, null, null, false));
    Explanation why = checks.explain(new Check("auditor", "q3", READ), Disclosure.FULL);

    assertEquals(
        "No grant gives auditor READ on \"q3\". Only REFERENCE on \"q3\" is granted to the group"
            + " Finance and its subgroups, where auditor is a member through the group Audit, under"
            + " Finance. Inheritance is off at \"q3\", so grants above it do not count.",
        why.reason());
    assertEquals("q3", why.inheritanceOffAt().id());
  }

  @Test
  public void aReasonReadLaterDescribesTheMomentOfTheCheck() {
    Verdict verdict = checks.check("auditor", "q3", READ);
    rig.resources.delete(Caller.OPERATOR, "reports", true);

    assertTrue(verdict.reason(), verdict.reason().startsWith("READ on \"reports\" is granted"));
  }

  @Test
  public void noStrategyLetsInADisabledOrRolelessUserOrInventsAResource() {
    rig.user("disabled", false, List.of(), List.of("ADMINS"));
    rig.user("roleless");
    rig.strategy = (user, resource, permission) -> Decision.allow("yes");

    assertEquals(Basis.DISABLED_USER, basis("disabled", "q3"));
    assertEquals(Basis.NO_ROLE, basis("roleless", "q3"));
    assertEquals(Basis.UNKNOWN_USER, basis("nobody", "q3"));
    assertEquals(Basis.UNKNOWN_RESOURCE, basis("auditor", "nothing"));
    assertEquals(Basis.STRATEGY, basis("auditor", "secret"));
  }

  @Test
  public void aBatchIsOneCallAndKeepsItsOrder() {
    rig.strategy =
        (user, resource, permission) ->
            switch (resource.path()) {
              case "/secret" -> Decision.allow("open day");
              case "/reports" -> null;
              default -> Decision.abstain();
            };
    List<Verdict> verdicts =
        checks.checkAll(reads("nothing", "secret", "reports", "q3"), Disclosure.FULL);

    assertEquals(
        List.of("false built-in", "true " + Rig.PACK, "false " + Rig.PACK, "true built-in"),
        verdicts.stream().map(it -> it.allowed() + " " + it.decidedBy()).toList());
    assertTrue(verdicts.get(2).reason().contains("returned null"));
    assertEquals(1, rig.strategyCalls.get());
    assertTrue(rig.metrics.scrape().contains("gatehouse_checks_total{result=\"failed\"} 1"));
    assertTrue(rig.metrics.scrape().contains("gatehouse_checks_total{result=\"allowed\"} 2"));
  }

  @Test
  public void aBatchAnswerOfTheWrongLengthDeniesAll() {
    rig.strategy =
        new IResourcePermissionAuthorization() {
          @Override
          public Decision authorize(Subject user, Resource resource, Permission permission) {
            return Decision.allow("yes");
          }

          @Override
          public List<Decision> authorizeAll(List<AccessRequest> requests) {
            return List.of(Decision.allow("yes"));
          }
        };

    for (Verdict verdict : checks.checkAll(reads("q3", "reports"), Disclosure.FULL)) {
      assertFalse(verdict.allowed());
      assertTrue(verdict.reason(), verdict.reason().contains("1 decisions for 2 requests"));
    }
  }

  @Test
  public void aMissingStrategyDeniesWithItsCauseInsteadOfFallingBack() {
    rig.strategyMissing = true;

    for (Disclosure disclosure : Disclosure.values()) {
      Verdict verdict = checks.checkAll(reads("q3"), disclosure).get(0);
      assertFalse(verdict.allowed());
      assertEquals("No pack has " + Rig.PACK, verdict.reason());
      refused(ErrorCode.UNAVAILABLE, () -> children("reports", PageRequest.first(), disclosure));
    }
    assertTrue(checks.checkBuiltIn(reads("q3").get(0)).allowed());
  }

  @Test
  public void toUsersThemselvesAHiddenResourceLooksExactlyLikeAMissingOne() {
    List<IResourcePermissionAuthorization> strategies =
        Arrays.asList(
            null,
            (user, resource, permission) -> Decision.abstain(),
            (user, resource, permission) -> Decision.deny(resource.name() + " is classified"),
            (user, resource, permission) -> {
              throw new IllegalStateException(resource.name());
            });
    for (IResourcePermissionAuthorization strategy : strategies) {
      rig.strategy = strategy;
      List<Object> hidden = ownView("secret");
      rig.resources.delete(Caller.OPERATOR, "secret", false);
      assertEquals(ownView("secret"), hidden);
      rig.resource("secret", null);
    }
  }

  @Test
  public void ownReasonsDoNotNameAHiddenFolderAbove() {
    rig.resources.update(Caller.OPERATOR, "secret", new ResourceChange(null, null, null, false));
    rig.resource("memo", "secret", Grant.toUser("auditor", REFERENCE));

    assertTrue(checks.explain(reads("memo").get(0), Disclosure.FULL).reason().contains("secret"));
    Explanation own = checks.explain(reads("memo").get(0), Disclosure.OWN);
    assertEquals(Basis.NO_GRANT, own.basis());
    assertFalse(own.toString(), own.toString().contains("secret"));
  }

  @Test
  public void pagesOfVisibleChildrenAreFullOrderedAndSurviveChanges() {
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 2100; i++) {
      String id = String.format(Locale.ROOT, "%s%04d", i % 2 == 0 ? "n" : "N", i);
      rig.resource(id, "q3");
      if (i % 7 == 0) {
        expected.add(id);
      }
    }
    Set<String> visible = Set.copyOf(expected);
    rig.strategy =
        (user, it, permission) ->
            visible.contains(it.id()) ? Decision.abstain() : Decision.deny("no");

    Page<ResourceEntry> first = children("q3", new PageRequest(null, 150), Disclosure.FULL);
    assertEquals(1, rig.strategyCalls.get());
    rig.resources.delete(Caller.OPERATOR, expected.get(149), false);
    Page<ResourceEntry> last = children("q3", new PageRequest(first.next(), 150), Disclosure.FULL);

    assertEquals(300, first.total());
    assertEquals(expected.subList(0, 150), first.map(Resource::id).items());
    assertEquals(expected.subList(150, 300), last.map(Resource::id).items());
    assertNull(last.next());
    assertEquals(
        "cursor",
        refused(ErrorCode.INVALID, () -> children("q3", new PageRequest("!.!", 1), Disclosure.FULL))
            .field());
  }

  @Test
  public void refusesAnOversizedBatch() {
    Check check = reads("q3").get(0);

    assertEquals(1000, checks.checkAll(Collections.nCopies(1000, check), Disclosure.FULL).size());
    refused(
        ErrorCode.TOO_LARGE,
        () -> checks.checkAll(Collections.nCopies(1001, check), Disclosure.FULL));
  }

  @Test
  public void aRoleOrGroupIsWorthWhatItsGrantsGive() {
    rig.resource("budget", "reports", Grant.toGroup("Finance", WRITE, false));
    rig.resources.update(Caller.OPERATOR, "q3", new ResourceChange(null, null, "auditor", null));
    rig.user("clerk", "staff");
    Principal clerk = rig.image.directory().principal("clerk");
    ResourceRights rights = new GrantedRights();

    assertNull(rights.firstNotHeld(rig.image, clerk, Grantee.ROLE, "staff", false));
    assertNull(rights.firstNotHeld(rig.image, clerk, Grantee.GROUP, "Finance", true));
    assertEquals(
        "WRITE on the resource \"budget\"",
        rights.firstNotHeld(rig.image, clerk, Grantee.GROUP, "Finance", false));
    assertEquals(
        "GRANT on the resource \"q3\"",
        rights.firstNotHeld(rig.image, clerk, Grantee.USER, "auditor", false));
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

  private Basis basis(String userId, String resourceId) {
    return checks.explain(new Check(userId, resourceId, READ), Disclosure.FULL).basis();
  }

  private static List<Check> reads(String... resourceIds) {
    return Stream.of(resourceIds).map(id -> new Check("auditor", id, READ)).toList();
  }

  private static List<String> ids(List<Step> steps) {
    return steps.stream().map(Step::id).toList();
  }
}
