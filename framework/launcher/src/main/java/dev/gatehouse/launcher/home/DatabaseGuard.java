package dev.gatehouse.launcher.home;

import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import java.io.IOException;
import java.nio.file.Files;
import org.slf4j.LoggerFactory;

/** Keeps commands, and the start after a restore, from taking one database for another. */
public final class DatabaseGuard {
  private static final String OR_START =
      " Or start the host, and run the command while it is running. Nothing was changed";

  private DatabaseGuard() {}

  /** Refuses unless this process's settings lead to the database that the stopped host used. */
  public static void requireHostsDatabase(Home home) throws IOException {
    DatabaseName named = DatabaseName.of(home.settings());
    LastStart last = LastStart.read(home);
    if (last != null && !last.database().equals(named)) {
      boolean alike = last.database().address().equals(named.address());
      throw new CommandFailure(
          Exit.REFUSED,
          ("The host in " + home.root() + " last used " + last.database())
              + (", but the settings and variables here name "
                  + (alike ? "it with another user or other options" : named))
              + ". Give this command the host's GATEHOUSE_DB_* variables."
              + OR_START);
    }
    if (named.embedded() && !Files.exists(home.embeddedDatabase())) {
      throw new CommandFailure(
          Exit.REFUSED,
          (home.root() + " has no embedded database, and db.url is not set.")
              + " If the host has its database from GATEHOUSE_DB_* variables, give this command"
              + " the same."
              + OR_START);
    }
    if (last == null) {
      requireNoDoubt(home, named);
    }
  }

  /** For a home that only 1.0.0 has used: it does not say whether its host had the variable. */
  public static void requireNoDoubt(Home home, DatabaseName named) {
    if (!named.embedded()
        && System.getenv(DatabaseName.VARIABLE) != null
        && Files.exists(home.embeddedDatabase())) {
      throw new CommandFailure(
          Exit.REFUSED,
          (DatabaseName.VARIABLE + " names " + named + ", but there is also ")
              + (home.embeddedDatabase() + ". Unset the variable if the host uses that file;")
              + " move the file away if it does not."
              + OR_START);
    }
  }

  /** Refuses a start that would ignore what has just been restored. */
  public static void beforeStart(Home home) throws IOException {
    LastStart last = LastStart.read(home);
    DatabaseName named = DatabaseName.of(home.settings());
    if (last == null || last.database().equals(named)) {
      return;
    }
    if (last.restored() && Files.exists(home.embeddedDatabase())) {
      throw new CommandFailure(
          Exit.FAILED,
          ("A backup was restored to " + home.embeddedDatabase() + ", but db.url names " + named)
              + ". Run 'gatehouse move-database' to put the backup there, or unset db.url."
              + " To use that database as it is, move the file away");
    }
    if (!last.database().address().equals(named.address())) {
      LoggerFactory.getLogger(DatabaseGuard.class)
          .warn(
              "This home last used {}, and now uses {}. No data is carried over{}",
              last.database(),
              named,
              last.database().embedded() ? ": 'gatehouse move-database' does that" : "");
    }
  }

  /** Notes what the host runs with. It is written only if it changed, as the disk may be full. */
  public static void afterStart(Home home) throws IOException {
    LastStart now = LastStart.ofThisProcess(home);
    if (!now.equals(LastStart.read(home))) {
      now.write(home);
    }
  }
}
