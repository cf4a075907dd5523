package dev.gatehouse.host.text;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import org.junit.Test;

public class TranslatorTest {
  private final Translator translator = new Translator();

  private void reads(String english, String chinese) {
    assertEquals(chinese, translator.chinese(english));
  }

  @Test
  public void explanationsAreTranslatedWithAllTheirClauses() {
    reads("The user Ann Lee is disabled.", "用户 Ann Lee 已被禁用。");
    reads(
        "ann holds the role ADMINS through the group IT, under Head office, which may do everything.",
        "ann 拥有角色 ADMINS（通过用户组 IT，隶属于 Head office），该角色可执行任何操作。");
    reads(
        "READ on the root is granted to everyone; \"Q1\" inherits it.",
        "根资源的 READ 权限已授予所有人；“Q1”继承了该授权。");
    reads(
        "No grant gives Ann Lee WRITE on \"Q1\". Only READ on \"Sales\" is granted to the role Clerks, which Ann Lee holds; \"Q1\" inherits it."
            + " Inheritance is off at \"Sales\", so grants above it do not count.",
        "没有任何授权使 Ann Lee 对“Q1”拥有 WRITE 权限。仅有如下授权：“Sales”的 READ 权限已授予角色 Clerks，Ann Lee 拥有该角色；“Q1”继承了该授权。“Sales”已关闭继承，其上级的授权不生效。");
  }

  @Test
  public void aSentenceInsideAnotherIsTranslatedToo() {
    reads("Cannot delete role 'ADMINS': it is built in", "无法删除角色 'ADMINS'：它是内置项");
    reads("The id 'u1' is already used in row 2.", "ID 'u1' 已在第 2 行使用。");
    reads("limit must be a whole number", "limit 必须是整数");
    reads(
        "policy was rejected, and version 1.0.0 keeps serving. It would no longer choose a login strategy."
            + " To override this, use --force (force=true in the HTTP API)",
        "policy 被拒绝，版本 1.0.0 继续运行。它将不再选择 login 策略。如要强制执行，请使用 --force（HTTP API 中为 force=true）");
    reads(
        "users ann, bob and 3 more: the user was disabled here and stays so until enabled here",
        "用户 ann, bob 及另外 3 个：该用户是在本系统中被禁用的，在此处启用之前将保持禁用");
    reads("The id is missing.\nown words\n", "缺少 ID。\nown words\n");
  }

  @Test
  public void namesStayAsTheyAreWhateverTheyLookLike() {
    for (String name :
        List.of(
            "user",
            "the root",
            "it is built in",
            "{1}",
            "$1\\",
            "<b>",
            "张 三",
            "a. b: c; d",
            "Sales (EU)")) {
      reads("No user is named " + name, "没有名为 " + name + " 的用户");
      reads(
          "READ on \"%s\" is granted to the user %s.".formatted(name, name),
          "“%s”的 READ 权限已授予用户 %s。".formatted(name, name));
    }
  }

  @Test
  public void theWordsOfADatabaseOrAPackPassThrough() {
    for (String words :
        List.of(
            "",
            "Badge has expired",
            "Visitors must be escorted",
            "ERROR: permission denied for table users",
            "Access denied for user 'hr'@'db' (using password: YES)",
            "A second factor is required")) {
      reads(words, words);
      reads("The database refused a statement: " + words, "数据库拒绝了一条语句：" + words);
    }
  }

  @Test
  public void aProjectsStrategyKeepsItsReasonButTheHostsWordsAboutItAreTranslated() {
    String alike = "The user of this badge is disabled.";
    assertEquals(alike, translator.chineseReason("com.acme.Badges", alike));
    assertEquals(
        "com.acme.Badges 未在 2 秒的时限内作答",
        translator.chineseReason(
            "com.acme.Badges", "com.acme.Badges did not answer within its deadline of 2 s"));
    assertEquals(
        "报表对所有人开放查看",
        translator.chineseReason(
            "dev.gatehouse.sample.OpenReports", "Reports are open for everyone to read"));
  }

  @Test
  public void aTextMadeToFitInCountlessWaysIsGivenUpOn() {
    for (String piece : List.of("try again; ", "a: ", "x (caused by ", ". ", " ")) {
      String text = piece.repeat(3900 / piece.length()) + "?";
      reads(text, text);
    }
  }

  @Test
  public void everySentenceFindsItsOwnEntryAndKeepsItsValues() {
    Random random = new Random(18);
    int tried = 0;
    for (CatalogFile.Entry entry : CatalogFile.readAll()) {
      MessageTemplate template = MessageTemplate.of(entry.english(), entry.chinese());
      if (!entry.context().isEmpty()
          || !List.of("", "word", "number", "text").containsAll(template.kinds())) {
        continue;
      }
      List<String> values = random.ints(9, 1000, 10_000).mapToObj(String::valueOf).toList();
      String english = filled(entry.english(), values);
      String chinese = translator.chinese(english);
      assertEquals(english, filled(entry.chinese(), values), chinese);
      tried++;
    }
    assertTrue(tried > 500);
  }

  private static String filled(String template, List<String> values) {
    return MessageTemplate.VALUE
        .matcher(template)
        .replaceAll(
            value -> Matcher.quoteReplacement(values.get(Integer.parseInt(value.group(1)))));
  }
}
