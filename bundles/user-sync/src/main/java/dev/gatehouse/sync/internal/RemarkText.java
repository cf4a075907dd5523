package dev.gatehouse.sync.internal;

import dev.gatehouse.api.directory.EntryKind;
import dev.gatehouse.api.plan.Entry;
import dev.gatehouse.users.plan.Remark;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Words a plan's errors or warnings for people: by name, and once for all entries they fit. */
final class RemarkText {
  private static final int EXAMPLES = 5;

  private record Key(EntryKind kind, String text) {}

  private RemarkText() {}

  static List<String> lines(List<Remark> remarks, List<Entry> entries) {
    Map<Key, List<String>> idsByMessage = new LinkedHashMap<>();
    Map<Key, String> names = new HashMap<>();
    // These come first, so that they are among the lines that a report keeps.
    List<String> lines = new ArrayList<>();
    for (Remark remark : remarks) {
      if (remark.code().equals(Remark.SKIPPED)) {
        lines.add(remark.message());
        continue;
      }
      List<String> ids =
          idsByMessage.computeIfAbsent(
              new Key(remark.kind(), remark.message()), key -> new ArrayList<>());
      ids.add(remark.id());
      if (ids.size() <= EXAMPLES) {
        names.put(new Key(remark.kind(), remark.id()), remark.id());
      }
    }
    for (Entry entry : entries) {
      String name = entry.name();
      if (name != null && !name.isBlank()) {
        names.replace(new Key(entry.kind(), entry.id()), name);
      }
    }
    idsByMessage.forEach(
        (message, ids) -> {
          String who =
              ids.stream()
                  .limit(EXAMPLES)
                  .map(id -> names.get(new Key(message.kind(), id)))
                  .collect(Collectors.joining(", "));
          String more = ids.size() > EXAMPLES ? " and " + (ids.size() - EXAMPLES) + " more" : "";
          lines.add(
              message.kind().name().toLowerCase(Locale.ROOT)
                  + (ids.size() == 1 ? " " : "s ")
                  + who
                  + more
                  + ": "
                  + message.text());
        });
    return lines;
  }
}
