package dev.gatehouse.catalog.internal.decision;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.IResourcePermissionAuthorization;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.Group;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.api.directory.RoleForGroup;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.catalog.Disclosure;
import dev.gatehouse.catalog.internal.Rig;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.Directory;
import dev.gatehouse.store.Edits;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.internal.changes.Revocations;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.IdsByTopic;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.Test;

/** Checks behind a large commit, compared with the exact states before and after it. */
public class PendingChangesTest {
  private static final List<String> USERS = List.of("u0", "u1", "u2", "u3");
  private static final List<String> ROLES = List.of("r0", "r1", "r2", "r3", Role.ADMINS);
  private static final List<String> GROUPS = List.of("g0", "g1", "g2", "g3");
  private static final List<String> RESOURCES = List.of(Resource.ROOT, "a", "b", "c");
  private static final List<Check> CHECKS =
      USERS.stream()
          .flatMap(user -> RESOURCES.stream().map(id -> new Check(user, id, Permission.READ)))
          .toList();
  private static final int SEEDS = 300;

  /** Any difference in what it is shown can turn its answer either way. */
  private static final IResourcePermissionAuthorization BY_REQUEST =
      (user, resource, permission) -> arbitrary(facts(user), facts(resource));

  private final Rig rig = new Rig();
  private Random random;
  private MemoryImage before;
  private MemoryImage after;
  private MemoryImage interim;

  @Test
  public void aGroupThatMovesFromOneBannedParentToAnotherStaysOut() {
    rig.group("external", null);
    rig.group("former", null);
    rig.group("team", "external");
    rig.user("moved", true, List.of("team"), List.of("staff"));
    rig.user("bystander", "staff");
    rig.strategy =
        (user, resource, permission) ->
            user.enclosingGroupIds().size() > 1 ? Decision.deny("banned") : Decision.allow("ours");
    before = rig.image;
    rig.group("team", "former");
    IdsByTopic ids = new IdsByTopic();
    ids.add(Topic.GROUP, "team");
    rig.image = new Revocations(ids, new IdsByTopic(), rig.image).takeFrom(before);

    assertFalse(rig.checks.check("moved", Resource.ROOT, Permission.READ).allowed());
    assertTrue(rig.checks.check("bystander", Resource.ROOT, Permission.READ).allowed());
  }

  @Test
  public void aRoleThatBansIsObeyedAtOnceAndTheDenialSaysWhy() {
    rig.role("contractor");
    rig.user("hired", "staff");
    rig.strategy =
        (user, resource, permission) ->
            user.roleIds().contains("contractor") ? Decision.deny("no") : Decision.allow("ours");
    before = rig.image;
    rig.user("hired", "contractor", "staff");
    IdsByTopic ids = new IdsByTopic();
    ids.add(Topic.USER, "hired");
    rig.image = new Revocations(ids, new IdsByTopic(), rig.image).takeFrom(before);

    Verdict verdict = rig.checks.check("hired", Resource.ROOT, Permission.READ);
    assertFalse(verdict.allowed());
    assertTrue(verdict.reason(), verdict.reason().contains("behind a large commit"));
  }

  @Test
  public void nothingIsAllowedThatBothExactStatesDeny() {
    IResourcePermissionAuthorization byDirectory =
        (user, resource, permission) -> {
          Directory all = rig.store.snapshot().directory();
          return arbitrary(
              facts(user),
              USERS.stream().map(all::account).map(it -> it == null ? null : it.user()).toList(),
              GROUPS.stream().map(all::group).toList(),
              ROLES.stream().map(all::role).toList(),
              rig.store.snapshot().resources().lineage(resource.id()).toString());
        };
    for (int seed = 0; seed < SEEDS; seed++) {
      generate(seed, seed % 4);
      for (IResourcePermissionAuthorization rule : Arrays.asList(null, BY_REQUEST, byDirectory)) {
        for (Check check : CHECKS) {
          assertTrue(
              "seed " + seed + " " + check,
              !allows(interim, rule, check)
                  || allows(before, rule, check)
                  || allows(after, rule, check));
        }
      }
    }
  }

