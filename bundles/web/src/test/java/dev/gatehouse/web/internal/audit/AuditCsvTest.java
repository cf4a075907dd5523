package dev.gatehouse.web.internal.audit;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.host.state.AuditLog;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class AuditCsvTest {
  private static final String START =
      "1,1970-01-01T00:00:00Z,\"n\",\"a\",\"\",\"x.y\",\"t\",\"\",\"\",";

  @Test
  public void whatASpreadsheetWouldCalculateOrConvertIsMarkedAsText() {
    for (String text :
        List.of(
            "=1+1",
            "+1",
            "-1",
            "@SUM(A1)",
            " =1",
            "＝1",
            "007",
            "1e5",
            "1-2",
            "12:30",
            "TRUE",
            "Mar1",
            "1 May")) {
      assertEquals(START + "\"'" + text + "\"\r\n", rows(text));
    }
    Map.of("a;=1", "a;'=1", "a\n\"=1", "a\n'\"\"=1", "\t=1", "\t'=1")
        .forEach((text, cell) -> assertEquals(START + "\"" + cell + "\"\r\n", rows(text)));
  }

  @Test
  public void otherTextIsOnlyQuoted() {
    for (String text : List.of("王芳", "a-b, c; d", "3f2a9c1e-0000", "mary", "")) {
      assertEquals(START + "\"" + text + "\"\r\n", rows(text));
    }
  }

  @Test
  public void aDetailTooLongForACellGoesOnInFurtherRows() {
    String detail = "x" + "😀".repeat(32_000);
    List<String> cells =
        rows(detail)
            .lines()
            .map(row -> row.substring(START.length() + 1, row.length() - 1))
            .toList();
    assertEquals(detail, String.join("", cells));
    assertTrue(cells.stream().allMatch(cell -> cell.length() < 32_767 && cell.endsWith("😀")));
  }

  private static String rows(String detail) {
    return AuditCsv.rows(
        new AuditLog.Event(1, Instant.EPOCH, "n", "a", null, "x.y", "t", null, detail, ""));
  }
}
