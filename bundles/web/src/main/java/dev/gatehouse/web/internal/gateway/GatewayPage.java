package dev.gatehouse.web.internal.gateway;

import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.host.Sha256;
import java.util.Base64;
import org.eclipse.jetty.util.StringUtil;
import org.jspecify.annotations.Nullable;

/**
 * A page that the gateway shows a visitor. It may appear on an application's domain, where neither
 * the console's files nor its choice of language can be had, so it stands alone and has both.
 *
 * @param link where to try again; null to offer the visitor's home page
 */
record GatewayPage(int status, Wording english, Wording chinese, @Nullable String link) {
  /** Plain text. */
  record Wording(String title, String text) {}

  private static final String STYLE =
      ":root{color-scheme:light dark}body{font:1rem/1.6 system-ui,sans-serif;max-width:36rem;margin:12vh auto;padding:0 1.5rem}"
          + "h1,h2{font-size:1.4rem;margin:0}p{white-space:pre-line;overflow-wrap:anywhere}"
          + "section+section{border-top:1px solid #8886;margin-top:2rem;padding-top:2rem}";

  static final String POLICY =
      "default-src 'none'; style-src 'sha256-"
          + Base64.getEncoder().encodeToString(Sha256.of(STYLE))
          + "'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  static GatewayPage forbidden(String user, String application, Permission permission) {
    return denied(
        "You are logged in as %s. This request to %s needs the permission %s, and it was not given. If you need it, ask your administrator."
            .formatted(user, application, permission),
        "您当前以 %s 的身份登录。对“%s”的此次请求需要 %s 权限，但未获准。如有需要，请联系管理员。"
            .formatted(user, application, permission));
  }

  static GatewayPage undecided() {
    return denied(
        "Your permission could not be checked, as the strategy in force gave no answer or your account is being changed. Try again later. An administrator can find the cause in the log.",
        "当前生效的策略未给出答复，或您的账号正在变更，因此无法检查您的权限。请稍后重试。管理员可在日志中查看原因。");
  }

  static GatewayPage loggedOut() {
    return denied("You are not logged in. Load the page again to log in.", "您尚未登录。请重新加载页面以登录。");
  }

  static GatewayPage unknownHost(String origin) {
    return denied(
        "No application is registered at %s. An administrator can add it under Applications in Gatehouse."
            .formatted(origin),
        "地址 %s 尚未登记为应用。管理员可以在 Gatehouse 的“应用”页面中添加。".formatted(origin));
  }

  static GatewayPage ambiguousPath() {
    return denied(
        "The path in this address can be read in more than one way. Check its letter case, and look for .., //, \\ or an encoded slash.",
        "此地址中的路径有多种解读方式。请检查大小写，以及是否含有 ..、//、\\ 或经过编码的斜杠。");
  }

  static GatewayPage badHeader(String header) {
    return denied(
        "The proxy's header %s is missing, repeated or malformed. An administrator should compare its configuration with the one that Gatehouse shows."
            .formatted(header),
        "代理发送的请求头 %s 缺失、重复或格式有误。请管理员对照 Gatehouse 给出的配置进行检查。".formatted(header));
  }

  static GatewayPage badLink() {
    return new GatewayPage(
        400,
        new Wording(
            "This link cannot be used",
            "It is damaged, or leads to no registered application. Open the application's own address instead."),
        new Wording("此链接无法使用", "链接已损坏，或未指向已登记的应用。请直接打开该应用的地址。"),
        null);
  }

  static GatewayPage unfinished(String application, String wanted) {
    return new GatewayPage(
        400,
        new Wording(
            "The login could not be finished",
            "Either it was begun in another browser, or no cookie could be set for %s. Allow cookies there. If that does not help, an administrator should check that the proxy hands on Gatehouse's Set-Cookie header."
                .formatted(application)),
        new Wording(
            "无法完成登录",
            "登录是在另一个浏览器中发起的，或者无法为“%s”设置 Cookie。请允许该站点使用 Cookie。如仍无效，请管理员确认代理会转发 Gatehouse 的 Set-Cookie 响应头。"
                .formatted(application)),
        wanted);
  }

  static GatewayPage unavailable() {
    return new GatewayPage(
        503,
        new Wording(
            "Access cannot be checked now",
            "Gatehouse cannot reach its database. Try again later."),
        new Wording("暂时无法检查访问权限", "Gatehouse 无法连接数据库，请稍后重试。"),
        null);
  }

  private static GatewayPage denied(String english, String chinese) {
    return new GatewayPage(
        403, new Wording("Access denied", english), new Wording("无权访问", chinese), null);
  }

  /** The page, with the visitor's language first. */
  String html(boolean chineseFirst, String base) {
    String inEnglish =
        section("en", english, !chineseFirst, link == null ? "My applications" : "Try again", base);
    String inChinese = section("zh-CN", chinese, chineseFirst, link == null ? "我的应用" : "重试", base);
    return """
        <!doctype html>
        <html lang="%s">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s · Gatehouse</title>
        <style>%s</style>
        </head>
        <body><main>%s</main></body>
        </html>
        """
        .formatted(
            chineseFirst ? "zh-CN" : "en",
            escape((chineseFirst ? chinese : english).title()),
            STYLE,
            chineseFirst ? inChinese + inEnglish : inEnglish + inChinese);
  }

  private String section(
      String language, Wording wording, boolean first, String action, String base) {
    return "<section lang=\"%s\"><%s>%s</%2$s><p>%s</p><p><a href=\"%s\">%s</a></p></section>"
        .formatted(
            language,
            first ? "h1" : "h2",
            escape(wording.title()),
            escape(wording.text()),
            escape(link == null ? base + "/#/home" : link),
            action);
  }

  private static String escape(String text) {
    return StringUtil.sanitizeXmlString(text);
  }
}
