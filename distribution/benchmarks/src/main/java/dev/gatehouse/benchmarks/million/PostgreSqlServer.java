package dev.gatehouse.benchmarks.million;

import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A private server, started by the script that the tests use and deleted at the end. */
final class PostgreSqlServer implements AutoCloseable {
  /** Outside the checkout, which the server's own account may be unable to enter. */
  private final Path folder = Files.createTempDirectory("gatehouse-million");

  private final Rig rig;

  PostgreSqlServer(Rig rig) throws IOException, InterruptedException {
    this.rig = rig;
    script("start");
  }

  /** With the account in it. */
  String url(String database) throws IOException {
    return "jdbc:postgresql://127.0.0.1:%s/%s?user=gatehouse&password=%s"
        .formatted(firstLine("port"), database, firstLine("password"));
  }

  /** Runs statements, committing each. */
  void execute(String database, String... statements) throws IOException, SQLException {
    try (Connection connection = DriverManager.getConnection(url(database));
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  /** The server's processes that run now. */
  List<ProcessHandle> processes() throws IOException {
    ProcessHandle main =
        ProcessHandle.of(Long.parseLong(firstLine("data/postmaster.pid"))).orElseThrow();
    return Stream.concat(Stream.of(main), main.descendants()).toList();
  }

  private String firstLine(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file)).get(0);
  }

  private void script(String action) throws IOException, InterruptedException {
    String command = ".ci/services/postgresql.sh \"$0\" \"$1\" && echo done";
    new ChildProcess(
            List.of("sh", "-c", command, action, folder.toString()),
            Map.of(),
            rig.newFolder().resolve("output"))
        .result();
  }

  @Override
  public void close() throws IOException, InterruptedException {
    script("stop");
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
