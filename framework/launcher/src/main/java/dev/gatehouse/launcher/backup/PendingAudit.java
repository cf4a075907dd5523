package dev.gatehouse.launcher.backup;

import dev.gatehouse.launcher.home.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;

/** Leaves an audit event in the home, which the host stores in its database when it next starts. */
final class PendingAudit {
  private PendingAudit() {}

  static void add(Home home, String action, String what) throws IOException {
    String detail = what + ", at " + Instant.now() + " by " + System.getProperty("user.name");
    Files.writeString(
        home.data().resolve("pending-audit"),
        action + " " + detail.replaceAll("\\R", " ") + "\n",
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND,
        StandardOpenOption.SYNC);
  }
}
