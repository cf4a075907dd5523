package dev.gatehouse.store.internal.offline;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Host;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.host.Settings;
import dev.gatehouse.host.state.DatabaseTools;
import dev.gatehouse.store.internal.Persistence;
import dev.gatehouse.store.internal.db.Database;
import dev.gatehouse.store.internal.db.DatabaseSettings;
import dev.gatehouse.store.internal.db.DriverFolder;
import dev.gatehouse.store.internal.db.EmbeddedFile;
import dev.gatehouse.store.internal.schema.Migrations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleSupplier;

/** Verifies and moves the embedded database, by running the real store on a copy of it. */
public final class OfflineDatabase implements DatabaseTools {
  @Override
  public void requireWholeEnd(Path file) throws IOException {
    new EmbeddedFile(file).requireWholeEnd();
  }

  @Override
  public List<String> verify(Path file, Path scratch) throws IOException {
    new EmbeddedFile(file).verifyAndCompact();
    EmbeddedFile copy = copy(file, scratch);
    startAndStop(copy, scratch);
    try (Connection connection = read(copy);
        Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT c_text FROM gh_document WHERE c_text IS NOT NULL")) {
      List<String> documents = new ArrayList<>();
      while (rows.next()) {
        documents.add(rows.getString(1));
      }
      return documents;
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public Map<String, Long> copyToServer(
      Path file, Path scratch, Settings server, Path drivers, boolean replace) throws IOException {
    EmbeddedFile copy = copy(file, scratch);
    copy.verifyAndCompact();
    startAndStop(copy, scratch);
    Map<String, Long> rows = new TreeMap<>();
    try (Connection source = read(copy);
        DriverFolder folder = new DriverFolder(drivers)) {
      // Triggers are left to the host's first start: they would announce each copied row.
      Database.SchemaWork move =
          (target, engine) -> {
            DatabaseCopy tables = new DatabaseCopy(source, target, engine.product());
            if (!replace) {
              tables.requireNoDirectory();
            }
            new Migrations(target, engine).run();
            rows.putAll(tables.run());
          };
      new Database(DatabaseSettings.of(new ScratchHost(scratch, server)), folder, move).close();
    } catch (SQLException e) {
      throw new IOException(e.getMessage(), e);
    }
    return rows;
  }

  private static EmbeddedFile copy(Path file, Path home) throws IOException {
    EmbeddedFile copy = EmbeddedFile.in(home);
    Files.createDirectories(copy.path().getParent());
    Files.copy(file, copy.path());
    return copy;
  }

  /** Migrates the copy and loads it into memory, as a host would. */
  private static void startAndStop(EmbeddedFile copy, Path home) throws IOException {
    // A store would start on a file that has lost everything, too.
    try (Connection connection = read(copy);
        Statement statement = connection.createStatement()) {
      statement.execute("SELECT c_version FROM gh_schema");
    } catch (SQLException e) {
      throw new IOException("the file does not hold Gatehouse's tables", e);
    }
    try {
      new Persistence(new ScratchHost(home, key -> null), new NoMetrics()).close();
    } catch (GatehouseException e) {
      if (e.code() == ErrorCode.CONFLICT) {
        throw e;
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  private static Connection read(EmbeddedFile file) throws SQLException {
    Properties account = new Properties();
    account.setProperty("user", "sa");
    return new org.h2.Driver().connect(file.url(), account);
  }

  private record ScratchHost(Path home, Settings settings) implements Host {
    @Override
    public Path scratch() {
      return home;
    }

    @Override
    public String nodeId() {
      return "command-line";
    }
  }

  private static final class NoMetrics implements Metrics {
    @Override
    public LongAdder counter(String name, String help, String... labels) {
      return new LongAdder();
    }

    @Override
    public DoubleAdder secondsCounter(String name, String help) {
      return new DoubleAdder();
    }

    @Override
    public void gauge(String name, String help, DoubleSupplier value, String... labels) {
      // Nobody scrapes a command.
    }

    @Override
    public String scrape() {
      return "";
    }
  }
}
