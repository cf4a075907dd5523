package dev.gatehouse.web.internal.audit;

import dev.gatehouse.host.state.AuditLog;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Audit events as CSV in which a spreadsheet finds nothing to calculate or convert. */
final class AuditCsv {
  /** Without the byte order mark, Excel reads the file in a local encoding. */
  static final String HEAD =
      "\uFEFFid,time,node,actor,actorName,action,target,targetName,namedDetail,detail\r\n";

  /** A cell holds 32,767 characters, and guarding a text can add half as many again. */
  private static final int LONGEST_PART = 20_000;

  /** Where the list separator is a semicolon or a tab, one inside quotes starts a cell too. */
  private static final Pattern FORMULA =
      Pattern.compile("(^|[;\\t\\r\\n])(?=[ \"\\u00A0\\u3000]*+[=+\\-@＝＋－＠])");

  /** Would lose its zeros, or turn into a date or a truth value. */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?i) *+(true|false|[($¥€£]?[.\\d][\\d .,:/%)年月日-]*+(e[+-]?\\d+|[ap]m)?"
              + "|(\\d+[ /-]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+[ /-]?\\d+"
              + "|\\d+[ /-]?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+) *+");

  private AuditCsv() {}

  /** One row, or several with the same id if the detail is too long for a cell. */
  static String rows(AuditLog.Event event) {
    String start =
        Stream.<@Nullable String>of(
                event.node(),
                event.actor(),
                event.actorName(),
                event.action(),
                event.target(),
                event.targetName())
            .map(AuditCsv::cell)
            .collect(Collectors.joining(",", event.id() + "," + event.time() + ",", ","));
    StringBuilder rows = new StringBuilder();
    int length = Math.max(event.detail().length(), event.namedDetail().length());
    for (int from = 0; from == 0 || from < length; from += LONGEST_PART) {
      rows.append(start).append(cell(part(event.namedDetail(), from))).append(',');
      rows.append(cell(part(event.detail(), from))).append("\r\n");
    }
    return rows.toString();
  }

  private static String part(String text, int from) {
    return text.substring(boundary(text, from), boundary(text, from + LONGEST_PART));
  }

  private static int boundary(String text, int at) {
    if (at >= text.length()) {
      return text.length();
    }
    return at > 0 && Character.isLowSurrogate(text.charAt(at)) ? at - 1 : at;
  }

  private static String cell(@Nullable String value) {
    String text = Objects.requireNonNullElse(value, "");
    String guarded =
        VALUE.matcher(text).matches() ? "'" + text : FORMULA.matcher(text).replaceAll("$1'");
    return '"' + guarded.replace("\"", "\"\"") + '"';
  }
}
