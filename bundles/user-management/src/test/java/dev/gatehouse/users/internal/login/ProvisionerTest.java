package dev.gatehouse.users.internal.login;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.auth.AccountPolicy;
import dev.gatehouse.api.auth.ExternalUser;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Snapshot;
import dev.gatehouse.store.Store;
import dev.gatehouse.store.testing.TestStore;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

public class ProvisionerTest {
  @ClassRule public static final TestStore STORE = new TestStore();

  private final Store store = STORE.store();
  private final Provisioner provisioner = new Provisioner(store);
  private final String name = "n" + UUID.randomUUID();
  private final ExternalUser person = ExternalUser.of("ldap", "id-" + name, name);

  @BeforeClass
  public static void createGroupsAndRoles() {
    STORE
        .store()
        .run(
            transaction -> {
              for (String id : List.of("a", "b", "c")) {
                transaction.putRole(new Role(id, id, null, null, Group.ROOT, null, List.of()));
                transaction.putGroup(new Group(id, Group.ROOT, id, null, null, null, List.of()));
              }
            });
  }

  @Test
  public void theFirstLoginCreatesAndUnknownIdsGiveNothing() throws LoginRefusedException {
    User user =
        provision(
            person
                .withAlias("分析\0师")
                .withRoleIds(List.of("a", "gone"))
                .withGroupIds(List.of("gone")));
    assertEquals(
        new User(user.id(), name, "分析 师", null, true, null, List.of(Group.ROOT), List.of("a")),
        user);
    assertEquals(
        new Origin(EntryKind.USER, user.id(), "ldap", person.externalId(), false),
        store.snapshot().directory().origin(EntryKind.USER, user.id()));
  }

  @Test
  public void onlyASourceThatHasJustCheckedEndsItsOwnSuspension() throws LoginRefusedException {
    User user = provision(person);
    disable(user, true);
    assertThrows(LoginRefusedException.class, () -> provisioner.provision(person));
    assertEquals(user.id(), provisioner.provision(person, true));
    assertEquals(user, store.snapshot().directory().account(user.id()).user());
    assertFalse(store.snapshot().directory().origin(EntryKind.USER, user.id()).suspended());

    disable(user, false);
    assertThrows(LoginRefusedException.class, () -> provisioner.provision(person, true));
  }

  private void disable(User user, boolean bySource) {
    User off = new User(user.id(), name, null, null, false, null, user.groupIds(), user.roleIds());
    store.run(
        transaction -> {
          transaction.putAccount(new Account(off, null));
          transaction.putOrigin(
              new Origin(EntryKind.USER, user.id(), "ldap", person.externalId(), bySource));
        });
  }

  @Test
  public void aRenameIsTheSamePersonAndNullKeepsWhatIsStored() throws LoginRefusedException {
    User first =
        provision(person.withAlias("Analyst").withRoleIds(List.of("a")).withGroupIds(List.of("b")));
    assertEquals(
        new User(first.id(), name + "2", "Analyst", null, true, null, List.of("b"), List.of("a")),
        provision(ExternalUser.of("ldap", person.externalId(), name + "2")));
  }

  @Test
  public void attributesMergeButNeverReplaceFreeText() throws LoginRefusedException {
    Attributes mail = Attributes.NONE.with("email", "a@example.com");
    provision(person.withAttributes(mail.with("phone", "1")));
    User user = provision(person.withAttributes(Attributes.NONE.without("phone")).withAlias("A"));
    assertEquals(mail, user.attributes());
    assertThrows(
        LoginRefusedException.class,
        () -> provision(person.withAttributes(mail.with("photo", "x".repeat(1_000_000)))));

    User old = new User(user.id(), name, "A", null, true, "room 12", user.groupIds(), List.of());
    store.run(transaction -> transaction.putAccount(new Account(old, null)));
    assertEquals(old, provision(person.withAttributes(mail)));
  }

