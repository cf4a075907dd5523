package dev.gatehouse.store.internal.image;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

public class TrieTest {
  @Test
  public void everyVersionKeepsMatchingAPlainMap() {
    Random random = new Random(1);
    Map<Trie<Keyed.Value<Integer>>, Map<String, Integer>> versions = new HashMap<>();
    Trie<Keyed.Value<Integer>> trie = Trie.empty();
    Map<String, Integer> expected = new HashMap<>();
    Object edit = new Object();
    for (int step = 0; step < 60_000; step++) {
      String id = "id" + random.nextInt(12_000);
      if (random.nextInt(10) < (step < 30_000 ? 2 : 9)) {
        trie = trie.without(id, edit);
        expected.remove(id);
      } else {
        trie = trie.with(new Keyed.Value<>(id, step), edit);
        expected.put(id, step);
      }
      if (step < 200 || step % 4000 == 0) {
        versions.put(trie, Map.copyOf(expected));
        edit = new Object();
      }
    }
    versions.forEach(
        (version, content) -> {
          assertEquals(content.keySet(), new HashSet<>(version.ids()));
          assertEquals(content.size(), version.size());
          content.forEach((id, value) -> assertEquals(value, version.get(id).value));
          assertNull(version.get("absent"));
        });
  }

  @Test
  public void oneMadeAtOnceCanBeReadAndEditedLikeAnyOther() {
    for (int size : new int[] {0, 1, 64, 65, 9000}) {
      List<String> ids = IntStream.range(0, size).mapToObj(i -> "id" + i).toList();
      Trie<String> made = Trie.of(ids);
      Trie<String> edited = made.with("more", this).without("id0", this);

      assertEquals(Set.copyOf(ids), new HashSet<>(made.ids()));
      assertTrue(made.ids().containsAll(ids));
      assertNull(made.get("more"));
      assertNull(edited.get("id0"));
      assertTrue(edited.ids().containsAll(ids.stream().skip(1).toList()));
      assertEquals("more", edited.get("more"));
    }
  }

  @Test
  public void holdsManyIdsWithOneHash() {
    List<String> ids = List.of("");
    for (int i = 0; i < 8; i++) {
      ids = ids.stream().flatMap(id -> Stream.of(id + "Aa", id + "BB")).toList();
    }
    assertEquals(1, ids.stream().map(String::hashCode).distinct().count());
    assertTrue(Trie.of(ids).ids().containsAll(ids));
    Trie<String> trie = Trie.empty();
    for (String id : ids) {
      trie = trie.with(id, this);
    }
    trie = trie.without(ids.get(0), this);

    assertEquals(Set.copyOf(ids.subList(1, ids.size())), Set.copyOf(trie.ids()));
    assertTrue(trie.ids().containsAll(ids.subList(1, ids.size())));
    assertFalse(trie.ids().contains(ids.get(0)));
  }
}
