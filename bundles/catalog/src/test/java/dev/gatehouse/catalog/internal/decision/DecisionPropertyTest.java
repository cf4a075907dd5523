package dev.gatehouse.catalog.internal.decision;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Explanation.Step;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.EntryKind;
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
import dev.gatehouse.store.ResourceTree;
import dev.gatehouse.store.internal.image.MemoryImage;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;

/** Random edits, with orphans, cycles and repeated names, checked against {@link NaiveRules}. */
public class DecisionPropertyTest {
  private static final List<String> USERS = List.of("u0", "u1", "u2", "u3", "same");
  private static final List<String> ROLES =
      List.of("r0", "r1", "r2", "r3", "r4", "same", Role.ADMINS);
  private static final List<String> GROUPS = List.of(Group.ROOT, "g0", "g1", "g2", "g3", "same");
  private static final List<String> RESOURCES =
      List.of(Resource.ROOT, "a", "b", "c", "d", "e", "f", "g");

  private final Set<Explanation.Basis> basesSeen = EnumSet.noneOf(Explanation.Basis.class);
  private Random random;

  @Test
  public void imageAndEngineAgreeWithTheNaiveRulesInEveryVersion() {
    for (int seed = 0; seed < 30; seed++) {
      random = new Random(seed);
      Rig rig = new Rig();
      List<MemoryImage> images = new ArrayList<>(List.of(MemoryImage.empty()));
      List<NaiveRules> models =
          new ArrayList<>(
              List.of(
                  new NaiveRules(
                      new HashMap<>(), new HashMap<>(), new HashSet<>(), new HashMap<>())));
      for (int step = 0; step < 30; step++) {
        // Now and then an edit starts from an older image, as after a rollback.
        int from = random.nextInt(6) == 0 ? random.nextInt(images.size()) : images.size() - 1;
        MemoryImage.Builder builder = images.get(from).edit();
        NaiveRules model = models.get(from).copy();
        for (int left = from == 0 ? 80 : 1 + random.nextInt(3); left > 0; left--) {
          edit(builder, model);
          if (random.nextInt(3) == 0) {
            images.add(builder.build());
            models.add(model.copy());
          }
        }
        images.add(builder.build());
        models.add(model);
        for (int version : List.of(random.nextInt(images.size()), images.size() - 1)) {
          rig.image = images.get(version);
          String where = "seed " + seed + " step " + step;
          compareDirectory(where, rig.image.directory(), models.get(version));
          compareDecisions(where, rig, models.get(version));
        }
      }
    }
    assertEquals(
        EnumSet.range(Explanation.Basis.ADMINISTRATOR, Explanation.Basis.UNKNOWN_RESOURCE),
        basesSeen);
  }

  private void compareDecisions(String where, Rig rig, NaiveRules model) {
    ResourceTree tree = rig.image.resources();
    for (String resourceId : RESOURCES) {
      assertEquals(
          where,
          ids(
              model.resources(),
              it -> resourceId.equals(it.parentId()) && !it.id().equals(Resource.ROOT)),
          tree.childIds(resourceId));
    }
    for (String userId : USERS) {
      assertEquals(
          where,
          ids(
              model.resources(),
              it ->
                  userId.equals(it.ownerId())
                      || it.grants().stream()
                          .anyMatch(g -> g.to() == Grantee.USER && userId.equals(g.id()))),
          tree.idsNaming(Grantee.USER, userId));
      for (String resourceId : RESOURCES) {
        Check check = new Check(userId, resourceId, any(List.of(Permission.values())));
        String what = where + " " + check;
        boolean expected = model.allows(userId, resourceId, check.permission());
        assertEquals(
            what, expected, rig.checks.check(userId, resourceId, check.permission()).allowed());
        Explanation full = rig.checks.explain(check, Disclosure.FULL);
        assertEquals(what, expected, full.allowed());
        basesSeen.add(full.basis());
        if (full.grant() != null) {
          assertTrue(what, tree.node(full.resources().get(0).id()).grants().contains(full.grant()));
          String holder = full.holders().get(full.holders().size() - 1).id();
          assertEquals(what, Objects.requireNonNullElse(full.grant().id(), userId), holder);
        }
        Explanation own = rig.checks.explain(check, Disclosure.OWN);
        assertEquals(what, expected, own.allowed());
        for (Step step : own.resources()) {
          assertTrue(
              what,
              step.id().equals(Resource.ROOT)
                  || model.allows(userId, step.id(), Permission.REFERENCE));
        }
      }
    }
  }

