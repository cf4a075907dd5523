package dev.gatehouse.catalog.internal.tree;

import static dev.gatehouse.api.catalog.Permission.GRANT;
import static dev.gatehouse.api.catalog.Permission.READ;
import static dev.gatehouse.api.catalog.Permission.REFERENCE;
import static dev.gatehouse.api.catalog.Permission.WRITE;
import static dev.gatehouse.catalog.internal.Rig.refused;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.NewResource;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.ResourceChange;
import dev.gatehouse.catalog.ResourceService;
import dev.gatehouse.catalog.internal.Rig;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.ResourceNode;
import java.util.Collections;
import java.util.List;
import org.junit.Before;
import org.junit.Test;

public class ResourceManagerTest {
  private static final Caller OPERATOR = Caller.OPERATOR;

  private final Rig rig = new Rig();
  private final ResourceService resources = rig.resources;
  private final Caller editor = rig.user("editor", "staff");

  @Before
  public void plant() {
    rig.resource("shared", null, Grant.toUser("editor", WRITE));
    rig.resource("report", "shared");
    rig.resource("library", null, Grant.toEveryone(READ));
    rig.resource("secret", null);
    resources.create(editor, NewResource.of("mine", "shared", "mine", null));
    rig.audit.clear();
  }

  @Test
  public void theCreatorOwnsAResourceButNotWhatOthersPutBelowIt() {
    rig.resource("theirs", "mine");

    assertTrue(rig.checks.check("editor", "mine", GRANT).allowed());
    assertFalse(rig.checks.check("editor", "theirs", GRANT).allowed());
  }

  @Test
  public void aGrantToAUserWhomSqlRemovedCanBeKeptOrRevokedButNotRaised() {
    rig.edit(it -> it.removeAccount("editor"));
    Grant waiting = Grant.toUser("editor", WRITE);

    resources.setGrants(OPERATOR, "shared", List.of(waiting, Grant.toEveryone(READ)));
    assertEquals(waiting, resources.grants(OPERATOR, "shared", false).get(0).grant());
    refused(
        ErrorCode.NOT_FOUND,
        () -> resources.setGrants(OPERATOR, "shared", List.of(Grant.toUser("editor", GRANT))));
    resources.setGrants(OPERATOR, "shared", List.of());
    assertEquals(List.of(), resources.grants(OPERATOR, "shared", false));
    assertEquals(
        "editor",
        resources
            .update(OPERATOR, "mine", new ResourceChange("m", null, "editor", null))
            .ownerId());
  }

  @Test
  public void writeGivesNoWayToGrant() {
    for (ResourceChange change :
        List.of(
            move("mine"),
            new ResourceChange(null, null, "editor", null),
            new ResourceChange(null, null, null, false))) {
      refused(ErrorCode.FORBIDDEN, () -> resources.update(editor, "report", change));
    }
    refused(ErrorCode.FORBIDDEN, () -> resources.setGrants(editor, "report", List.of()));
    refused(ErrorCode.FORBIDDEN, () -> resources.delete(editor, "report", false));
    assertEquals(List.of(), rig.audit);
    assertEquals("/shared/Q3", resources.update(editor, "report", rename("Q3")).path());
  }

  @Test
  public void nothingIsPutIntoAFolderWithoutWrite() {
    refused(ErrorCode.FORBIDDEN, () -> resources.update(editor, "mine", move("library")));
    refused(
        ErrorCode.FORBIDDEN,
        () -> resources.create(editor, NewResource.of(null, "library", "x", null)));
    refused(
        ErrorCode.FORBIDDEN, () -> resources.create(editor, NewResource.of(null, null, "x", null)));
    refused(ErrorCode.FORBIDDEN, () -> resources.update(editor, "library", rename("x")));
  }

  @Test
  public void whatTheCallerMayNotReferenceIsMissingToThem() {
    refused(ErrorCode.NOT_FOUND, () -> resources.get(editor, "secret"));
    refused(ErrorCode.NOT_FOUND, () -> resources.grants(editor, "secret", true));
    refused(ErrorCode.NOT_FOUND, () -> resources.children(editor, "secret", PageRequest.first()));
    assertEquals(
        List.of("library", "shared"),
        resources.children(editor, "ROOT", PageRequest.first()).map(Resource::id).items());
    assertEquals(
        List.of("report", "shared"),
        resources.search(editor, "RE", PageRequest.first()).map(Resource::id).items());
  }

