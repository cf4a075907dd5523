package dev.gatehouse.web.internal.server;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.Attributes;
import dev.gatehouse.api.directory.UserPatch;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.Test;

/** Attributes as JSON: in a user's extended text, where Jackson is the judge, and in requests. */
public class AttributesTest {
  private static final String STORED =
      """
      { "email" : "a\\u0040b\\n\\"", "tags":["x", 2], "level":1.50e+3, "vip":true, "none":null,
        "app":{"id":12345678901234567890,"a":[[]]}, "mixed":["x",{}], "empty":[], "名":"😀" }""";
  private static final Attributes SET = Attributes.NONE.with("title", "CFO");

  private final ObjectMapper jackson =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  @Test
  public void plainValuesAndListsOfThemAreAttributes() {
    Attributes read = Attributes.in(STORED);
    assertEquals(
        Map.of(
            "email",
            "a@b\n\"",
            "tags",
            List.of("x", "2"),
            "level",
            "1.50e+3",
            "vip",
            "true",
            "empty",
            List.of(),
            "名",
            "😀"),
        read.asMap());
    assertEquals("x", read.first("tags"));
    assertEquals(List.of("true"), read.all("vip"));
    assertNull(read.first("empty"));
    assertEquals(List.of(), read.all("Email"));
    assertEquals("2", Attributes.in("\uFEFF{\"a\":\"1\",\"a\":\"2\"}").first("a"));
  }

  @Test
  public void aChangeLeavesOtherMembersAsTheyWereWritten() {
    assertEquals(
        "{\"n\" : 1.10,\"title\":\"CFO\",\"app\":{\"id\": 1e400}}",
        SET.without("gone")
            .mergeInto(
                "{\"n\" : 1.10, \"title\":1, \"gone\":1, \"gone\":2, \"app\":{\"id\": 1e400}}"));
    assertSame(STORED, Attributes.in(STORED).without("absent").mergeInto(STORED));
    assertEquals("{\"title\":\"CFO\"}", SET.mergeInto(" "));
    assertNull(SET.without("title").mergeInto(SET.mergeInto(null)));
  }

  @Test
  public void textThatIsNoObjectGivesNoneAndIsNeverOverwritten() {
    for (String text :
        List.of(
            "room 12",
            "[1]",
            "null",
            "\"a\"",
            "{a:1}",
            "{} x",
            "{\"a\":1,}",
            "{\"a\":" + "[".repeat(100_000))) {
      assertEquals(Attributes.NONE, Attributes.in(text));
      assertEquals(
          ErrorCode.CONFLICT,
          assertThrows(GatehouseException.class, () -> SET.mergeInto(text)).code());
      assertSame(text, Attributes.NONE.without("title").mergeInto(text));
    }
  }

  @Test
  public void damagedTextIsAnObjectExactlyIfJacksonSaysSo() throws JsonProcessingException {
    Random random = new Random(4);
    String alphabet = "{}[]\",:\\/0-+.eutn \t\0";
    int objects = 0;
    for (int i = 0; i < 20_000; i++) {
      StringBuilder damaged = new StringBuilder(STORED);
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        int at = random.nextInt(damaged.length());
        String letter =
            random.nextInt(4) == 0 ? "" : "" + alphabet.charAt(random.nextInt(alphabet.length()));
        damaged.replace(at, at + random.nextInt(2), letter);
      }
      String text = damaged.toString();
      if (parsed(text) instanceof ObjectNode object) {
        objects++;
        assertEquals(
            text,
            object.path("email").textValue(),
            object.path("email").isTextual() ? Attributes.in(text).first("email") : null);
        assertEquals(text, object.put("title", "CFO"), jackson.readTree(SET.mergeInto(text)));
      } else {
        assertThrows(text, GatehouseException.class, () -> SET.mergeInto(text));
      }
    }
    assertTrue("objects: " + objects, objects > 2000 && objects < 18_000);
  }

  @Test
  public void anyTextIsWrittenAsStorableJson() throws JsonProcessingException {
    Random random = new Random(5);
    String alphabet = "a\"\\/\n\0\u007f\u2028门😀";
    for (int i = 0; i < 2000; i++) {
      StringBuilder value = new StringBuilder();
      random
          .ints(random.nextInt(6), 0, alphabet.length())
          .forEach(at -> value.append(alphabet.charAt(at)));
      Attributes one = Attributes.NONE.with("a\"b", List.of(value.toString()));
      String stored =
          new String(one.mergeInto(null).getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8);
      assertEquals(value.toString(), jackson.readTree(stored).path("a\"b").path(0).textValue());
      assertEquals(one, Attributes.in(stored));
    }
  }

  @Test
  public void aRequestTakesTextsListsAndNullAndNamesAnyOtherValue() {
    assertEquals(
        SET.with("tags", List.of("a")).without("phone"),
        request("{'title':'CFO','tags':['a'],'phone':null}"));
    assertNull(request("null"));
    Map.of(
            "{'a':1}",
            "attributes.a",
            "{'a':{}}",
            "attributes.a",
            "{'a':['x',null]}",
            "attributes.a",
            "{'':'x'}",
            "attributes",
            "{'a\\n':'x'}",
            "attributes",
            "[]",
            "attributes",
            "'x'",
            "attributes",
            "{'a':'\\u0000'}",
            "attributes.a")
        .forEach(
            (given, field) -> {
              GatehouseException refusal =
                  assertThrows(given, GatehouseException.class, () -> request(given));
              assertEquals(
                  given, ErrorCode.INVALID + " " + field, refusal.code() + " " + refusal.field());
            });
  }

  private static Attributes request(String attributes) {
    String body = ("{'attributes':" + attributes + "}").replace('\'', '"');
    return new Json().read(body.getBytes(StandardCharsets.UTF_8), UserPatch.class).attributes();
  }

  private JsonNode parsed(String text) {
    try {
      return jackson.readTree(text);
    } catch (JsonProcessingException e) {
      return jackson.missingNode();
    }
  }
}
