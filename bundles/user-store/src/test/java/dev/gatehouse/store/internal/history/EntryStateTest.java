package dev.gatehouse.store.internal.history;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.Role;
import dev.gatehouse.store.ResourceNode;
import dev.gatehouse.store.internal.image.MemoryImage;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;

/** Seeded properties of what the record of changes rests on. */
public class EntryStateTest {
  private static final List<String> PIECES =
      List.of("a", ";", "\\", "\t", "\n", "s", " ", "1", "😀");

  private final Random random = new Random(11);

  @Test
  public void anyFieldsComeBackFromOneLine() {
    for (int round = 0; round < 2000; round++) {
      List<List<String>> fields =
          Stream.generate(() -> Stream.generate(this::text).limit(random.nextInt(3)).toList())
              .limit(random.nextInt(5))
              .toList();
      String line = FieldLines.write(fields);
      assertFalse(line, line.contains("\n"));
      assertEquals(fields, FieldLines.read(line));
    }
  }

  @Test
  public void anyGrantsComeBack() {
    for (int round = 0; round < 300; round++) {
      String id = "r" + text();
      List<Grant> grants =
          List.of(
              Grant.toGroup(text(), Permission.WRITE, random.nextBoolean()),
              Grant.toEveryone(Permission.READ));
      MemoryImage.Builder image = MemoryImage.empty().edit();
      image.putResource(new ResourceNode(id, null, text(), "REPORT", null, true, grants));
      EntryKey key = new EntryKey(Topic.RESOURCE, id);
      String line = EntryState.of(image.build(), key).line();
      assertEquals(key, EntryState.keyOf(line));
      assertEquals(grants, EntryState.parse(line).grants());
    }
  }

  @Test
  public void twoImagesDifferInExactlyTheEntriesThatWereEdited() {
    MemoryImage image = MemoryImage.empty();
    for (int round = 0; round < 60; round++) {
      MemoryImage.Builder builder = image.edit();
      Set<EntryKey> edited = new HashSet<>();
      for (int left = 1 << random.nextInt(12); left > 0; left--) {
        String id = "role" + random.nextInt(6000);
        if (edited.add(new EntryKey(Topic.ROLE, id))) {
          if (image.directory().role(id) != null && random.nextBoolean()) {
            builder.removeRole(id);
          } else {
            builder.putRole(new Role(id, id + round, null, null, null, null, List.of()));
          }
        }
      }
      assertEquals(edited, EntryKey.between(image, builder.build()));
      image = builder.build();
    }
  }

  private String text() {
    return Stream.generate(() -> PIECES.get(random.nextInt(PIECES.size())))
        .limit(random.nextInt(5))
        .collect(Collectors.joining());
  }
}