  @Test
  public void deletingASubtreeNeedsGrantOnAllOfIt() {
    rig.resource("theirs", "mine");

    refused(ErrorCode.NOT_EMPTY, () -> resources.delete(editor, "mine", false));
    refused(ErrorCode.FORBIDDEN, () -> resources.delete(editor, "mine", true));
    resources.setGrants(OPERATOR, "theirs", List.of(Grant.toUser("editor", GRANT)));
    resources.delete(editor, "mine", true);
    assertNull(rig.image.resources().node("theirs"));
  }

  @Test
  public void aPackBindsEveryoneButTheOperatorAndAdministrators() {
    Caller admin = rig.user("admin", "ADMINS");
    rig.strategy =
        (user, resource, permission) ->
            permission == REFERENCE ? Decision.abstain() : Decision.deny("frozen");

    assertTrue(
        refused(ErrorCode.FORBIDDEN, () -> resources.update(editor, "mine", rename("x")))
            .getMessage()
            .endsWith("frozen"));
    rig.strategy = (user, resource, permission) -> null;
    assertTrue(
        refused(ErrorCode.FORBIDDEN, () -> resources.get(editor, "mine"))
            .getMessage()
            .contains("returned null"));
    rig.strategyMissing = true;
    refused(ErrorCode.FORBIDDEN, () -> resources.get(editor, "mine"));
    assertEquals("a", resources.update(admin, "mine", rename("a")).name());
    assertEquals("b", resources.update(OPERATOR, "mine", rename("b")).name());
  }

  @Test
  public void aPackIsNeverAskedWhileOtherWritersWait() {
    rig.resource("theirs", "mine");
    rig.strategy =
        (user, resource, permission) ->
            rig.writing ? Decision.deny("asked under the lock") : Decision.allow("free");
    resources.create(editor, NewResource.of("new", "secret", "new", null));
    resources.setGrants(editor, "secret", List.of(Grant.toEveryone(READ)));
    assertEquals("/secret/mine", resources.update(editor, "mine", move("secret")).path());
    resources.delete(editor, "secret", true);
    assertNull(rig.image.resources().node("theirs"));
  }

  @Test
  public void aPackIsAskedAgainAboutAResourceThatMovedWhileItAnswered() {
    rig.strategy =
        (user, resource, permission) -> {
          resources.update(OPERATOR, "report", move("secret"));
          return resource.path().startsWith("/shared/")
              ? Decision.allow("shared")
              : Decision.deny("not shared");
        };
    refused(ErrorCode.NOT_FOUND, () -> resources.update(editor, "report", rename("x")));
    assertEquals("/secret/report", resources.get(OPERATOR, "report").path());
  }

  @Test
  public void aWriteIsRefusedByAPackThatFailsOrTakesOverMeanwhile() {
    rig.strategy =
        (user, resource, permission) -> {
          rig.strategy = (sameUser, sameResource, samePermission) -> null;
          return Decision.allow("leaving");
        };
    assertTrue(
        refused(ErrorCode.FORBIDDEN, () -> resources.update(editor, "mine", rename("x")))
            .getMessage()
            .contains("returned null"));
    rig.strategyMissing = true;
    refused(ErrorCode.FORBIDDEN, () -> resources.update(editor, "mine", rename("x")));
  }

  @Test
  public void aMoveChangesWhatIsInheritedAtOnce() {
    assertTrue(rig.checks.check("editor", "report", WRITE).allowed());
    resources.setGrants(OPERATOR, "shared", List.of());
    assertFalse(rig.checks.check("editor", "report", READ).allowed());
    resources.update(OPERATOR, "shared", move("library"));

    assertTrue(rig.checks.check("editor", "report", READ).allowed());
    assertEquals(
        List.of("library"),
        resources.grants(editor, "report", true).stream().map(it -> it.source().id()).toList());
    assertEquals(List.of(), resources.grants(editor, "report", false));
    assertEquals(
        List.of(
            "operator:local resource.grants shared: added: none; removed: WRITE to USER editor",
            "operator:local resource.move shared: ROOT -> library"),
        rig.audit);
  }

