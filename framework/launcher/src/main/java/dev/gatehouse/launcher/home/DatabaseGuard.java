package dev.gatehouse.launcher.home;

import dev.gatehouse.host.home.DatabaseName;
import dev.gatehouse.host.home.LastStart;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.Exit;
import java.io.IOException;
import java.nio.file.Files;

/** Keeps commands from taking one database for another. */
public final class DatabaseGuard {
  private static final String OR_START =
      " Or start the host, and run the command while it is running. Nothing was changed";

  private DatabaseGuard() {}

  /** Refuses unless this process's settings lead to the database that the stopped host used. */
  public static void requireHostsDatabase(Home home) throws IOException {
    DatabaseName named = DatabaseName.of(home.settings());
    LastStart last = LastStart.read(home.root());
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
}