  @Test
  public void whatTheSmallChangesDenyIsDeniedAtOnceAndOtherChecksKeepTheirAnswers() {
    int revoked = 0;
    int kept = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      generate(seed, 0);
      for (IResourcePermissionAuthorization rule : Arrays.asList(null, BY_REQUEST)) {
        for (Check check : CHECKS) {
          String what = "seed " + seed + " " + check;
          boolean was = allows(before, rule, check);
          if (was && !allows(after, rule, check)) {
            assertFalse(what, allows(interim, rule, check));
            revoked++;
          } else if (was && !concerned(rule, check)) {
            assertTrue(what, allows(interim, rule, check));
            kept++;
          }
        }
      }
    }
    assertTrue(revoked + " revoked, " + kept + " kept", revoked > SEEDS && kept > SEEDS);
  }

  private boolean concerned(IResourcePermissionAuthorization rule, Check check) {
    Principal was = before.directory().principal(check.userId());
    Principal is = after.directory().principal(check.userId());
    if (rule == null) {
      return was.admin() && !is.admin();
    }
    return !facts(was).equals(facts(is))
        || !before.directory().account(was.id()).equals(after.directory().account(was.id()))
        || !facts(CheckEvaluation.request(before, check).resource())
            .equals(facts(CheckEvaluation.request(after, check).resource()))
        || (allows(before, null, check) && !allows(after, null, check));
  }

  /** Asks alone and in a batch, which take different ways. */
  private boolean allows(MemoryImage image, IResourcePermissionAuthorization rule, Check check) {
    rig.image = image;
    rig.strategy = rule;
    boolean alone = rig.checks.check(check.userId(), check.resourceId(), Permission.READ).allowed();
    if (image == interim) {
      assertEquals(alone, rig.checks.explain(check, Disclosure.FULL).allowed());
      assertEquals(alone, rig.checks.explain(check, Disclosure.OWN).allowed());
    }
    return alone;
  }

  private void generate(int seed, int largeEdits) {
    random = new Random(seed);
    MemoryImage.Builder edits = MemoryImage.empty().edit();
    for (int i = 0; i < 60; i++) {
      edit(edits, new IdsByTopic());
    }
    before = edits.build();
    for (int i = 0; i < largeEdits; i++) {
      edit(edits, new IdsByTopic());
    }
    IdsByTopic small = new IdsByTopic();
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      edit(edits, small);
    }
    after = edits.build();
    interim = new Revocations(small, new IdsByTopic(), after).takeFrom(before);
  }

  private void edit(Edits edits, IdsByTopic ids) {
    Topic topic = any(List.of(Topic.USER, Topic.GROUP, Topic.ROLE, Topic.RESOURCE));
    String id =
        any(
            switch (topic) {
              case USER -> USERS;
              case GROUP -> GROUPS;
              case ROLE -> ROLES;
              default -> RESOURCES;
            });
    ids.add(topic, id);
    if (random.nextInt(8) == 0) {
      switch (topic) {
        case USER -> edits.removeAccount(id);
        case GROUP -> edits.removeGroup(id);
        case ROLE -> edits.removeRole(id);
        default -> edits.removeResource(id);
      }
      return;
    }
    String name = random.nextInt(5) == 0 ? id + "'" : id;
    switch (topic) {
      case USER -> edits.putAccount(new Account(user(id, name), null));
      case GROUP -> edits.putGroup(group(id, name));
      case ROLE -> edits.putRole(new Role(id, name, null, null, null, null, some(USERS)));
      default -> edits.putResource(resource(id, name));
    }
  }

  private User user(String id, String name) {
    String extended = random.nextInt(4) == 0 ? "{\"title\": \"guest\"}" : null;
    return new User(
        id, name, null, null, random.nextInt(8) > 0, extended, some(GROUPS), some(ROLES));
  }

  private Group group(String id, String name) {
    List<RoleForGroup> roles =
        some(ROLES).stream().map(role -> new RoleForGroup(role, random.nextBoolean())).toList();
    return new Group(id, parent(GROUPS, id), name, null, null, null, roles);
  }

  private ResourceNode resource(String id, String name) {
    List<Grant> grants =
        some(
            List.of(
                Grant.toUser(any(USERS), Permission.READ),
                Grant.toRole(any(ROLES), Permission.READ),
                Grant.toRole(any(ROLES), Permission.REFERENCE),
                Grant.toGroup(any(GROUPS), Permission.READ, random.nextBoolean())));
    String owner = random.nextInt(3) == 0 ? any(USERS) : null;
    return new ResourceNode(
        id, parent(RESOURCES, id), name, "FOLDER", owner, random.nextInt(4) > 0, grants);
  }

  private String parent(List<String> ids, String id) {
    return id.equals(ids.get(0)) ? null : any(ids.subList(0, ids.indexOf(id)));
  }

  private static String facts(Subject user) {
    return Stream.of(user.groupIds(), user.enclosingGroupIds(), user.roleIds())
            .map(ids -> ids.stream().sorted().toList())
            .toList()
        + user.name()
        + user.attribute("title");
  }

  private static String facts(Resource it) {
    return it.name() + it.path() + it.parentId() + it.ownerId() + it.inherits();
  }

  private static Decision arbitrary(Object... facts) {
    return List.of(Decision.allow("yes"), Decision.deny("no"), Decision.abstain())
        .get(new Random(Arrays.hashCode(facts)).nextInt(3));
  }

  private <T> T any(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  private <T> List<T> some(List<T> all) {
    return all.stream().filter(each -> random.nextInt(4) == 0).toList();
  }
}
