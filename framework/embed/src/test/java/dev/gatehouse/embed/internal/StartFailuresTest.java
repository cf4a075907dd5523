package dev.gatehouse.embed.internal;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.Test;

public class StartFailuresTest {
  @Test
  public void prefersTheMessageWrittenForUsersToItsWrappersAndCauses() {
    Exception refusal =
        new GatehouseException(
            ErrorCode.INVALID, "Mend db.url,\nplease", null, new IOException("inner"));
    assertEquals("Mend db.url, please", reason(new IllegalStateException(refusal)));
  }

  @Test
  public void otherwiseNamesTheInnermostCause() {
    assertEquals(
        "java.lang.Error: inner", reason(new IllegalStateException("outer", new Error("inner"))));
  }

  private static String reason(Exception failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return StartFailures.reason(trace.toString());
  }
}
