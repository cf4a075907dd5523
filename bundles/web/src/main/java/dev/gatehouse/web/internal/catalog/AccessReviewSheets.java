package dev.gatehouse.web.internal.catalog;

import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.catalog.AccessReview;
import dev.gatehouse.catalog.AccessReview.About;
import dev.gatehouse.catalog.AccessReview.Entry;
import dev.gatehouse.excel.TextSheet;
import dev.gatehouse.excel.TextSheet.Heading;
import dev.gatehouse.host.text.Translator;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A review for an auditor: a sheet that says what was asked, when and of whom, and the list. */
record AccessReviewSheets(AccessReview review, WorkbookLanguage language, Translator translator) {
  List<TextSheet> sheets(String madeFor, String release, String node) {
    List<List<String>> facts = facts(madeFor, release, node);
    return List.of(
        new TextSheet(
            say("Review", "审查概要"),
            List.of(heading("Item", "项目", 26), heading("Value", "内容", 100)),
            facts.size(),
            facts.stream()),
        new TextSheet(
            ofUser() ? say("Resources", "资源") : say("Users", "用户"),
            headings(),
            review.entries().size(),
            review.entries().stream().map(this::cells)));
  }

  private List<List<String>> facts(String madeFor, String release, String node) {
    List<List<String>> rows = new ArrayList<>();
    String question =
        ofUser()
            ? say("What can this user reach?", "该用户可以访问哪些资源？")
            : say("Who has access to this resource?", "谁可以访问此资源？");
    rows.add(fact("Question", "问题", question));
    rows.add(List.of(ofUser() ? say("User", "用户") : say("Resource", "资源"), review.subject()));
    rows.add(List.of("ID", review.question().id()));
    rows.add(fact("Permission", "权限", permission(review.question().permission())));
    String time = review.time().truncatedTo(ChronoUnit.SECONDS).toString();
    rows.add(fact("Made at (UTC)", "生成时间（UTC）", time));
    rows.add(fact("Made for", "申请人", madeFor));
    rows.add(fact("Strategy in force", "生效策略", strategy(review.decidedBy())));
    AccessReview.Pack pack = review.pack();
    if (pack != null) {
      rows.add(fact("Pack", "扩展包", pack.name()));
      rows.add(fact("Pack version", "扩展包版本", pack.version()));
      rows.add(fact("Pack SHA-256", "扩展包 SHA-256", pack.checksum()));
    }
    rows.add(fact("Gatehouse version", "Gatehouse 版本", release));
    rows.add(fact("Node", "节点", node));
    String considered =
        ofUser() ? say("Resources considered", "审查的资源数") : say("Users considered", "审查的用户数");
    rows.add(List.of(considered, String.valueOf(review.candidates())));
    rows.add(fact("Listed, on all sheets", "各工作表合计条数", String.valueOf(review.entries().size())));
    notes().forEach(note -> rows.add(fact("Note", "说明", note)));
    return rows;
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (review.refusal() != null) {
      notes.add(say(review.refusal(), translator.chinese(review.refusal())));
    }
    notes.add(
        say(
            "Disabled users and users without a role are refused everything, whatever is granted.",
            "已禁用或没有角色的用户，无论获得何种授权，一律被拒绝。"));
    if (review.pack() != null) {
      notes.add(
          say(
              "The strategy was asked without a context, such as a caller's address.",
              "询问策略时未提供上下文（例如调用方的地址）。"));
    }
    return notes;
  }

  private List<Heading> headings() {
    Stream<Heading> own =
        ofUser()
            ? Stream.of(
                heading("Path", "路径", 44),
                heading("Name", "名称", 24),
                heading("Type", "类型", 12),
                heading("Resource ID", "资源 ID", 24))
            : Stream.of(
                heading("User name", "用户名", 20),
                heading("Display name", "别名", 24),
                heading("Groups", "用户组", 24),
                heading("User ID", "用户 ID", 24));
    return Stream.concat(
            own,
            Stream.of(
                heading("Basis", "依据", 16),
                heading("Through", "途径", 28),
                heading("Decided by", "判定者", 24),
                heading("Reason", "原因", 100)))
        .toList();
  }

  private List<String> cells(Entry entry) {
    Explanation why = entry.explanation();
    Stream<String> own =
        ofUser()
            ? Stream.of(
                entry.resource().path(),
                entry.resource().name(),
                entry.resource().type(),
                entry.resource().id())
            : Stream.of(
                entry.user().name(),
                Objects.requireNonNullElse(entry.user().alias(), ""),
                String.join(", ", entry.groupNames()),
                entry.user().id());
    String through =
        why.holders().stream()
            .skip(1)
            .map(Explanation.Step::name)
            .collect(Collectors.joining(" > "));
    return Stream.concat(
            own, Stream.of(basis(why.basis()), through, strategy(why.decidedBy()), reason(why)))
        .toList();
  }

  private String reason(Explanation why) {
    return language == WorkbookLanguage.ZH
        ? translator.chineseReason(why.decidedBy(), why.reason())
        : why.reason();
  }

  private String basis(Explanation.Basis basis) {
    return switch (basis) {
      case ADMINISTRATOR -> say("Administrator", "管理员");
      case OWNER -> say("Owner", "所有者");
      case GRANT -> say("Grant", "授权");
      case STRATEGY -> say("Strategy", "策略");
      default -> basis.name();
    };
  }

  private String permission(Permission permission) {
    String chinese =
        switch (permission) {
          case REFERENCE -> "引用";
          case READ -> "查看";
          case WRITE -> "编辑";
          case GRANT -> "再授权";
        };
    return say(permission.name(), chinese + "（" + permission + "）");
  }

  private String strategy(String decidedBy) {
    return decidedBy.equals(Verdict.BUILT_IN) ? say("Built-in rules", "内置规则") : decidedBy;
  }

  private boolean ofUser() {
    return review.question().about() == About.USER;
  }

  private List<String> fact(String english, String chinese, String value) {
    return List.of(say(english, chinese), value);
  }

  private Heading heading(String english, String chinese, int width) {
    return new Heading(say(english, chinese), width);
  }

  private String say(String english, String chinese) {
    return language == WorkbookLanguage.EN ? english : chinese;
  }
}