  private static void compareDirectory(String where, Directory directory, NaiveRules model) {
    assertEquals(
        where,
        Set.copyOf(model.users().values()),
        directory.accounts().stream().map(Account::user).collect(Collectors.toSet()));
    assertEquals(
        where,
        ids(model.users(), it -> it.name().equalsIgnoreCase("twin")),
        directory.idsNamed(EntryKind.USER, "TWIN"));
    for (User user : model.users().values()) {
      Principal principal = directory.principal(user.id());
      assertEquals(where, model.rolesOf(user), principal.roleIds());
      assertEquals(
          where,
          user.groupIds().stream()
              .flatMap(id -> model.groupAndAbove(id).stream())
              .collect(Collectors.toSet()),
          principal.enclosingGroupIds());
    }
    for (String id : GROUPS) {
      assertEquals(
          where, ids(model.users(), it -> it.groupIds().contains(id)), directory.memberIds(id));
      assertEquals(
          where,
          ids(model.groups(), it -> id.equals(it.parentId()) && !it.id().equals(Group.ROOT)),
          directory.childGroupIds(id));
      assertEquals(
          where, model.groupAndAbove(id).stream().skip(1).toList(), directory.ancestorIds(id));
    }
    for (String id : ROLES) {
      assertEquals(
          where,
          ids(model.users(), it -> it.roleIds().contains(id)),
          directory.userIdsWithRole(id));
      assertEquals(
          where,
          ids(model.groups(), it -> it.roles().stream().anyMatch(link -> link.roleId().equals(id))),
          directory.groupIdsWithRole(id));
    }
  }

  private void edit(Edits edits, NaiveRules model) {
    boolean remove = random.nextInt(7) == 0;
    switch (random.nextInt(6)) {
      case 0 -> {
        String id = any(USERS);
        User user =
            new User(
                id,
                any(List.of(id, "Twin", "twin")),
                null,
                null,
                random.nextInt(8) > 0,
                null,
                some(2, () -> any(GROUPS)),
                some(2, () -> any(ROLES)));
        apply(
            remove,
            model.users(),
            id,
            user,
            edits::removeAccount,
            it -> edits.putAccount(new Account(it, null)));
      }
      case 1 -> {
        String id = any(GROUPS);
        Group group =
            new Group(
                id,
                parent(GROUPS, id),
                id,
                null,
                null,
                null,
                some(2, () -> new RoleForGroup(any(ROLES), random.nextBoolean())));
        apply(remove, model.groups(), id, group, edits::removeGroup, edits::putGroup);
      }
      case 2 -> {
        String id = any(ROLES);
        if (remove || (id.equals(Role.ADMINS) && random.nextBoolean())) {
          model.roles().remove(id);
          edits.removeRole(id);
        } else {
          model.roles().add(id);
          edits.putRole(new Role(id, id, null, null, null, null, List.of()));
        }
      }
      default -> {
        String id = any(RESOURCES);
        ResourceNode node =
            new ResourceNode(
                id,
                parent(RESOURCES, id),
                id,
                "T",
                random.nextInt(5) == 0 ? any(USERS) : null,
                random.nextInt(5) > 0,
                some(random.nextInt(12) == 0 ? 60 : 2, this::grant));
        apply(remove, model.resources(), id, node, edits::removeResource, edits::putResource);
      }
    }
  }

  private static <T> void apply(
      boolean remove,
      Map<String, T> model,
      String id,
      T value,
      Consumer<String> removal,
      Consumer<T> put) {
    if (remove) {
      model.remove(id);
      removal.accept(id);
    } else {
      model.put(id, value);
      put.accept(value);
    }
  }

  private Grant grant() {
    Grantee to = any(List.of(Grantee.values()));
    String id =
        switch (to) {
          case USER -> any(USERS);
          case ROLE -> any(ROLES);
          case GROUP -> any(GROUPS);
          case EVERYONE -> null;
        };
    return new Grant(
        to,
        random.nextInt(20) == 0 ? null : id,
        any(List.of(Permission.values())),
        random.nextBoolean());
  }

  /** Mostly an earlier id, which makes a tree; sometimes any, or none. */
  private String parent(List<String> ids, String id) {
    int dice = random.nextInt(12);
    return dice == 0
        ? null
        : dice < 3 || ids.indexOf(id) == 0 ? any(ids) : any(ids.subList(0, ids.indexOf(id)));
  }

  private <T> T any(List<T> values) {
    return values.get(random.nextInt(values.size()));
  }

  private <T> List<T> some(int most, Supplier<T> source) {
    return Stream.generate(source).limit(random.nextInt(most + 1)).toList();
  }

  private static <T> Set<String> ids(Map<String, T> entries, Predicate<T> test) {
    return entries.keySet().stream()
        .filter(id -> test.test(entries.get(id)))
        .collect(Collectors.toSet());
  }
}
