package dev.gatehouse.users.internal.directory;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.FunctionNode;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Principal;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.Snapshot;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.Test;

/** Judges random work by what the store says users can do, and not by the rule's own reasoning. */
public class EscalationRulesPropertyTest extends OnH2 {
  private static final String CALLER = "u0";

  @Test
  public void noSequenceOfOperationsGivesMoreThanTheCallerHeldOrTouchesAStrongerUser() {
    int changes = 0;
    int escalations = 0;
    for (long seed = 0; seed < 40; seed++) {
      rig.reset();
      RandomWorld world = new RandomWorld(seed);
      world.seed(rig);
      for (int step = 0; step < 80; step++) {
        Snapshot before = rig.store.snapshot();
        Set<String> contents = rig.contents();
        try {
          world.operate(rig, CALLER);
        } catch (GatehouseException e) {
          assertTrue(e.toString(), e.code().status() < 500);
          assertEquals(contents, rig.contents());
          escalations += e.code() == ErrorCode.ESCALATION ? 1 : 0;
        }
        changes += contents.equals(rig.contents()) ? 0 : 1;
        judge("seed " + seed + ", step " + step + ", ", before, rig.store.snapshot());
      }
    }
    assertTrue(
        changes + " changes, " + escalations + " escalations", changes > 200 && escalations > 200);
  }

  private static void judge(String where, Snapshot before, Snapshot after) {
    Set<String> held = powers(before, CALLER);
    Stream.of(before, after)
        .flatMap(each -> each.directory().accounts().stream())
        .map(account -> account.user().id())
        .distinct()
        .forEach(
            id -> {
              Set<String> had = powers(before, id);
              Set<String> gained = powers(after, id);
              if (!held.containsAll(had)) {
                assertEquals(
                    where + id, before.directory().account(id), after.directory().account(id));
                // Deleting a function always takes it from the administrators.
                assertTrue(
                    where + id + " lost something",
                    id.equals(User.ADMIN) || gained.containsAll(had));
              }
              gained.removeAll(had);
              gained.removeAll(held);
              assertEquals(where + id + " gained", Set.of(), gained);
            });
  }

  private static Set<String> powers(Snapshot snapshot, String userId) {
    Principal user = snapshot.directory().principal(userId);
    Set<String> powers = new TreeSet<>();
    if (user != null) {
      powers.addAll(user.roleIds());
      snapshot.directory().functions().stream()
          .map(FunctionNode::id)
          .filter(user::hasFunction)
          .forEach(powers::add);
      for (ResourceNode node : snapshot.resources().nodes()) {
        Stream.of(Permission.values())
            .filter(each -> snapshot.resources().gives(user, node.id(), each))
            .forEach(each -> powers.add(each + " " + node.id()));
      }
    }
    return powers;
  }
}
