package dev.gatehouse.it.manual;

import dev.gatehouse.api.sync.SourceSetting;
import dev.gatehouse.host.Setting;
import dev.gatehouse.it.DeclaredHostSetting;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One row of a table of settings. Each cell is Markdown. */
record SettingRow(String keys, String defaults, String meaning) {
  private static final String NUMBER = "a whole number from ";

  /** A pack's help is plain text. These words of it are paths, addresses or dotted names. */
  private static final Pattern CODE =
      Pattern.compile("(?<!\\S)(?=\\S*(?:[/{]|https?\\b|\\w\\.\\w|\\d:\\d))\\S*[^\\s.,;:]");

  /** So are these: names of claims and scopes, the built-in user, and times. */
  private static final Pattern LITERAL =
      Pattern.compile(
          "(?<= |^)(iss|aud|exp|nbf|azp|client_id|appid|cid|openid|externalId|whsec_|admin|\\d+[sm])"
              + "(?=[ .,;])");

  static SettingRow of(DeclaredHostSetting declared) {
    Setting<?> setting = declared.setting();
    String range =
        setting.expected().startsWith(NUMBER)
            ? " From " + setting.expected().substring(NUMBER.length()) + "."
            : "";
    return new SettingRow(
        code(setting.key()),
        setting.fallback().isEmpty() ? declared.help().unset() : code(setting.fallback()),
        declared.help().value()
            + range.replaceFirst("From (\\d+) to " + Integer.MAX_VALUE, "At least $1"));
  }

  static SettingRow of(SourceSetting setting) {
    String help = CODE.matcher(setting.description()).replaceAll("`$0`");
    help = LITERAL.matcher(help).replaceAll("`$0`");
    for (String choice : setting.choices()) {
      help = help.replaceAll("(?<=With )" + Pattern.quote(choice) + "(?=[ ,])", "`$0`");
    }
    String choices =
        setting.choices().stream()
            .map(SettingRow::code)
            .collect(Collectors.joining(", "))
            .replaceFirst(", (?=[^,]*$)", " or ");
    return new SettingRow(
        code(setting.key()),
        defaultOf(setting),
        choices.isEmpty() ? help : help + " Takes " + choices + ".");
  }

  static String defaultOf(SourceSetting setting) {
    if (setting.defaultValue() != null) {
      return code(setting.defaultValue());
    }
    return setting.required() ? "required" : "empty";
  }

  /** The lines of a table's body, each after the prefix. Neighbours of one meaning share a line. */
  static String lines(String prefix, List<SettingRow> rows) {
    StringBuilder text = new StringBuilder();
    int start = 0;
    for (int end = 1; end <= rows.size(); end++) {
      String meaning = rows.get(start).meaning();
      if (end == rows.size() || !rows.get(end).meaning().equals(meaning)) {
        List<SettingRow> alike = rows.subList(start, end);
        List<String> defaults = alike.stream().map(SettingRow::defaults).toList();
        text.append(
            "%s| %s | %s | %s |\n"
                .formatted(
                    prefix,
                    alike.stream().map(SettingRow::keys).collect(Collectors.joining(", ")),
                    defaults.stream().distinct().count() == 1
                        ? defaults.get(0)
                        : String.join(", ", defaults),
                    meaning.replace("|", "\\|")));
        start = end;
      }
    }
    return text.toString();
  }

  static String code(String text) {
    return "`" + text + "`";
  }
}