  @Test
  public void onlyManagedIdsAreTakenAway() throws LoginRefusedException {
    provision(person.withRoleIds(List.of("a", "b")));
    User user =
        provision(
            person
                .withRoleIds(List.of("c"))
                .withGroupIds(List.of("a"))
                .managing(List.of("a"), List.of("b", "c")));
    assertEquals(List.of("a", "c"), user.roleIds());
    assertEquals(List.of("a"), user.groupIds());
    assertEquals(List.of("b"), provision(person.withRoleIds(List.of("b"))).roleIds());
  }

  @Test
  public void theSameProfileAgainNeverWaitsForAWrite() throws LoginRefusedException {
    Provisioner readOnly =
        new Provisioner(
            (Store)
                Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Store.class},
                    (proxy, method, arguments) -> {
                      assertEquals("snapshot", method.getName());
                      return store.snapshot();
                    }));
    Random random = new Random(5);
    Supplier<List<String>> ids =
        () ->
            random
                .ints(random.nextInt(4), 0, 5)
                .mapToObj(List.of("a", "b", "c", "gone", Group.ROOT)::get)
                .toList();
    for (int i = 0; i < 60; i++) {
      ExternalUser profile =
          person
              .withAlias(i % 3 == 0 ? "" : "x".repeat(254) + "😀")
              .withGroupIds(ids.get())
              .withRoleIds(ids.get());
      profile = random.nextBoolean() ? profile : profile.managing(ids.get(), ids.get());
      assertEquals(provisioner.provision(profile), readOnly.provision(profile));
    }
  }

  @Test
  public void aNameThatSomeoneElseHoldsIsNeverTakenOver() throws LoginRefusedException {
    String id = provision(person).id();
    Snapshot before = store.snapshot();
    assertThrows(
        LoginRefusedException.class,
        () ->
            provision(ExternalUser.of("jwt", person.externalId(), name.toUpperCase(Locale.ROOT))));
    assertThrows(
        LoginRefusedException.class, () -> provision(ExternalUser.of("ldap", "namesake", name)));
    assertEquals(
        before.directory().accounts().size(), store.snapshot().directory().accounts().size());
    store.run(transaction -> transaction.removeOrigin(EntryKind.USER, id));
    assertTrue(
        assertThrows(LoginRefusedException.class, () -> provision(person))
            .getMessage()
            .contains("belongs to a local user"));
  }

  @Test
  public void aSharedAccountKeepsItsNameAliasAndAttributes() throws LoginRefusedException {
    Attributes mail = Attributes.NONE.with("email", "a@example.com");
    provision(
        person
            .withAlias("Synced")
            .withAttributes(mail)
            .withRoleIds(List.of("a"))
            .withPolicy(AccountPolicy.SHARED));
    for (AccountPolicy policy : List.of(AccountPolicy.SHARED, AccountPolicy.EXISTING)) {
      User user =
          provision(
              new ExternalUser("ldap", person.externalId(), "other", "Other", null, List.of("b"))
                  .managing(List.of(), List.of("b"))
                  .withAttributes(mail.without("email"))
                  .withPolicy(policy));
      assertEquals(
          List.of(name, "Synced", mail, List.of("a", "b")),
          List.of(user.name(), user.alias(), user.attributes(), user.roleIds()));
    }
  }

  @Test
  public void anExistingAccountIsFoundOnlyWithinItsSource() throws LoginRefusedException {
    ExternalUser namesake = ExternalUser.of("ldap", "another id", name.toUpperCase(Locale.ROOT));
    assertThrows(
        LoginRefusedException.class, () -> provision(person.withPolicy(AccountPolicy.EXISTING)));
    assertThrows(
        LoginRefusedException.class,
        () -> provision(person.withPolicy(AccountPolicy.EXISTING_BY_NAME)));
    User user = provision(person);
    assertEquals(user, provision(namesake.withPolicy(AccountPolicy.EXISTING_BY_NAME)));
    assertThrows(
        LoginRefusedException.class, () -> provision(namesake.withPolicy(AccountPolicy.EXISTING)));
    assertThrows(
        LoginRefusedException.class,
        () ->
            provision(
                ExternalUser.of("cas", name, name).withPolicy(AccountPolicy.EXISTING_BY_NAME)));
  }

  @Test
  public void aPushedAccountKeepsWhatWasPushedWhateverThePolicy() throws LoginRefusedException {
    User pushed = push(name, person.externalId());
    assertEquals(
        pushed,
        provision(
            ExternalUser.of("scim", person.externalId(), "other")
                .withAlias("Other")
                .withAttributes(Attributes.NONE.without("email"))
                .withGroupIds(List.of())
                .managing(List.of("b"), List.of())));
  }

  @Test
  public void anAccountWithoutAnIdIsClaimedByItsNameOnce() throws LoginRefusedException {
    User pushed = push(name, "");
    assertThrows(
        LoginRefusedException.class,
        () -> provision(ExternalUser.of("ldap", "first-" + name, name)));
    assertEquals(pushed, provision(ExternalUser.of("scim", "first-" + name, name)));
    assertThrows(
        LoginRefusedException.class,
        () -> provision(ExternalUser.of("scim", "second-" + name, name)));
    assertEquals(pushed, provision(ExternalUser.of("scim", "first-" + name, "renamed")));
    assertEquals("{}", store.snapshot().directory().origin(EntryKind.USER, pushed.id()).data());
  }

  @Test
  public void amongAccountsWithOneIdOnlyTheNameDecides() throws LoginRefusedException {
    List<User> twins = List.of(push(name + 1, name), push(name + 2, name));
    push(name + 3, "another id");
    for (User twin : twins) {
      assertEquals(twin, provision(ExternalUser.of("scim", name, twin.name())));
    }
    assertThrows(
        LoginRefusedException.class, () -> provision(ExternalUser.of("scim", name, name + 3)));
    assertThrows(
        LoginRefusedException.class, () -> provision(ExternalUser.of("scim", name, name + 4)));
  }

  @Test
  public void aDisabledUserStaysDisabled() throws LoginRefusedException {
    String id = provision(person).id();
    STORE.database().execute("UPDATE t_user SET c_isenabled = '0' WHERE c_userid = '" + id + "'");
    store.refresh();
    assertThrows(LoginRefusedException.class, () -> provision(person.withRoleIds(List.of("a"))));
    assertFalse(store.snapshot().directory().account(id).user().enabled());
  }

  @Test
  public void aUserDeletedBySqlComesBackAsANewOne() throws LoginRefusedException {
    String id = provision(person.withRoleIds(List.of("a"))).id();
    STORE.database().execute("DELETE FROM t_user WHERE c_userid = '" + id + "'");
    store.refresh();
    User again = provision(person);
    assertNotEquals(id, again.id());
    assertEquals(List.of(), again.roleIds());
    assertEquals(again, provision(person));
  }

  @Test
  public void parallelFirstLoginsCreateOneUser() {
    Supplier<String> login =
        () -> {
          try {
            return provisioner.provision(person);
          } catch (LoginRefusedException e) {
            throw new AssertionError(e);
          }
        };
    assertEquals(1, Set.copyOf(Node.atOnce(Collections.nCopies(8, login))).size());
  }

  @Test
  public void namesThatCannotBeStoredAreRefused() {
    for (String bad : List.of(" ", "x".repeat(256), "a\nb", "a\ud800")) {
      assertThrows(
          LoginRefusedException.class, () -> provision(ExternalUser.of("ldap", "bad", bad)));
    }
  }

  private User provision(ExternalUser profile) throws LoginRefusedException {
    String id = provisioner.provision(profile);
    return store.snapshot().directory().account(id).user();
  }

  private User push(String userName, String externalId) {
    User user =
        new User(
            userName,
            userName,
            "Pushed",
            null,
            true,
            "{\"email\":\"p@example.com\"}",
            List.of("a"),
            List.of("a"));
    store.run(
        transaction -> {
          transaction.putAccount(new Account(user, null));
          transaction.putOrigin(
              new Origin(EntryKind.USER, user.id(), "scim", externalId, false, "{}"));
        });
    return user;
  }
}
