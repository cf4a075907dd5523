package dev.gatehouse.it;

import static org.junit.Assume.assumeTrue;

/** Keeps suites that take a minute or more out of a plain build. CI runs them. */
public final class SlowSuite {
  private SlowSuite() {}

  public static void assumeWanted() {
    assumeTrue(
        "Skipped: this suite is slow, and runs with GATEHOUSE_TEST_SLOW=true",
        Boolean.parseBoolean(System.getenv("GATEHOUSE_TEST_SLOW")));
  }
}
