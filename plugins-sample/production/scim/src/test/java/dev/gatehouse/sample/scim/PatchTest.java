package dev.gatehouse.sample.scim;

import static dev.gatehouse.sample.scim.ScimSamples.json;
import static dev.gatehouse.sample.scim.ScimSamples.patched;
import static dev.gatehouse.sample.scim.ScimSamples.pick;
import static dev.gatehouse.sample.scim.ScimSamples.stored;
import static dev.gatehouse.sample.scim.ScimSamples.word;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.utils.JsonUtils;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Test;

/** What operations do to a resource, and which attributes an answer shows. */
public class PatchTest {
  private final JsonObject ann =
      json(
          """
          {'userName':'ann','name':{'givenName':'Ann','familyName':'Lee'},
           'emails':[{'type':'work','value':'w','primary':true},{'type':'home','value':'h'}],
           'EXT':{'department':'R&D','manager':{'value':'m1','displayName':'Max'}}}""");

  @Test
  public void randomPatchesAgreeWithAnIndependentImplementation() throws Exception {
    Random random = new Random(1);
    int compared = 0;
    for (int i = 0; i < 1500; i++) {
      JsonObject user = ScimSamples.user(random);
      String operation = operation(random);
      ObjectNode expected = (ObjectNode) JsonUtils.getObjectReader().readTree(user.toString());
      try {
        JsonUtils.getObjectReader()
            .forType(com.unboundid.scim2.common.messages.PatchOperation.class)
            .<com.unboundid.scim2.common.messages.PatchOperation>readValue(
                json(operation).toString())
            .apply(expected);
      } catch (BadRequestException e) {
        assertEquals(operation, "noTarget", e.getScimError().getScimType());
        continue;
      }
      JsonObject wanted = JsonParser.parseString(expected.toString()).getAsJsonObject();
      wanted.remove("schemas");
      wanted.asMap().values().removeIf(ScimJson::isUnassigned);
      assertEquals(operation + " on " + user, wanted, patched(user, operation));
      compared++;
    }
    assertTrue(compared > 1200);
  }

  @Test
  public void aRetriedOperationChangesNothingMoreAndTheResultCanBeSentBack() {
    Random random = new Random(2);
    JsonObject user = ann;
    for (int i = 0; i < 2000; i++) {
      String operation = operation(random);
      user = patched(i % 20 == 0 ? ann : user, operation);
      assertEquals(operation, user, patched(user, operation));
      assertEquals(user, stored(user));
    }
  }

