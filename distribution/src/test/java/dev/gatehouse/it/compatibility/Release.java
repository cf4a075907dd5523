package dev.gatehouse.it.compatibility;

import static org.junit.Assume.assumeFalse;

import dev.gatehouse.it.Distribution;
import java.nio.file.Path;

/** The distribution of 1.0.0, which {@code .ci/services/release.sh} builds. */
final class Release {
  private Release() {}

  /** Skips the test if there is none. */
  static Distribution distribution() {
    String folder = System.getenv().getOrDefault("GATEHOUSE_TEST_RELEASE", "");
    assumeFalse("Skipped: GATEHOUSE_TEST_RELEASE is not set", folder.isEmpty());
    return new Distribution(Path.of(folder));
  }
}