  @Test
  public void theTreeStaysATreeUnderItsRoot() {
    refused(ErrorCode.CYCLE, () -> resources.update(OPERATOR, "shared", move("report")));
    refused(ErrorCode.CYCLE, () -> resources.update(OPERATOR, "shared", move("shared")));
    refused(ErrorCode.BUILT_IN, () -> resources.update(OPERATOR, "ROOT", move("shared")));
    refused(ErrorCode.BUILT_IN, () -> resources.delete(OPERATOR, "ROOT", true));
    refused(ErrorCode.DUPLICATE_ID, () -> rig.resource("report", null));
    assertEquals(
        "parentId", refused(ErrorCode.NOT_FOUND, () -> rig.resource("x", "nothing")).field());
  }

  @Test
  public void depthIsLimitedOnCreationAndOnMoving() {
    for (int depth = 1; depth <= TreeShapeRules.MAX_DEPTH; depth++) {
      rig.resource("d" + depth, depth == 1 ? null : "d" + (depth - 1));
    }

    refused(ErrorCode.INVALID, () -> rig.resource("deeper", "d" + TreeShapeRules.MAX_DEPTH));
    refused(
        ErrorCode.INVALID,
        () -> resources.update(OPERATOR, "shared", move("d" + (TreeShapeRules.MAX_DEPTH - 1))));
    resources.update(OPERATOR, "shared", move("d" + (TreeShapeRules.MAX_DEPTH - 2)));
    assertEquals(TreeShapeRules.MAX_DEPTH, resources.get(OPERATOR, "report").ancestorIds().size());
  }

  @Test
  public void aStoredCycleCanBeMendedOrDeleted() {
    for (String pair : List.of("ab", "ba", "cd", "dc")) {
      String id = pair.substring(0, 1);
      rig.edit(
          it ->
              it.putResource(
                  new ResourceNode(id, pair.substring(1), id, "T", null, true, List.of())));
    }

    assertEquals("?/a", resources.get(OPERATOR, "a").path());
    refused(ErrorCode.CONFLICT, () -> rig.resource("x", "a"));
    resources.update(OPERATOR, "a", move("ROOT"));
    assertEquals("/a/b", resources.get(OPERATOR, "b").path());
    resources.delete(OPERATOR, "c", true);
    assertNull(rig.image.resources().node("d"));
  }

  @Test
  public void aNameCannotPoseAsAFolder() {
    assertEquals("/library\\/x", resources.update(OPERATOR, "secret", rename("library/x")).path());
  }

  @Test
  public void refusesValuesThatCannotBeStoredAndNamesTheField() {
    for (String name : List.of("", " ", "a\nb", "\ud83d")) {
      assertEquals(
          "name",
          refused(ErrorCode.INVALID, () -> resources.update(OPERATOR, "report", rename(name)))
              .field());
    }
    refused(
        ErrorCode.TOO_LONG, () -> resources.update(OPERATOR, "report", rename("😀".repeat(128))));
    refused(ErrorCode.INVALID, () -> rig.resource("..", null));
    refused(ErrorCode.INVALID, () -> rig.resource("report ", null));
    refused(
        ErrorCode.NOT_FOUND,
        () -> resources.update(OPERATOR, "report", new ResourceChange(null, null, "nobody", null)));
    assertEquals(
        "[1].id",
        refused(
                ErrorCode.NOT_FOUND,
                () -> grant(Grant.toEveryone(READ), Grant.toRole("editor", READ)))
            .field());
    refused(ErrorCode.INVALID, () -> grant(new Grant(Grantee.EVERYONE, "staff", READ, false)));
    refused(ErrorCode.INVALID, () -> grant(new Grant(Grantee.USER, null, READ, false)));
    refused(
        ErrorCode.TOO_LARGE,
        () ->
            resources.setGrants(
                OPERATOR, "report", Collections.nCopies(1001, Grant.toEveryone(READ))));
  }

  @Test
  public void keepsTheStrongestOfSeveralGrantsToOneHolder() {
    grant(
        Grant.toRole("staff", READ),
        new Grant(Grantee.ROLE, "staff", GRANT, true),
        Grant.toRole("staff", WRITE));

    assertEquals(
        List.of(Grant.toRole("staff", GRANT)), rig.image.resources().node("report").grants());
  }

  private void grant(Grant... grants) {
    resources.setGrants(OPERATOR, "report", List.of(grants));
  }

  private static ResourceChange rename(String name) {
    return new ResourceChange(name, null, null, null);
  }

  private static ResourceChange move(String parentId) {
    return new ResourceChange(null, parentId, null, null);
  }
}
