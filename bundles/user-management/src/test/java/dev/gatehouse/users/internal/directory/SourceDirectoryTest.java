package dev.gatehouse.users.internal.directory;

import static dev.gatehouse.api.directory.EntryKind.GROUP;
import static dev.gatehouse.api.directory.EntryKind.USER;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.NewGroup;
import dev.gatehouse.api.directory.NewUser;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.SourceDirectory;
import dev.gatehouse.api.directory.SourceTransaction;
import dev.gatehouse.api.directory.SourceView;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.api.directory.UserPatch;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Origin;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.Test;

/** What a pack can do with the entries of a source, and what it cannot. */
public class SourceDirectoryTest extends OnEveryDatabase {
  private static final UserPatch ENABLE = UserPatch.empty().withEnabled(true);
  private static final UserPatch DISABLE = UserPatch.empty().withEnabled(false);

  @Test
  public void aTransactionReadsItsOwnChangesAndStoresThemTogether() {
    String data = "数".repeat(FieldRules.MAX_EXTENDED_LENGTH);
    Consumer<SourceView> expected =
        view -> {
          assertEquals(List.of("a", "b"), view.ids(USER));
          assertEquals(List.of("a", "b"), view.idsByExternalId(USER, "shared"));
          assertEquals(List.of(), view.idsByExternalId(USER, "SHARED"));
          assertEquals(List.of(), view.idsByExternalId(GROUP, ""));
          assertEquals(List.of("g"), view.idsByName(GROUP, "STAFF"));
          assertEquals(List.of("b"), view.memberIds("g"));
          assertEquals(data, view.group("g").data());
        };
    push("a");
    run(entries -> entries.describe(USER, "a", "shared", null));
    run(
        entries -> {
          entries.addUser(NewUser.named("b").withId("b").withPassword("a long password"));
          entries.describe(USER, "b", "shared", "{}");
          entries.addGroup(NewGroup.named("Staff").withId("g"));
          entries.describe(GROUP, "g", null, data);
          entries.setMember("g", "b", true);
          expected.accept(entries);
        });

    expected.accept(as(Caller.OPERATOR).read());
    assertNotNull(rig.directory().account("b").password());
    assertEquals(0, rig.hashesInTransactions());
  }

  @Test
  public void oneRefusedChangeUndoesAll() {
    push("a");
    refused(
        ErrorCode.DUPLICATE_NAME,
        () ->
            run(
                entries -> {
                  entries.editUser("a", DISABLE);
                  entries.addUser(NewUser.named("ADMIN"));
                }));
    refused(
        ErrorCode.TOO_LONG,
        () -> run(entries -> entries.describe(USER, "a", "x".repeat(256), null)));
  }

  @Test
  public void entriesOfOthersAreOutOfReach() {
    push("a");
    run(entries -> entries.addGroup(NewGroup.named("g").withId("g")));
    rig.member("local", "g");
    rig.member("foreign", "g");
    rig.store.run(
        transaction -> {
          transaction.putOrigin(new Origin(USER, "foreign", "ldap", "1", false));
          transaction.putOrigin(new Origin(USER, User.ADMIN, "hr", "2", false));
        });

    for (String id : List.of("local", "foreign", User.ADMIN)) {
      refused(ErrorCode.NOT_FOUND, () -> run(entries -> entries.editUser(id, DISABLE)));
      refused(ErrorCode.NOT_FOUND, () -> run(entries -> entries.deleteUser(id)));
      refused(ErrorCode.NOT_FOUND, () -> run(entries -> entries.describe(USER, id, "x", null)));
      refused(ErrorCode.NOT_FOUND, () -> run(entries -> entries.setMember("g", id, false)));
      assertNull(as(Caller.OPERATOR).read().user(id));
    }
    refused(ErrorCode.NOT_FOUND, () -> run(entries -> entries.setMember(Group.ROOT, "a", false)));
    assertEquals(List.of("a"), as(Caller.OPERATOR).read().ids(USER));
    assertEquals(List.of(), as(Caller.OPERATOR).read().memberIds("g"));
    rig.store.run(transaction -> transaction.removeOrigin(USER, User.ADMIN));
  }

  @Test
  public void aSourceUndoesOnlyItsOwnDisabling() {
    push("a");
    run(entries -> entries.describe(USER, "a", "1", "kept"));
    BooleanSupplier loggedIn = rig.logIn("a");
    run(entries -> entries.editUser("a", DISABLE));
    assertFalse(loggedIn.getAsBoolean());
    run(entries -> entries.editUser("a", ENABLE));
    assertTrue(rig.user("a").enabled());

    run(entries -> entries.editUser("a", DISABLE));
    rig.operator.editUser("a", ENABLE);
    rig.operator.editUser("a", DISABLE);
    run(entries -> entries.editUser("a", DISABLE));
    run(entries -> entries.editUser("a", ENABLE));
    assertFalse(rig.user("a").enabled());
    assertEquals("kept", as(Caller.OPERATOR).read().user("a").data());
  }

