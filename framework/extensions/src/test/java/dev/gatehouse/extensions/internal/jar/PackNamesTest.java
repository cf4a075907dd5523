package dev.gatehouse.extensions.internal.jar;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.jar.Attributes;
import org.junit.Test;

public class PackNamesTest {
  private static String read(String fileName) {
    return PackNames.ofFile(fileName) + " " + PackNames.plainVersion(new Attributes(), fileName);
  }

  @Test
  public void aNumberInsideANameIsNoVersion() {
    assertEquals("policy-2024-hr 1.0", read("policy-2024-hr-1.0.jar"));
    assertEquals("policy-2024-finance 0.0.0", read("policy-2024-finance.jar"));
    assertEquals("policy-2024 1.0", read("policy-2024-1.0.jar"));
    assertEquals("log4j-1.2-api 2.0", read("log4j-1.2-api-2.0.jar"));
    assertEquals("rules 2024-12-01", read("rules-2024-12-01.jar"));
    assertEquals("rules 1.0-acme", read("rules-1.0-acme.jar"));
  }

  @Test
  public void anyNameThatEndsInAWordComesBackFromItsFileWithAnyUsualVersion() {
    List<String> parts = List.of("policy", "2024", "hr", "7", "v2", "2fa", "a", "3rd");
    List<String> versions =
        List.of(
            "1",
            "1.0",
            "2-SNAPSHOT",
            "1.2.3-rc-1",
            "1.0-M2",
            "1.0.0.Final",
            "1.0-20240101.123456-7",
            "1.4-3-g9fceb02",
            "3.1-jar-with-dependencies");
    Random random = new Random(12);
    for (int round = 0; round < 2000; round++) {
      StringBuilder name = new StringBuilder("acme");
      random.ints(random.nextInt(4), 0, parts.size()).forEach(i -> name.append("-" + parts.get(i)));
      name.append(random.nextBoolean() ? "-finance" : "_b");
      String version = versions.get(random.nextInt(versions.size()));
      assertEquals(name + " " + version, read(name + "-" + version + ".jar"));
    }
  }

  @Test
  public void aNameThatWasCutShortIsKeptOnlyByFilesOfTheSameFullName() {
    String stored = "policy-2024-hr-1.0.jar";
    assertTrue(PackNames.continues("policy-2024-hr-1.1.jar", "policy", stored));
    assertFalse(PackNames.continues("policy-2024-finance-1.0.jar", "policy", stored));
    assertFalse(PackNames.continues("policy-2024-hr-1.1.jar", "com.acme.declared", stored));
  }

  @Test
  public void onlyUnknownWordsAfterTheVersionMakeAVariant() {
    assertEquals(List.of("hr"), PackNames.variant("policy-1.0-hr2.jar"));
    assertEquals(List.of(), PackNames.variant("policy-1.0-beta-2-SNAPSHOT.jar"));
  }
}
