package dev.gatehouse.users.internal.directory;

import static org.junit.Assert.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.Test;

public class PastedNamesTest {
  private static List<String> read(String text, String... known) {
    List<String> names = new ArrayList<>();
    PastedNames.read(text, Set.of(known)::contains, names::add);
    return names;
  }

  @Test
  public void aCommaPartsNamesUnlessItBelongsToAKnownOrQuotedOne() {
    assertEquals(List.of("Smith", "John"), read("Smith, John"));
    assertEquals(List.of("Smith, John", "li"), read(" Smith, John\r\nli", "Smith, John", "John"));
    assertEquals(
        List.of("li", "Smith, John", "a \"b\""), read("li, \"Smith, John\" ,\"a \"\"b\"\"\""));
  }

  @Test
  public void aStrayQuoteLosesNoName() {
    assertEquals(List.of("\"li", "wang", "\"a\"b"), read("\"li, wang\n\"a\"b"));
  }

  @Test
  public void aVeryLongLineIsReadWhole() {
    assertEquals(50_000, read("a,".repeat(50_000)).size());
    assertEquals(1, read("\"".repeat(100_001)).size());
  }

  @Test
  public void anyMixOfSeparatorsAndBlanksGivesTheNamesBack() {
    List<String> names = List.of("li", "Mary Ann", "王伟", "o'neil", "a@b.example", "CORP\\x");
    List<String> separators = List.of("\n", "\r\n", "\r", "\t", ",", ";", "，", "；", "、", "\n\n,");
    List<String> blanks = List.of("", " ", "\u00A0", "\u3000", "\uFEFF", "\u200B ");
    Random random = new Random(18);
    for (int round = 0; round < 500; round++) {
      List<String> expected = new ArrayList<>();
      StringBuilder text = new StringBuilder();
      for (int left = random.nextInt(8); left > 0; left--) {
        String name = any(names, random);
        expected.add(name);
        text.append(any(blanks, random)).append(name).append(any(blanks, random));
        text.append(left > 1 || random.nextBoolean() ? any(separators, random) : "");
      }
      assertEquals(text.toString(), expected, read(text.toString()));
    }
  }

  private static String any(List<String> items, Random random) {
    return items.get(random.nextInt(items.size()));
  }
}