  @Test
  public void aCallerNeitherHandsOutMoreNorGetsInAsAStrongerUser() {
    rig.role("weak");
    rig.role("strong");
    rig.member("pusher", Group.ROOT, "weak");
    push("a");
    push("boss");
    rig.operator.addRoleToUser("boss", "strong");
    SourceDirectory weak = as(Rig.caller("pusher"));

    UserPatch promotion = UserPatch.empty().withRoleIds(List.of("strong"));
    refused(ErrorCode.ESCALATION, () -> run(weak, entries -> entries.editUser("a", promotion)));
    refused(
        ErrorCode.ESCALATION,
        () -> run(weak, entries -> entries.describe(USER, "boss", "mine", null)));

    UserPatch password = UserPatch.empty().withPassword("a long password");
    rig.role("stronger");
    rig.group("board", Group.ROOT, new RoleForGroup("stronger", false));
    for (UserPatch patch :
        List.of(
            password,
            password.withEnabled(false),
            UserPatch.empty().withName("mine"),
            DISABLE.withRoleIds(List.of("strong", "stronger")),
            DISABLE.withGroupIds(List.of("board")))) {
      refused(ErrorCode.ESCALATION, () -> run(weak, entries -> entries.editUser("boss", patch)));
    }
    refused(
        ErrorCode.ESCALATION,
        () ->
            run(
                weak,
                entries -> {
                  entries.editUser("boss", DISABLE);
                  entries.describe(USER, "boss", "mine", null);
                }));
    run(weak, entries -> entries.describe(USER, "a", "mine", null));
    assertEquals("pusher", rig.lastEvent().actor());
    assertEquals("From hr, external id 'mine'", rig.lastEvent().detail());
  }

  @Test
  public void aSourceTakesAccessFromItsOwnStrongerUserButDoesNotGiveItBack() {
    rig.role("weak");
    rig.member("pusher", Group.ROOT, "weak");
    push("boss");
    run(
        entries -> {
          entries.addGroup(NewGroup.named("g").withId("g"));
          entries.setMember("g", "boss", true);
        });
    rig.operator.addRoleToUser("boss", Role.ADMINS);
    BooleanSupplier loggedIn = rig.logIn("boss");
    SourceDirectory weak = as(Rig.caller("pusher"));

    run(weak, entries -> entries.setMember("g", "boss", false));
    assertEquals(List.of(Group.ROOT), rig.user("boss").groupIds());
    refused(ErrorCode.ESCALATION, () -> rig.as("pusher").editUser("boss", DISABLE));
    run(
        weak,
        entries -> {
          entries.editUser("boss", DISABLE.withName("former boss"));
          entries.describe(USER, "boss", null, "left");
        });
    assertFalse(loggedIn.getAsBoolean());
    refused(ErrorCode.ESCALATION, () -> run(weak, entries -> entries.editUser("boss", ENABLE)));
    run(weak, entries -> entries.deleteUser("boss"));
    assertNull(rig.directory().account("boss"));
  }

  @Test
  public void eachKindOfChangeNeedsItsFunction() {
    SourceDirectory usersOnly =
        new BoundSourceDirectory(
            rig.services,
            "hr",
            Caller.OPERATOR,
            function -> {
              if (function != BuiltInFunction.USERS_MANAGE) {
                throw new GatehouseException(ErrorCode.FORBIDDEN, function.id());
              }
              return Caller.OPERATOR;
            });

    run(usersOnly, entries -> entries.addUser(NewUser.named("a").withId("a")));
    assertEquals("a", rig.user("a").name());
    refused(
        ErrorCode.FORBIDDEN,
        () -> run(usersOnly, entries -> entries.addGroup(NewGroup.named("g"))));
    refused(ErrorCode.FORBIDDEN, usersOnly::read);
  }

  private SourceDirectory as(Caller caller) {
    return new BoundSourceDirectory(rig.services, "hr", caller, function -> caller);
  }

  private void push(String id) {
    run(entries -> entries.addUser(NewUser.named(id).withId(id)));
  }

  private void run(Consumer<SourceTransaction> work) {
    run(as(Caller.OPERATOR), work);
  }

  private static void run(SourceDirectory directory, Consumer<SourceTransaction> work) {
    directory.write(
        entries -> {
          work.accept(entries);
          return true;
        });
  }
}
