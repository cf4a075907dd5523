package dev.gatehouse.sample.authzenserver;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import com.google.gson.JsonParser;
import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.Test;

/** Reading a request: its JSON, its defaults, its claims and its page. */
public class AuthzenRequestTest {
  @Test
  public void whatIsNotOneStrictObjectIsRefused() {
    for (String body :
        List.of(
            "",
            " ",
            "[]",
            "null",
            "{a:1}",
            "{} {}",
            "{'a':1,}",
            "{'a':NaN}",
            "{'a':1,'a':2}",
            "{'a':",
            "{'a':" + "[".repeat(32) + "]".repeat(32) + "}")) {
      assertEquals(body, ErrorCode.INVALID, refusal(() -> parse(body)).code());
    }
    assertEquals(1, parse("{'a':" + "[".repeat(31) + "]".repeat(31) + "}").list("a").size());
    assertEquals(
        ErrorCode.TOO_LARGE,
        refusal(() -> parse("{'a':" + Collections.nCopies(500_000, 0) + "}")).code());
  }

  @Test
  public void aDamagedBodyIsRefusedOrReadAsGsonReadsIt() {
    String whole =
        "{'subject':{'type':'user','id':'分\\u6790','properties':{'a':[1.5e3,true,null,{}]}},'context':{'b':-0}}";
    String alphabet = "{}[],:'\\-.eu0 n";
    Random random = new Random(17);
    int read = 0;
    for (int i = 0; i < 3000; i++) {
      StringBuilder body = new StringBuilder(whole);
      body.setCharAt(
          random.nextInt(whole.length()), alphabet.charAt(random.nextInt(alphabet.length())));
      String json = body.toString().replace('\'', '"');
      try {
        JsonFields fields = JsonFields.parse(json);
        assertEquals(JsonParser.parseString(json).toString(), fields.members().toString());
        AuthzenRequest.EMPTY.overlaidWith(fields).claims("read");
        read++;
      } catch (GatehouseException e) {
        assertEquals(json, ErrorCode.INVALID, e.code());
      }
    }
    assertTrue(read + " were read", read > 300 && read < 2700);
  }

  @Test
  public void anItemsEntityReplacesTheDefaultButForItsTypeAndId() {
    AuthzenRequest item =
        request(
                "{'resource':{'type':'t','properties':{'a':1}},'subject':{'properties':{'b':2}},'context':{'c':3}}")
            .overlaidWith(parse("{'resource':{'id':'r'},'context':{'d':4}}"));

    assertEquals("t r", item.resource().type() + " " + item.resource().id());
    assertEquals(
        Map.of("subject.properties.b", "2", "d", "4", "action.name", "read"), item.claims("read"));
  }

  @Test
  public void onlyMembershipsMakeWayWhenTheClaimsAreTooLong() {
    String many = Collections.nCopies(2000, "'a-group-with-a-long-id'").toString();
    assertEquals(
        Map.of("subject.properties.name", "ann", "action.name", "read"),
        request("{'subject':{'properties':{'name':'ann','groups':" + many + "}}}").claims("read"));
    assertEquals(
        ErrorCode.TOO_LONG,
        refusal(() -> request("{'subject':{'properties':{'flags':" + many + "}}}").claims("read"))
            .code());
  }

  @Test
  public void aPageIsBoundedAndATokenOfTheTotalAloneLeadsToTheFirstResults() {
    assertEquals(1000, paging("{'limit':1e99}").limit());
    for (String page :
        List.of(
            "5",
            "{'limit':-1}",
            "{'limit':1.5}",
            "{'limit':'2'}",
            "{'token':'!'}",
            "{'token':'YQ'}")) {
      assertEquals(page, ErrorCode.INVALID, refusal(() -> paging(page)).code());
    }
    String token = paging("{'limit':0}").nextToken(new Page<>(List.of("a"), 2, "a"));
    assertEquals(paging("{}"), paging("{'limit':0,'token':'" + token + "'}"));
    token = paging("{'limit':1}").nextToken(new Page<>(List.of("a b"), 2, "a b"));
    assertEquals("a b", paging("{'next_token':'" + token + "'}").request().cursor());
  }

  private static SearchPaging paging(String page) {
    return SearchPaging.of(parse("{'page':" + page + "}"), "question");
  }

  private static AuthzenRequest request(String body) {
    return AuthzenRequest.EMPTY.overlaidWith(parse(body));
  }

  private static JsonFields parse(String body) {
    return JsonFields.parse(body.replace('\'', '"'));
  }

  private static GatehouseException refusal(Runnable action) {
    return assertThrows(GatehouseException.class, action::run);
  }
}
