package dev.gatehouse.host.home;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotEquals;

import java.util.List;
import java.util.Map;
import org.junit.Test;

public class DatabaseNameTest {
  private static final String URL = "jdbc:postgresql://127.0.0.1:5432/gatehouse";

  @Test
  public void noPasswordInAUrlIsKept() {
    for (String url :
        List.of(
            URL + "?user=me&password=hunter2",
            "jdbc:mysql://me:hunter2@127.0.0.1/gatehouse",
            "jdbc:mysql://(host=127.0.0.1,password=hunter2)/gatehouse",
            "jdbc:oracle:thin:me/hunter2@127.0.0.1:1521/service",
            "jdbc:db2://127.0.0.1:50000/db:password=hunter2;",
            "hunter2")) {
      assertFalse(url, name(url, "me").embedded());
      assertFalse(url, name(url, "me").address().contains("hunter2"));
    }
    assertEquals(URL, name(URL + "?password=hunter2", "me").address());
  }

  @Test
  public void anotherSchemaOrUserIsAnotherDatabaseButAnotherPasswordIsNot() {
    assertNotEquals(name(URL, "me"), name(URL + "?currentSchema=test", "me"));
    assertNotEquals(name(URL, "me"), name(URL, "you"));
    assertEquals(
        name(URL + "?password=old&ssl=true", "me"), name(URL + "?password=new&ssl=true", "me"));
    assertEquals(DatabaseName.EMBEDDED, name(" ", "me"));
  }

  private static DatabaseName name(String url, String user) {
    return DatabaseName.of(Map.of("db.url", url, "db.user", user)::get);
  }
}
