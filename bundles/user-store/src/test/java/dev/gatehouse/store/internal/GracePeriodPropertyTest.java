package dev.gatehouse.store.internal;

import static dev.gatehouse.store.internal.Samples.directory;
import static dev.gatehouse.store.internal.Samples.read;
import static dev.gatehouse.store.internal.Samples.report;
import static dev.gatehouse.store.internal.Samples.resource;
import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.directory.User;
import dev.gatehouse.store.Account;
import dev.gatehouse.store.testing.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.Rule;
import org.junit.Test;

/** Random histories of one user id, against the rule in its plainest form. */
public class GracePeriodPropertyTest {
  @Rule public final TestStore node = new TestStore().with("db.reconcile-interval", "1h");

  private String name = "";
  private boolean present;
  private boolean granted;

  @Test
  public void aGrantLastsUntilGatehouseDeletesItsHolderOrAnotherNameTakesTheId() {
    Random random = new Random(11);
    List<Integer> history = new ArrayList<>();
    node.store().run(edit -> edit.putResource(report("sales", null)));
    for (int i = 0; i < 250; i++) {
      int step = random.nextInt(6);
      history.add(step);
      String other = random.nextInt(3) == 0 ? "b" : "a";
      if (present) {
        change(step, other);
      } else {
        create(step % 2 == 0, other);
      }
      node.store().refresh();
      assertEquals("After " + history, present, directory(node).account("u") != null);
      assertEquals("After " + history, granted, !resource(node, "sales").grants().isEmpty());
    }
  }

  private void create(boolean bySql, String next) {
    if (bySql) {
      node.database()
          .execute("INSERT INTO t_user (c_userid, c_username) VALUES ('u', '" + next + "')");
    } else {
      put(next);
    }
    granted &= next.equals(name);
    name = next;
    present = true;
  }

  private void change(int step, String next) {
    switch (step) {
      case 0 -> {
        node.database().execute("DELETE FROM t_user WHERE c_userid = 'u'");
        present = false;
      }
      case 1 -> {
        node.store().run(edit -> edit.removeAccount("u"));
        present = false;
        granted = false;
      }
      case 2 -> {
        node.database()
            .execute("UPDATE t_user SET c_username = '" + next + "' WHERE c_userid = 'u'");
        name = next;
      }
      case 3 -> {
        put(next);
        name = next;
      }
      default -> {
        node.store().run(edit -> edit.putResource(report("sales", null, read(Grantee.USER, "u"))));
        granted = true;
      }
    }
  }

  private void put(String next) {
    User user = new User("u", next, null, null, true, null, List.of(), List.of());
    node.store().run(edit -> edit.putAccount(new Account(user, null)));
  }
}
