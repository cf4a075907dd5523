package dev.gatehouse.benchmarks.rig;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.IntFunction;

/** Plain JDBC on the embedded database of a stopped host. */
public final class Tables {
  private Tables() {}

  public static Connection open(Path home) throws SQLException {
    return DriverManager.getConnection("jdbc:h2:" + home.resolve("data/gatehouse"), "sa", "");
  }

  static void fill(Path home, Population population) throws SQLException {
    try (Connection database = open(home)) {
      database.setAutoCommit(false);
      fillDirectory(database, population);
      fillCatalog(database, population);
      // The next start takes these rows as the audit log's starting point, and not as changes.
      try (Statement statement = database.createStatement()) {
        statement.execute("DELETE FROM gh_baseline");
      }
      database.commit();
    }
  }

  private static void fillDirectory(Connection database, Population population)
      throws SQLException {
    insert(
        database,
        "t_role (c_roleid, c_rolename, c_groupid) VALUES (?1, ?1, 'DEPARTMENT')",
        population.roles(),
        i -> List.of(Population.role(i)));
    insert(
        database,
        "t_group (c_groupid, c_groupname, c_pgroupid) VALUES (?1, ?1, ?2)",
        population.groups(),
        i ->
            List.of(
                Population.group(i),
                population.deep() && i % Population.DEPTH > 0
                    ? Population.group(i - 1)
                    : "DEPARTMENT"));
    insert(
        database,
        "t_user (c_userid, c_username, c_isenabled) VALUES (?1, ?1, '1')",
        population.users(),
        i -> List.of(Population.user(i)));
    insert(
        database,
        "t_group_user (c_id, c_userid, c_groupid, c_isdefault) VALUES (?1, ?1, ?2, 1)",
        population.users(),
        i -> List.of(Population.user(i), Population.group(population.groupOf(i))));
    if (population.deep()) {
      insert(
          database,
          "t_group_role (c_id, c_groupid, c_roleid, c_isdescend) VALUES (?1, ?1, ?2, 1)",
          population.groups(),
          i -> List.of(Population.group(i), Population.role(i)));
    } else {
      insert(
          database,
          "t_user_role (c_userid, c_roleid) VALUES (?, ?)",
          population.users(),
          i -> List.of(Population.user(i), Population.role(population.roleOf(i))));
    }
  }

  private static void fillCatalog(Connection database, Population population) throws SQLException {
    int size = population.deep() ? Population.FOLDER_SIZE : 1;
    insert(
        database,
        "gh_resource (c_id, c_name, c_parentid, c_type, c_inherits)"
            + " VALUES (?1, ?1, ?2, 'RESOURCE', 1)",
        population.folders() * size,
        i ->
            List.of(
                Population.resource(i / size, i % size),
                i % size == 0
                    ? "ROOT"
                    : Population.resource(i / size, Population.parentNode(i % size))));
    insert(
        database,
        "gh_grant (c_resourceid, c_position, c_granteeid, c_grantee, c_permission, c_isdescend)"
            + " VALUES (?, ?, ?, 'ROLE', 'READ', 0)",
        population.roles(),
        i -> List.of(Population.folderOf(i), Integer.toString(i % 10), Population.role(i)));
  }

  /** Inserts rows, given the statement from its table on. */
  public static void insert(
      Connection database, String into, int count, IntFunction<List<String>> row)
      throws SQLException {
    try (PreparedStatement statement = database.prepareStatement("INSERT INTO " + into)) {
      for (int i = 0; i < count; i++) {
        List<String> values = row.apply(i);
        for (int column = 0; column < values.size(); column++) {
          statement.setString(column + 1, values.get(column));
        }
        statement.addBatch();
        if (i % 1000 == 999 || i == count - 1) {
          statement.executeBatch();
          database.commit();
        }
      }
    }
  }
}
