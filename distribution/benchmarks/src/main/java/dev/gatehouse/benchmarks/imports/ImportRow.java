package dev.gatehouse.benchmarks.imports;

import dev.gatehouse.benchmarks.report.BenchmarkResult;
import dev.gatehouse.benchmarks.report.Series;
import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.ChildProcess;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Rig;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import dev.gatehouse.benchmarks.rig.Tables;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.streaming.SXSSFWorkbook;

/**
 * One workbook into equal databases. Each import has a new JVM, as it is rare enough to run cold.
 */
public final class ImportRow {
  private static final int ROUNDS = 3;
  private static final Population WANTED = Population.FLAT;
  private static final Population BEFORE = new Population(0, WANTED.roles(), false);
  private static final String HEADER =
      "User ID,User Name,User Alias,Password,User Description,Enabled,Group IDs,Role IDs";

  private final Rig rig;

  public ImportRow(Rig rig) {
    this.rig = rig;
  }

  public List<BenchmarkResult> run() throws Exception {
    Series ours = new Series("Gatehouse", "ms");
    Series bare = new Series("bare POI and JDBC", "ms");
    Path file = rig.newFolder().resolve("users.xlsx");
    write(file);
    for (int round = 0; round < ROUNDS; round++) {
      Path home = rig.home(BEFORE);
      try (RunningGatehouse host = rig.start(home)) {
        Api api = host.asAdmin();
        long start = System.nanoTime();
        api.send("POST", "/imports", Files.readAllBytes(file));
        ours.add(Rig.millisSince(start));
      }
      verify(home);
      home = rig.home(BEFORE);
      try (ChildProcess process = rig.java(BareImport.class, file.toString(), home.toString())) {
        bare.add(Double.parseDouble(process.result()));
      }
      verify(home);
    }
    return List.of(BenchmarkResult.atMost(1.3, "Import of 100,000 users", ours, bare));
  }

  private static List<String> cells(int user) {
    return List.of(
        Population.user(user),
        "login" + user,
        "Employee " + user,
        "",
        "Desk " + user % 500,
        "1",
        Population.group(WANTED.groupOf(user)),
        Population.role(WANTED.roleOf(user)));
  }

  private static void write(Path file) throws IOException {
    // With shared strings, as Excel saves it.
    try (SXSSFWorkbook workbook = new SXSSFWorkbook(null, 100, false, true);
        OutputStream out = Files.newOutputStream(file)) {
      Sheet sheet = workbook.createSheet("Users");
      for (int number = 0; number <= WANTED.users(); number++) {
        Row row = sheet.createRow(number);
        List<String> cells = number == 0 ? List.of(HEADER.split(",")) : cells(number - 1);
        for (int column = 0; column < cells.size(); column++) {
          if (!cells.get(column).isEmpty()) {
            row.createCell(column).setCellValue(cells.get(column));
          }
        }
      }
      workbook.write(out);
    }
  }

  private static void verify(Path home) throws SQLException {
    Set<List<String>> missing =
        IntStream.range(0, WANTED.users())
            .mapToObj(ImportRow::cells)
            .collect(Collectors.toCollection(HashSet::new));
    try (Connection database = Tables.open(home);
        Statement statement = database.createStatement();
        ResultSet rows =
            statement.executeQuery(
                """
                SELECT u.c_userid, c_username, c_useralias, COALESCE(c_userpwd, ''), c_userdesc,
                  c_isenabled, c_groupid, c_roleid
                FROM t_user u JOIN t_group_user g ON g.c_userid = u.c_userid
                  JOIN t_user_role r ON r.c_userid = u.c_userid
                WHERE u.c_userid <> 'admin'
                """)) {
      while (rows.next()) {
        List<String> cells = new ArrayList<>();
        for (int column = 1; column <= 8; column++) {
          cells.add(rows.getString(column));
        }
        if (!missing.remove(cells)) {
          throw new IllegalStateException("The import into " + home + " stored " + cells);
        }
      }
    }
    if (!missing.isEmpty()) {
      throw new IllegalStateException(
          "The import into " + home + " lost " + missing.size() + " users");
    }
  }
}
