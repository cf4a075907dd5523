package dev.gatehouse.web.internal.server;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Grantee;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.web.internal.route.DetailedRefusal;
import dev.gatehouse.web.internal.route.Problem;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.Test;

public class JsonTest {
  record Order(
      String name,
      Boolean enabled,
      @Nullable List<Grant> grants,
      @Nullable Integer size,
      @Nullable Instant until) {}

  record Details(List<String> errors) {}

  private static final String GOOD =
      "{\"name\":\"财务😀\",\"enabled\":true,\"grants\":[{\"to\":\"EVERYONE\",\"permission\":\"READ\"}],\"size\":3,\"until\":\"2030-01-01T08:00:00+08:00\"}";

  private final Json json = new Json();

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private String refusal(String body) {
    return assertThrows(
            GatehouseException.class, () -> json.read(bytes(body.replace('\'', '"')), Order.class))
        .getMessage();
  }

  @Test
  public void optionalFieldsMayBeLeftOutAndAByteOrderMarkIsSkipped() {
    assertEquals(
        new Order(
            "财务😀",
            true,
            List.of(new Grant(Grantee.EVERYONE, null, Permission.READ, false)),
            3,
            Instant.parse("2030-01-01T00:00:00Z")),
        json.read(bytes("\uFEFF" + GOOD), Order.class));
  }

  @Test
  public void refusalsNameTheField() {
    String start = "{'name':'a','enabled':true,";
    assertEquals("name is required", refusal("{'enabled':true}"));
    assertEquals("enabled is required", refusal("{'name':'a','enabled':null}"));
    assertEquals("name must be a string", refusal("{'name':7,'enabled':true}"));
    assertEquals("enabled must be true or false", refusal("{'name':'a','enabled':'yes'}"));
    assertEquals("grants must be one JSON array", refusal(start + "'grants':3}"));
    assertEquals("grants[0] is required", refusal(start + "'grants':[null]}"));
    assertEquals("grants[0].permission is required", refusal(start + "'grants':[{'to':'USER'}]}"));
    assertEquals(
        "grants[0].to must be one of USER, ROLE, GROUP, EVERYONE",
        refusal(start + "'grants':[{'to':'ALL'}]}"));
    assertEquals("size is out of range", refusal(start + "'size':99999999999}"));
    assertEquals(
        "until must be a time such as 2030-01-31T09:00:00Z", refusal(start + "'until':'soon'}"));
    assertEquals(
        "sise is not a known field; the fields are enabled, grants, name, size, until",
        refusal(start + "'sise':1}"));
    assertEquals("body must be one JSON object", refusal("[]"));
    assertEquals("body is missing: this route takes JSON", refusal("null"));
    assertTrue(refusal(start + "'name':'b'}").contains("each field given once"));
    assertTrue(refusal("{'name':'a\\u0000','enabled':true}").startsWith("name holds a NUL"));
    assertTrue(refusal("{'name':'a\\ud800','enabled':true}").startsWith("name holds a NUL"));
    assertTrue(refusal("{'x':" + "[".repeat(5000)).contains("nested deeper"));
  }

  @Test
  public void aRefusalNeverRepeatsAValue() {
    assertFalse(refusal("{'name':hunter2}").contains("hunter2"));
  }

  @Test
  public void aListRefusesNullItems() {
    assertEquals(
        "[1]",
        assertThrows(
                GatehouseException.class, () -> json.readList(bytes("[\"a\",null]"), String.class))
            .field());
  }

  @Test
  public void damagedBodiesAreEitherReadWholeOrRefused() {
    Random random = new Random(17);
    byte[] alphabet = bytes("{}[]\",:\\0-etn \u00e9\0");
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      byte[] body = bytes(GOOD);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        body[random.nextInt(body.length)] = alphabet[random.nextInt(alphabet.length)];
      }
      try {
        assertNotNull(json.read(body, Order.class).name());
      } catch (GatehouseException e) {
        assertEquals(ErrorCode.INVALID, e.code());
        assertNotNull(e.field());
        refused++;
      }
    }
    assertTrue(refused > 4000);
  }

  @Test
  public void aRejectionsMembersStandBesideTheProblemsOwn() {
    for (Object members : List.of(new Details(List.of("e")), Map.of("errors", List.of("e")))) {
      Map<?, ?> written =
          json.read(
              json.write(Problem.of(new DetailedRefusal(ErrorCode.DATA_REJECTED, "No", members))),
              Map.class);
      assertEquals(Set.of("type", "title", "status", "code", "detail", "errors"), written.keySet());
      assertEquals(List.of("e"), written.get("errors"));
    }
  }
}
