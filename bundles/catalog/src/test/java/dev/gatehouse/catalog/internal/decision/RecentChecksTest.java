package dev.gatehouse.catalog.internal.decision;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.catalog.internal.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class RecentChecksTest {
  private final Rig rig = new Rig();
  private final List<Runnable> wakeUps = new ArrayList<>();
  private final RecentChecks recent = new RecentChecks(wakeUps::add);

  private void check(String userId, int number) {
    recent.saw(rig.image, userId, Resource.ROOT, Permission.READ, Map.of("n", "" + number));
  }

  private List<String> numbers() {
    return recent.open(rig.image).stream().map(check -> check.context().get("n")).toList();
  }

  @Test
  public void itKeepsEachCheckOnceAndOnlyThoseThatAStrategyDecides() {
    rig.user("ana", "staff");
    List.of(1, 2, 1).forEach(number -> check("ana", number));
    check("nobody", 3);
    assertEquals(List.of("1", "2"), numbers());
    rig.user("ana");
    assertEquals(List.of(), numbers());
  }

  @Test
  public void underLoadItRestsAndThenReplacesTheOldest() {
    rig.user("ana", "staff");
    for (int number = 1; number <= 1000; number++) {
      check("ana", number);
    }
    assertEquals("" + RecentChecks.SIZE, numbers().get(0));
    wakeUps.remove(0).run();
    check("ana", 2000);
    assertEquals(RecentChecks.SIZE, numbers().size());
    assertEquals(
        List.of("2000", "2"), List.of(numbers().get(0), numbers().get(RecentChecks.SIZE - 1)));
  }
}
