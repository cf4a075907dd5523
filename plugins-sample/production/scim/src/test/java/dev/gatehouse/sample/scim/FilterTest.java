package dev.gatehouse.sample.scim;

import static dev.gatehouse.sample.scim.ScimSamples.json;
import static dev.gatehouse.sample.scim.ScimSamples.pick;
import static dev.gatehouse.sample.scim.ScimSamples.word;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.gson.JsonObject;
import com.unboundid.scim2.common.utils.FilterEvaluator;
import com.unboundid.scim2.common.utils.JsonUtils;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

/** Filters, held to the UnboundID SCIM SDK where they are standard. */
public class FilterTest {
  private final JsonObject ann =
      json(
          """
          {'id':'a1','externalId':'Ext','userName':'Straße','active':true,'nickName':'',
           'emails':[{'type':'work','value':'ann@corp.example'},{'type':'home','value':'ann@home.example'}],
           'EXT':{'manager':{'value':'m1'}},'urn:acme:2.0:User':{'floor':12,'remote':true},
           'meta':{'created':'2026-01-01T12:00:00Z'}}""");

  @Test
  public void randomFiltersAgreeWithAnIndependentImplementation() throws Exception {
    Random random = new Random(1);
    int matched = 0;
    for (int i = 0; i < 1500; i++) {
      String text = filter(random, 3);
      JsonObject user = ScimSamples.user(random);
      boolean expected =
          FilterEvaluator.evaluate(
              com.unboundid.scim2.common.filters.Filter.fromString(text),
              (ObjectNode) JsonUtils.getObjectReader().readTree(user.toString()));
      assertEquals(text + " on " + user, expected, parse(text).matches(user));
      matched += expected ? 1 : 0;
    }
    assertTrue("Both outcomes are common: " + matched, matched > 300 && matched < 1200);
  }

  @Test
  public void anIndexNeverLosesAMatch() {
    Random random = new Random(2);
    List<JsonObject> users = Stream.generate(() -> ScimSamples.user(random)).limit(20).toList();
    int narrowed = 0;
    for (int i = 0; i < 2000; i++) {
      String text = filter(random, 2);
      Filter filter = parse(text);
      Set<String> candidates =
          filter.candidates(
              (path, value) ->
                  matching(users, parse(path.replace("User.", "User:") + " eq \"" + value + "\"")));
      if (candidates != null) {
        narrowed++;
        assertTrue(text, candidates.containsAll(matching(users, filter)));
      }
    }
    assertTrue(narrowed > 100);
  }

  @Test
  public void aDamagedFilterIsReadOrRefusedAsInvalid() {
    Random random = new Random(3);
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      String text = ScimSamples.damaged(filter(random, 2), random);
      try {
        parse(text).matches(ann);
      } catch (ScimException e) {
        assertEquals(text, "invalidFilter", e.scimType());
        refused++;
      }
    }
    assertTrue(refused > 2000);
  }

  @Test
  public void theSchemaDecidesHowValuesCompare() {
    assertMatches(
        true,
        "USERNAME Eq \"STRASSE\"",
        "externalId eq \"Ext\"",
        "emails co \"@home\"",
        "title eq null",
        "urn:ietf:params:scim:schemas:core:2.0:User:userName pr",
        "urn:acme:2.0:User:floor gt 9",
        "urn:acme:2.0:User:remote eq true",
        "meta.created gt \"2026-01-01T19:00:00.1234567+08:00\"",
        "not(title pr)");
    assertMatches(
        false,
        "externalId eq \"ext\"",
        "id eq \"A1\"",
        "nickName pr",
        "password pr",
        "emails[type eq \"work\" and value co \"home\"]",
        "meta.created lt \"2026-01-01T19:00:00+08:00\"");
  }

  @Test
  public void microsoftsFormsAreRead() {
    assertMatches(
        true,
        "emails[type eq \"work\"].value eq \"ann@corp.example\"",
        "id eq \"a1\" and manager eq \"m1\"",
        "userName sw S and (emails.Value co corp.example or active eq \"False\")",
        "meta.Created gt 2015-10-10T14:38:21.8617979-07:00");
    assertMatches(false, "emails[type eq \"work\"].value eq \"ann@home.example\"");
  }

  @Test
  public void whatCannotBeAnsweredIsRefused() {
    for (String text :
        List.of(
            "",
            "userName",
            "userName eq",
            "userName is \"a\"",
            "userName eq \"a",
            "userName pr and",
            "shoeSize pr",
            "active gt true",
            "active eq \"maybe\"",
            "name eq \"a\"",
            "meta.created gt \"today\"",
            "(title pr",
            "emails[type[value pr]]",
            "userName eq \"CORP\\ann\"",
            "(".repeat(33) + "title pr" + ")".repeat(33),
            "not(".repeat(4000),
            "title pr or ".repeat(2000) + "title pr")) {
      assertEquals(
          text,
          "invalidFilter",
          assertThrows(text, ScimException.class, () -> parse(text)).scimType());
    }
    assertMatches(
        true, "(".repeat(32) + "id pr" + ")".repeat(32), "title pr or ".repeat(1000) + "id pr");
  }

  private void assertMatches(boolean expected, String... filters) {
    for (String text : filters) {
      assertEquals(text, expected, parse(text).matches(ann));
    }
  }

  private static List<String> matching(List<JsonObject> users, Filter filter) {
    return IntStream.range(0, users.size())
        .filter(i -> filter.matches(users.get(i)))
        .mapToObj(Integer::toString)
        .toList();
  }

  private static Filter parse(String text) {
    return FilterParser.filter(text, ResourceType.USER::resolve);
  }

  private static String filter(Random random, int depth) {
    String single =
        pick(random, "userName", "Title", "name.givenName", ScimSamples.ENTERPRISE + ":department");
    String compared =
        pick(random, " eq ", " eq ", " co ", " sw ", " ew ", " gt ", " le ")
            + '"'
            + word(random)
            + '"';
    return switch (random.nextInt(depth == 0 ? 6 : 12)) {
      case 0 -> pick(random, single, "emails", "name") + " pr";
      case 1 -> "active eq " + random.nextBoolean();
      case 2 -> single + " ne \"" + word(random) + '"';
      case 3 -> "emails[type eq \"work\" " + pick(random, "and", "or") + " value" + compared + "]";
      case 4, 5 -> pick(random, single, single, "emails.value") + compared;
      case 6 -> "not (" + filter(random, depth - 1) + ")";
      case 7 -> "(" + filter(random, depth - 1) + ")";
      default ->
          filter(random, depth - 1) + pick(random, " and ", " or ") + filter(random, depth - 1);
    };
  }
}
