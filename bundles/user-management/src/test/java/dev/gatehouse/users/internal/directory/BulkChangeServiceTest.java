package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.api.directory.Group.ROOT;
import static dev.gatehouse.host.Caller.OPERATOR;
import static dev.gatehouse.users.internal.directory.Rig.refused;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Origin;
import dev.gatehouse.users.bulk.BulkChanges;
import dev.gatehouse.users.bulk.BulkEdit;
import dev.gatehouse.users.bulk.BulkReport;
import dev.gatehouse.users.bulk.BulkReport.IdChanges;
import dev.gatehouse.users.bulk.BulkReport.UserOutcome;
import dev.gatehouse.users.bulk.UserSelection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.Before;
import org.junit.Test;

public class BulkChangeServiceTest extends OnH2 {
  private static final List<String> NONE = List.of();
  private static final BulkEdit DISABLE = new BulkEdit(false, null, NONE, NONE, NONE, NONE);
  private static final BulkEdit MOVE = new BulkEdit(null, "treasury", NONE, NONE, NONE, NONE);

  private BulkChanges bulk;

  @Before
  public void seed() {
    bulk = new BulkChangeService(rig.services);
    rig.role("staff");
    rig.role("finance");
    rig.group("office", ROOT);
    rig.group("treasury", ROOT, new RoleForGroup("finance", true));
    rig.member("ann", "office", "staff");
    rig.member("bob", "office", "staff");
    rig.member("cat", "treasury", "staff", "finance");
  }

  private static UserSelection names(String text) {
    return new UserSelection(NONE, text, false);
  }

  private BulkReport apply(UserSelection users, BulkEdit edit) {
    return bulk.apply(OPERATOR, users, edit, bulk.preview(OPERATOR, users, edit).approval());
  }

  private void changesNothing(ErrorCode code, Runnable attempt) {
    Set<String> before = rig.contents();
    refused(code, attempt);
    assertEquals(before, rig.contents());
  }

  @Test
  public void appliesWhatItPreviewedAndEndsTheLoginsOfTheDisabled() {
    UserSelection users = new UserSelection(List.of("bob"), "ANN\r\n\r\n ann, Bob,", false);
    BooleanSupplier login = rig.logIn("ann");
    BulkReport preview = bulk.preview(OPERATOR, users, DISABLE);
    assertEquals(List.of("bob", "ann"), preview.users().stream().map(UserOutcome::id).toList());
    assertTrue(rig.user("ann").enabled());

    assertEquals(preview.users(), bulk.apply(OPERATOR, users, DISABLE, preview.approval()).users());
    assertFalse(rig.user("ann").enabled() || rig.user("bob").enabled() || login.getAsBoolean());
    assertTrue(rig.user("cat").enabled());
    assertEquals("2 changed, 0 unchanged, 0 unknown", rig.lastEvent().detail());
  }

  @Test
  public void unknownNamesAreSkippedOnlyOnRequest() {
    assertEquals(List.of("Zed"), bulk.preview(OPERATOR, names("ann,Zed,zed"), DISABLE).unknown());
    changesNothing(ErrorCode.NOT_FOUND, () -> apply(names("ann,zed"), DISABLE));
    assertEquals(1, apply(new UserSelection(NONE, "ann,zed", true), DISABLE).changed());
  }

  @Test
  public void anyChangeOfTheOutcomeVoidsTheApproval() {
    UserSelection users = new UserSelection(NONE, "ann,zed", true);
    List<Runnable> meanwhile =
        List.of(
            () -> rig.member("zed", "office"),
            () -> rig.operator.addUserToGroup(ROOT, "ann"),
            () -> rig.operator.assignDepartmentsToRole(Role.ADMINS, List.of("treasury")),
            () -> {
              rig.operator.editUser("ann", UserPatch.empty().withName("anne"));
              rig.operator.editUser("bob", UserPatch.empty().withName("ann"));
            });
    for (Runnable change : meanwhile) {
      String approval = bulk.preview(OPERATOR, users, MOVE).approval();
      changesNothing(
          ErrorCode.PRECONDITION_FAILED, () -> bulk.apply(OPERATOR, users, DISABLE, approval));
      change.run();
      changesNothing(
          ErrorCode.PRECONDITION_FAILED, () -> bulk.apply(OPERATOR, users, MOVE, approval));
    }
  }

