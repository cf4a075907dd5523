package dev.gatehouse.extensions.internal.deploy;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.extensions.internal.jar.PackFailure;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.Test;

public class StartOrderSearchTest {
  /**
   * Against a naive reference: a pack starts exactly if all it needs, however indirectly, is there.
   */
  @Test
  public void everyPackWhoseNeedsCanBeMetStartsEvenInACycle() {
    Random random = new Random(11);
    for (int round = 0; round < 500; round++) {
      Map<String, Set<String>> needs = new TreeMap<>();
      for (int pack = 0; pack < 6; pack++) {
        needs.put(
            "p" + pack,
            random
                .ints(random.nextInt(3), 0, 7)
                .mapToObj(i -> "p" + i)
                .collect(Collectors.toSet()));
      }
      Set<String> expected = new TreeSet<>(needs.keySet());
      for (int i = 0; i < needs.size(); i++) {
        expected.removeIf(pack -> !expected.containsAll(needs.get(pack)));
      }

      Set<String> started = new TreeSet<>();
      Map<String, PackFailure> failures =
          StartOrderSearch.settle(
              needs.keySet(),
              group -> {
                for (String pack : group) {
                  if (!needs.get(pack).stream()
                      .allMatch(n -> started.contains(n) || group.contains(n))) {
                    throw PackFailure.waiting(pack, List.of("another"));
                  }
                }
                started.addAll(group);
              });
      assertEquals(needs.toString(), expected, started);
      assertEquals(needs.size() - expected.size(), failures.size());
    }
  }
}
