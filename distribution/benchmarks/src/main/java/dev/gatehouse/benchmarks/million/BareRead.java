package dev.gatehouse.benchmarks.million;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Reads the rows of all users with plain JDBC, keeps nothing, and prints how many there were. */
public final class BareRead {
  private static final List<String> QUERIES =
      List.of(
          "SELECT c_userid, c_groupid, c_isdefault FROM t_group_user",
          "SELECT c_userid, c_roleid FROM t_user_role",
          "SELECT c_userid, c_username, c_useralias, c_userdesc, c_isenabled, c_extended, c_userpwd"
              + " FROM t_user");

  private BareRead() {}

  public static void main(String[] args) throws SQLException {
    long rows = 0;
    try (Connection connection = DriverManager.getConnection(args[0]);
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      statement.setFetchSize(5000);
      for (String query : QUERIES) {
        try (ResultSet result = statement.executeQuery(query)) {
          int columns = result.getMetaData().getColumnCount();
          while (result.next()) {
            rows += result.getString(1) == null ? 0 : 1;
            for (int column = 2; column <= columns; column++) {
              result.getString(column);
            }
          }
        }
      }
    }
    System.out.println(rows);
  }
}
