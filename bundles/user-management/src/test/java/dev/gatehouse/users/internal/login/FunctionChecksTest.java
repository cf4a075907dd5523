package dev.gatehouse.users.internal.login;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.host.Caller;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.internal.changes.Revocations;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import dev.gatehouse.store.testing.TestStore;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Consumer;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

public class FunctionChecksTest {
  @ClassRule public static final TestStore STORE = new TestStore();

  private static final String READ = BuiltInFunction.DIRECTORY_READ.id();
  private static final String MANAGE = BuiltInFunction.USERS_MANAGE.id();
  private static final Caller READER = Caller.login("reader", "reader");
  private static final Caller ADMIN = Caller.login(User.ADMIN, User.ADMIN);

  private final ScriptedStrategies pack = new ScriptedStrategies();
  private final FunctionChecks checks = new FunctionChecks(STORE.store(), pack);

  @BeforeClass
  public static void createUsers() {
    STORE
        .store()
        .run(
            transaction -> {
              transaction.putRole(
                  new Role("r", "Readers", null, null, Group.ROOT, null, List.of(READ)));
              transaction.putAccount(account("reader", true, List.of("r")));
              transaction.putAccount(account("disabled", false, List.of(Role.ADMINS)));
              transaction.putAccount(account("roleless", true, List.of()));
            });
  }

  @Test
  public void aParentFunctionDoesNotImplyItsChildren() {
    assertEquals(
        Verdict.of(true, Verdict.BUILT_IN, "The role Readers is granted " + READ),
        checks.check("reader", READ));
    assertFalse(checks.check("reader", MANAGE).allowed());
    assertFalse(checks.check(User.ADMIN, "unknown").allowed());
    assertEquals(List.of(READ), checks.allowedFunctionIds(READER));
    checks.require(READER, BuiltInFunction.DIRECTORY_READ);
    Node.refused(ErrorCode.FORBIDDEN, () -> checks.require(READER, BuiltInFunction.USERS_MANAGE));
  }

  @Test
  public void aPackOverridesTheRowsUnlessItAbstains() {
    pack.authorize(
        (user, id) -> id.equals(MANAGE) ? Decision.allow("on duty") : Decision.abstain());
    assertEquals(
        Verdict.of(true, ScriptedStrategies.CLASS_NAME, "on duty"), checks.check("reader", MANAGE));
    assertEquals(Verdict.BUILT_IN, checks.check("reader", READ).decidedBy());
    assertEquals(List.of(READ, MANAGE), checks.allowedFunctionIds(READER));
    pack.authorize((user, id) -> Decision.deny("frozen"));
    assertTrue(
        Node.refused(
                ErrorCode.FORBIDDEN, () -> checks.require(READER, BuiltInFunction.DIRECTORY_READ))
            .getMessage()
            .contains("frozen"));
  }

  @Test
  public void noPackHelpsAUserWhoIsDisabledRolelessOrUnknown() {
    pack.authorize((user, id) -> Decision.allow("anyone"));
    for (String id : List.of("disabled", "roleless", "unknown")) {
      assertFalse(checks.check(id, READ).allowed());
      assertFalse(checks.isAdmin(Caller.login(id, id)));
      assertEquals(List.of(), checks.allowedFunctionIds(Caller.login(id, id)));
    }
    assertFalse(checks.isAdmin(READER));
  }

  @Test
  public void aFailingPackDeniesButLeavesTheWayBackIn() {
    pack.authorize((user, id) -> null);
    assertEquals(ScriptedStrategies.CLASS_NAME, checks.check(User.ADMIN, READ).decidedBy());
    Node.refused(ErrorCode.FORBIDDEN, () -> checks.require(ADMIN, BuiltInFunction.DIRECTORY_READ));
    assertEquals(List.of(), checks.allowedFunctionIds(ADMIN));
    assertTrue(checks.isAdmin(ADMIN));
    checks.require(Caller.OPERATOR, BuiltInFunction.DIRECTORY_READ);
  }

  @Test
  public void behindALargeCommitALostFunctionEndsAtOnceAndTheRestStays() {
    Role traded = new Role("r", "Readers", null, null, Group.ROOT, null, List.of(MANAGE));
    FunctionChecks interim = behindALargeCommit(Topic.ROLE, "r", it -> it.putRole(traded));
    assertFalse(interim.check("reader", READ).allowed());
    assertFalse(interim.check("reader", MANAGE).allowed());
    assertEquals(List.of(), interim.allowedFunctionIds(READER));
    Node.refused(ErrorCode.FORBIDDEN, () -> interim.require(READER, READ));
    assertTrue(interim.check(User.ADMIN, READ).allowed());

    pack.authorize((user, id) -> Decision.allow("anyone"));
    assertFalse(interim.check("reader", READ).allowed());
    assertFalse(interim.allowedFunctionIds(READER).contains(READ));
    assertTrue(interim.check("reader", MANAGE).allowed());
  }

  @Test
  public void behindALargeCommitAPackAllowsNothingToAUserWhoseRolesChange() {
    Account promoted = account("reader", true, List.of(Role.ADMINS, "r"));
    FunctionChecks interim =
        behindALargeCommit(Topic.USER, "reader", it -> it.putAccount(promoted));
    assertTrue(interim.check("reader", READ).allowed());
    assertFalse(interim.isAdmin(READER));

    pack.authorize((user, id) -> Decision.allow("anyone"));
    assertFalse(interim.check("reader", READ).allowed());
    assertTrue(interim.check("reader", READ).reason().contains("behind a large commit"));
    assertEquals(List.of(), interim.allowedFunctionIds(READER));
    assertTrue(interim.check(User.ADMIN, READ).allowed());
  }

  private FunctionChecks behindALargeCommit(Topic topic, String id, Consumer<Edits> change) {
    MemoryImage before = (MemoryImage) STORE.store().snapshot();
    MemoryImage.Builder after = before.edit();
    change.accept(after);
    IdsByTopic ids = new IdsByTopic();
    ids.add(topic, id);
    MemoryImage served = new Revocations(ids, new IdsByTopic(), after.build()).takeFrom(before);
    Object store =
        Proxy.newProxyInstance(
            Store.class.getClassLoader(),
            new Class<?>[] {Store.class},
            (self, method, args) -> served);
    return new FunctionChecks((Store) store, pack);
  }

  private static Account account(String id, boolean enabled, List<String> roleIds) {
    return new Account(new User(id, id, null, null, enabled, null, List.of(), roleIds), null);
  }
}
