package dev.gatehouse.client;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import com.google.gson.reflect.TypeToken;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.directory.EffectiveRole;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.Test;

public class AnswersTest {
  private static final String GRANT =
      """
      {"to": "EVERYONE", "permission": "READ", "descend": false,
       "inherited": true, "resourceId": "a", "resourcePath": "/A"}""";

  @Test
  public void exactlyTheNullableComponentsAreOptional() {
    Answers.OPTIONAL.forEach(
        (record, optional) ->
            assertEquals(
                record.getName(),
                Stream.of(record.getRecordComponents())
                    .filter(each -> each.getAnnotatedType().isAnnotationPresent(Nullable.class))
                    .map(RecordComponent::getName)
                    .collect(Collectors.toSet()),
                optional));
  }

  @Test
  public void aFlatRowBecomesAGrantWithItsOrigin() {
    assertEquals(
        new GrantInForce(Grant.toEveryone(Permission.READ), null, true, "a", "/A"),
        Answers.read(GRANT, TypeToken.get(GrantInForce.class)));
  }

  @Test
  public void aMissingMistypedOrUnknownValueIsNamedAndNeverDefaulted() {
    Map.of(
            "descend", GRANT.replace("\"descend\"", "\"other\""),
            "inherited", GRANT.replace("true", "\"true\""),
            "resourceId", GRANT.replace("\"a\"", "7"),
            "resourcePath", GRANT.replace("\"/A\"", "null"),
            "permission", GRANT.replace("READ", "OWN"))
        .forEach(
            (member, json) ->
                assertEquals(
                    "has no readable '" + member + "'",
                    refusal(json, TypeToken.get(GrantInForce.class))));
  }

  @Test
  public void itemsOfListsAreCheckedToo() {
    for (String item : List.of("null", "true", "\"yes\"", "[]", "{}", "{\"allowed\": true}")) {
      refusal("{\"items\": [" + item + "], \"total\": 1}", Answers.pageOf(Verdict.class));
    }
    assertEquals(
        "has no readable 'groupChains'",
        refusal(
            """
            {"role": {"id": "a", "name": "a", "functionIds": []}, "direct": true,
             "groupChains": [["a", null]]}""",
            TypeToken.get(EffectiveRole.class)));
  }

  @Test
  public void aValueThatCannotBeReadIsNotQuoted() {
    assertEquals(
        "has a value that cannot be read",
        refusal(
            "{\"ticket\": \"a\", \"userId\": \"b\", \"expires\": \"secret\"}",
            TypeToken.get(Ticket.class)));
  }

  private static String refusal(String json, TypeToken<?> type) {
    return assertThrows(json, Answers.Mismatch.class, () -> Answers.read(json, type)).getMessage();
  }
}
