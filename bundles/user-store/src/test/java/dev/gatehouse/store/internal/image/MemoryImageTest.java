package dev.gatehouse.store.internal.image;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Origin;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.Test;

public class MemoryImageTest {
  private static final int DEEP = 30_000;

  private final MemoryImage.Builder edits = MemoryImage.empty().edit();

  @Test
  public void veryDeepChainsNeitherOverflowNorLoseWhatTheyPassDown() {
    role("top");
    group("g0", null, new RoleForGroup("top", true));
    resource(Resource.ROOT, null, Grant.toRole("top", Permission.READ));
    for (int i = 1; i <= DEEP; i++) {
      group("g" + i, "g" + (i - 1));
      resource(
          "r" + i, i == 1 ? Resource.ROOT : "r" + (i - 1), Grant.toUser("x", Permission.GRANT));
    }
    user("analyst", "g" + DEEP);
    MemoryImage image = edits.build();
    Principal analyst = image.directory().principal("analyst");

    assertEquals(Set.of("top"), analyst.roleIds());
    assertTrue(image.resources().gives(analyst, "r" + DEEP, Permission.READ));
    assertFalse(image.resources().gives(analyst, "r" + DEEP, Permission.WRITE));

    group("g0", "g" + DEEP, new RoleForGroup("top", true));
    assertFalse(edits.build().directory().principal("analyst").active());
  }

  @Test
  public void aGroupWithManyRolesGivesEachOfThemAndNoOther() {
    List<String> ids = IntStream.range(0, 100).mapToObj(i -> "role" + i).toList();
    ids.forEach(this::role);
    role("other");
    group(
        "top",
        null,
        ids.stream().map(id -> new RoleForGroup(id, true)).toArray(RoleForGroup[]::new));
    group("team", "top");
    user("analyst", "team");
    Principal analyst = edits.build().directory().principal("analyst");

    assertTrue(analyst.active());
    assertTrue(ids.stream().allMatch(analyst::hasRole));
    assertFalse(analyst.hasRole("other"));
    assertFalse(analyst.inGroup("top", false));
  }

  @Test
  public void aGrantInAnAbandonedEditReachesNobodyLater() {
    resource(Resource.ROOT, null);
    MemoryImage start = edits.build();
    resource("report", Resource.ROOT, Grant.toUser("first", Permission.READ));
    MemoryImage abandoned = edits.build();
    MemoryImage.Builder other = start.edit();
    other.putAccount(account("second"));

    Principal second = other.build().directory().principal("second");
    assertFalse(abandoned.resources().gives(second, "report", Permission.READ));
  }

  @Test
  public void refusesAUserFromAnUnrelatedImage() {
    user("analyst");
    Principal analyst = edits.build().directory().principal("analyst");

    assertThrows(
        IllegalArgumentException.class,
        () -> MemoryImage.empty().resources().gives(analyst, Resource.ROOT, Permission.READ));
  }

  @Test
  public void findsAnOriginByItsPresentExternalIdOnly() {
    Origin first = new Origin(EntryKind.USER, "u", "ldap", "1", false);
    Origin second = new Origin(EntryKind.USER, "u", "ldap", "2", false);
    edits.putOrigin(first);
    edits.putOrigin(second);
    Directory directory = edits.build().directory();

    assertEquals(second, directory.origin(EntryKind.USER, "ldap", "2"));
    assertEquals(List.of(second), List.copyOf(directory.origins()));
    assertNull(directory.origin(EntryKind.USER, "ldap", "1"));
    assertNull(directory.origin(EntryKind.USER, "lda", "p2"));
    assertNull(directory.origin(EntryKind.GROUP, "u"));
    edits.removeOrigin(EntryKind.USER, "u");
    assertNull(edits.build().directory().origin(EntryKind.USER, "ldap", "2"));
  }

  @Test
  public void aFunctionCountsOnlyWhileItIsStored() {
    edits.putRole(new Role("r", "r", null, null, null, null, List.of("print")));
    group("team", null, new RoleForGroup("r", false));
    user("analyst", "team");
    assertFalse(edits.build().directory().principal("analyst").hasFunction("print"));

    edits.putFunction(new FunctionNode("print", null, "print", null, null, null, false));
    edits.putFunction(new FunctionNode("scan", "print", "scan", null, null, null, false));
    assertTrue(edits.build().directory().principal("analyst").hasFunction("print"));
    assertFalse(edits.build().directory().principal("analyst").hasFunction("scan"));
  }

  private void role(String id) {
    edits.putRole(new Role(id, id, null, null, null, null, List.of()));
  }

  private void group(String id, String parentId, RoleForGroup... roles) {
    edits.putGroup(new Group(id, parentId, id, null, null, null, List.of(roles)));
  }

  private void user(String id, String... groupIds) {
    edits.putAccount(account(id, groupIds));
  }

  private static Account account(String id, String... groupIds) {
    return new Account(
        new User(id, id, null, null, true, null, List.of(groupIds), List.of()), null);
  }

  private void resource(String id, String parentId, Grant... grants) {
    edits.putResource(new ResourceNode(id, parentId, id, "FOLDER", null, true, List.of(grants)));
  }
}