  @Test
  public void anyPathAndValueIsAppliedOrRefusedAsTheClientsFault() {
    Random random = new Random(3);
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      String path =
          pick(
              random,
              "name",
              "emails",
              "emails.value",
              "active",
              "emails[type eq \"fax\"].primary",
              "emails[value pr]",
              "manager",
              ScimSamples.ENTERPRISE,
              "urn:acme:2.0:User:tags[a eq 1].b",
              "urn:acme:2.0:User");
      String operation =
          "{'op':'%s','path':%s,'value':%s}"
              .formatted(
                  pick(random, "add", "replace", "remove"),
                  new JsonPrimitive(
                      random.nextBoolean() ? path : ScimSamples.damaged(path, random)),
                  pick(
                      random,
                      "null",
                      "1",
                      "'x'",
                      "true",
                      "[]",
                      "{}",
                      "[null,[1]]",
                      "{'value':{}}",
                      "[{'value':'h'}]"));
      try {
        JsonObject user = patched(ann, operation);
        assertEquals("ann", ScimJson.text(user, "userName"));
        assertNotNull(UserProfile.attributes(user));
      } catch (ScimException e) {
        assertEquals(operation, 400, e.response().status());
        refused++;
      }
    }
    assertTrue(refused > 1000 && refused < 4500);
  }

  @Test
  public void aResourceGetsTheSchemasSpellingAndKeepsOtherExtensionsAsSent() {
    String custom = "'urn:acme:badge':{'Floor':1.50,'tags':['a','a',null],'deep':{'x':[{'y':1}]}}";
    assertEquals(
        json("{'userName':'a','active':true,'password':'p','emails':[{'primary':true,'value':'e'}],'EXT':{'department':'d'},"
                + custom
                + "}")
            .toString(),
        stored(
                json(
                    "{'UserName':'a','Active':'True','urn:ietf:params:scim:schemas:core:2.0:User:PASSWORD':'p','id':'mine','groups':[{'value':'g'}],"
                        + "'adreses':[1],'title':null,'roles':[],'emails':[{'Primary':true,'type':null,'value':'e'}],'EXT:Department':'d',"
                        + custom
                        + "}"))
            .toString());
    assertEquals(
        json("{}"), patched(json("{" + custom + "}"), "{'op':'remove','path':'urn:acme:badge'}"));
  }

  @Test
  public void entraDeactivatesWithAddAndATextInCapitals() {
    assertPatched("active", "false", "{'op':'Add','path':'active','value':'False'}");
  }

  @Test
  public void entraSetsFilteredPathsThatMatchNothing() {
    assertPatched(
        "addresses",
        "[{'type':'work','locality':'Oslo','country':'NO'}]",
        "{'op':'Replace','path':'addresses[type eq `work`].locality','value':'Oslo'},"
            + "{'op':'Add','path':'addresses[type eq `work`].country','value':'NO'}");
    assertPatched(
        "roles",
        "[{'primary':true,'value':'r'}]",
        "{'op':'Add','path':'roles[primary eq `True`].value','value':'r'}");
    assertEquals(ann, patched(ann, "{'op':'Remove','path':'emails[type eq `fax`].value'}"));
  }

  @Test
  public void entraSendsTheManagerAsABareIdOrInAList() {
    String replaced = "{'department':'R&D','manager':{'value':'m2'}}";
    assertPatched("EXT", replaced, "{'op':'Add','path':'EXT:manager','value':'m2'}");
    assertPatched(
        "EXT", replaced, "{'op':'Add','path':'manager','value':[{'$ref':null,'value':'m2'}]}");
    assertPatched(
        "EXT", "{'department':'R&D'}", "{'op':'Replace','path':'EXT:manager','value':''}");
  }

  @Test
  public void aValueWithoutAPathMayNameSubAttributes() {
    assertPatched(
        "name",
        "{'givenName':'Anne','familyName':'Lee'}",
        "{'op':'replace','value':{'id':'x','name.givenName':'Anne'}}");
    assertPatched(
        "name", "{'familyName':'Lee'}", "{'op':'replace','value':{'name':{'givenName':null}}}");
  }

  @Test
  public void removingAListOfValuesKeepsTheOthers() {
    assertPatched(
        "emails",
        "[{'type':'home','value':'h'}]",
        "{'op':'remove','path':'emails','value':[{'value':'W'}]}");
    assertEquals(ann, patched(ann, "{'op':'remove','path':'emails','value':[]}"));
  }

  @Test
  public void aNewPrimaryValueTakesOver() {
    String operation = "{'op':'replace','path':'emails[type eq `home`].primary','value':true}";
    assertPatched(
        "emails",
        "[{'type':'work','value':'w','primary':false},{'type':'home','value':'h','primary':true}]",
        operation);
    assertEquals("h", UserProfile.attributes(patched(ann, operation)).get("email"));
  }

  @Test
  public void eachFaultHasItsScimType() {
    String many =
        IntStream.rangeClosed(0, Patcher.MAX_VALUES)
            .mapToObj(i -> "{'value':'" + i + "'}")
            .collect(Collectors.joining(","));
    Map.of(
            "invalidSyntax",
                List.of(
                    "",
                    "1",
                    "{'op':'move','path':'title'}",
                    "{'op':'add','value':" + "[".repeat(40) + "]".repeat(40) + "}"),
            "noTarget",
                List.of(
                    "{'op':'remove'}",
                    "{'op':'replace','path':'emails[value co `z`].type','value':'x'}",
                    "{'op':'replace','path':'emails[type eq `fax`]','value':{'value':'x'}}"),
            "invalidPath",
                List.of(
                    "{'op':'remove','path':'shoeSize'}",
                    "{'op':'remove','path':'emails[type'}",
                    "{'op':'remove','path':'name[givenName pr]'}"),
            "mutability",
                List.of(
                    "{'op':'remove','path':'userName'}",
                    "{'op':'add','path':'id','value':'x'}",
                    "{'op':'remove','path':'groups'}"),
            "invalidValue",
                List.of(
                    "{'op':'add','path':'title'}",
                    "{'op':'add','path':'active','value':'no'}",
                    "{'op':'add','path':'title','value':1}",
                    "{'op':'add','path':'emails','value':'x'}",
                    "{'op':'add','path':'emails.primary','value':true}",
                    "{'op':'add','path':'ims','value':[" + many + "]}"))
        .forEach(
            (type, operations) ->
                operations.forEach(
                    each ->
                        assertEquals(
                            each,
                            type,
                            assertThrows(each, ScimException.class, () -> patched(ann, each))
                                .scimType())));
  }

  @Test
  public void anAnswerShowsTheChosenAttributesAndAlwaysTheId() {
    ann.addProperty("id", "a1");
    assertEquals(
        json(
            "{'id':'a1','name':{'givenName':'Ann'},'emails':[{'value':'w'},{'value':'h'}],'EXT':{'manager':{'value':'m1'}}}"),
        new Projection(
                ResourceType.USER,
                "NAME.givenName, emails.value,nothing," + ScimSamples.ENTERPRISE + ":manager.value",
                null)
            .of(ann));
    assertEquals(
        json("{'id':'a1','userName':'ann','name':{'familyName':'Lee'}}"),
        new Projection(
                ResourceType.USER, null, "id,emails,name.givenName," + ScimSamples.ENTERPRISE)
            .of(ann));
  }

  private void assertPatched(String attribute, String value, String operations) {
    JsonObject expected = ann.deepCopy();
    json("{'" + attribute + "':" + value + "}").asMap().forEach(expected::add);
    assertEquals(expected, patched(ann, operations));
  }

  private static String operation(Random random) {
    String sets = pick(random, "add", "replace");
    String simple =
        pick(random, "title", "nickName", "name.givenName", "name.middleName", "EXT:department");
    String chosen = "emails[type eq `" + pick(random, "work", "home") + "`]";
    return pick(
            random,
            "{'op':'" + sets + "','path':'" + simple + "','value':'%s'}",
            "{'op':'" + sets + "','path':'name','value':{'familyName':'%s'}}",
            "{'op':'" + sets + "','value':{'title':'%s','EXT':{'division':'x'}}}",
            "{'op':'" + sets + "','path':'emails','value':[{'type':'other','value':'%s'}]}",
            "{'op':'replace','path':'" + chosen + ".value','value':'%s'}",
            "{'op':'remove','path':'"
                + pick(random, simple, "name", "emails", chosen, chosen + ".value")
                + "'}")
        .formatted(word(random));
  }
}