  @Test
  public void anUnrelatedChangeKeepsTheApprovalAndIsKept() {
    String approval = bulk.preview(OPERATOR, names("ann"), MOVE).approval();
    rig.operator.editUser("ann", UserPatch.empty().withDescription("edited"));
    bulk.apply(OPERATOR, names("ann"), MOVE, approval);
    assertEquals(List.of("treasury"), rig.user("ann").groupIds());
    assertEquals("edited", rig.user("ann").description());
  }

  @Test
  public void reportsTheRolesThatComeAndStayThroughGroups() {
    UserOutcome moved = apply(names("ann"), MOVE).users().get(0);
    assertEquals(new IdChanges(List.of("treasury"), List.of("office")), moved.groups());
    assertEquals(new IdChanges(List.of("finance"), NONE), moved.effectiveRoles());

    BulkEdit take = new BulkEdit(null, null, NONE, NONE, NONE, List.of("finance", "staff"));
    UserOutcome stripped = apply(names("cat"), take).users().get(0);
    assertEquals(NONE, rig.user("cat").roleIds());
    assertEquals(List.of("finance"), stripped.keptRoleIds());
  }

  @Test
  public void swappingTheOnlyGroupDoesNotPassThroughTheRoot() {
    apply(
        names("ann"), new BulkEdit(null, null, List.of("treasury"), List.of("office"), NONE, NONE));
    assertEquals(List.of("treasury"), rig.user("ann").groupIds());
  }

  @Test
  public void oneEscalationRefusesAll() {
    Caller ann = Rig.caller("ann");
    BulkReport preview = bulk.preview(ann, names("bob,cat"), DISABLE);
    assertEquals(List.of("cat"), preview.refusals().stream().map(each -> each.userId()).toList());
    assertNull(preview.approval());
    for (BulkEdit edit : List.of(DISABLE, MOVE, BulkEdit.giveRole("finance"))) {
      String borrowed = bulk.preview(OPERATOR, names("bob,cat"), edit).approval();
      changesNothing(ErrorCode.ESCALATION, () -> bulk.apply(ann, names("bob,cat"), edit, borrowed));
    }
  }

  @Test
  public void theLastAdministratorsCannotGoTogether() {
    rig.operator.addRoleToUser("ann", Role.ADMINS);
    changesNothing(
        ErrorCode.LAST_ADMINISTRATOR, () -> bulk.apply(OPERATOR, names("ann,admin"), DISABLE, ""));
    changesNothing(ErrorCode.BUILT_IN, () -> bulk.apply(OPERATOR, names("bob,admin"), DISABLE, ""));
  }

  @Test
  public void aCallerWhoLostTheRightMeanwhileChangesNothing() {
    String approval = bulk.preview(OPERATOR, names("ann"), DISABLE).approval();
    Caller gone =
        OPERATOR.requiring(
            () -> {
              throw new GatehouseException(ErrorCode.FORBIDDEN, "no longer");
            });
    changesNothing(ErrorCode.FORBIDDEN, () -> bulk.apply(gone, names("ann"), DISABLE, approval));
  }

  @Test
  public void disablingTakesOverFromTheSourceThatHadDisabled() {
    rig.operator.editUser("ann", UserPatch.empty().withEnabled(false));
    rig.store.run(write -> write.putOrigin(new Origin(EntryKind.USER, "ann", "hr", "1", true)));
    assertTrue(apply(names("ann"), DISABLE).users().get(0).keptDisabled());
    assertFalse(rig.directory().origin(EntryKind.USER, "ann").suspended());
    assertEquals("ann", rig.lastEvent().target());
  }

  @Test
  public void refusesARequestThatMakesNoSense() {
    List<String> staff = List.of("staff");
    refused(ErrorCode.INVALID, () -> apply(names(" ,\n"), DISABLE));
    refused(
        ErrorCode.INVALID,
        () -> apply(names("ann"), new BulkEdit(null, null, NONE, NONE, NONE, NONE)));
    refused(
        ErrorCode.INVALID,
        () -> apply(names("ann"), new BulkEdit(null, null, NONE, NONE, staff, staff)));
    refused(ErrorCode.NOT_FOUND, () -> apply(names("ann"), BulkEdit.joinGroup("nowhere")));
    List<String> tooMany = Collections.nCopies(UserSelection.MAX_SIZE + 1, "ann");
    refused(ErrorCode.TOO_LARGE, () -> apply(new UserSelection(tooMany, "", false), DISABLE));
  }
}
