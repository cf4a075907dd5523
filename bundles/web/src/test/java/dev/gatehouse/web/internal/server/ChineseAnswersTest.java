package dev.gatehouse.web.internal.server;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.host.text.Translator;
import dev.gatehouse.web.internal.route.AcceptLanguage;
import dev.gatehouse.web.internal.route.Answer;
import dev.gatehouse.web.internal.route.DetailedRefusal;
import dev.gatehouse.web.internal.route.Problem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.Test;

public class ChineseAnswersTest {
  private static final String SENTENCE = "The id is missing.";

  record Report(String name, List<String> warnings, Map<String, String> attributes) {}

  private final Json json = new Json();

  private String chinese(Object answer) throws IOException {
    return json.chineseWriter(new Translator()).writeValueAsString(answer);
  }

  @Test
  public void sentencesAreTranslatedButNeitherNamesNorUsersOwnKeys() throws IOException {
    Report report = new Report(SENTENCE, List.of(SENTENCE), Map.of("reason", SENTENCE));
    Problem problem = Problem.of(new DetailedRefusal(ErrorCode.INVALID, SENTENCE, report));
    String english =
        "{'type':'about:blank','title':'Bad Request','status':400,'code':'INVALID','detail':'%2$s',"
            + "'name':'%1$s','warnings':['%2$s'],'attributes':{'reason':'%1$s'}}";

    assertEquals(english.formatted(SENTENCE, "缺少 ID。").replace('\'', '"'), chinese(problem));
    assertEquals(
        english.formatted(SENTENCE, SENTENCE).replace('\'', '"'),
        new String(json.write(problem), StandardCharsets.UTF_8));
  }

  @Test
  public void theAuditLogAndAProjectsReasonsStayAsTheyAre() throws IOException {
    assertTrue(chinese(new Answer(false, "built-in", SENTENCE)).contains("缺少 ID。"));
    assertTrue(chinese(new Answer(false, "com.acme.Policy", SENTENCE)).contains(SENTENCE));
    assertTrue(
        chinese(new AuditLog.Event(1, Instant.EPOCH, "", "", "", "", "", "", SENTENCE, ""))
            .contains(SENTENCE));
  }

  @Test
  public void chineseIsForThoseWhoRankItAboveEnglish() {
    for (String header : List.of("zh", "ZH-cn", "de, zh-CN;q=0.9, en;q=0.5", "en;q=0.1,zh-Hans")) {
      assertTrue(header, AcceptLanguage.prefersChinese(header));
    }
    for (String header : List.of("", "*", "en-US,zh;q=0.9", "zh;q=0", "zha", "\"zh", "en,zh;q=x")) {
      assertFalse(header, AcceptLanguage.prefersChinese(header));
    }
  }
}
