package dev.gatehouse.host.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The templates, by their context and first character. Never changed once it is made. */
final class MessageCatalog {
  /** An empty start stands for the templates that begin with a value. */
  private record Key(String context, String start) {}

  private final Map<Key, List<MessageTemplate>> templates = new HashMap<>();

  MessageCatalog(List<CatalogFile.Entry> entries) {
    for (CatalogFile.Entry entry : entries) {
      MessageTemplate template = MessageTemplate.of(entry.english(), entry.chinese());
      templates
          .computeIfAbsent(key(entry.context(), template.words().get(0)), key -> new ArrayList<>())
          .add(template);
    }
  }

  /** The templates that the text may have been made from. */
  List<MessageTemplate> candidates(String context, String text) {
    List<MessageTemplate> found = new ArrayList<>();
    for (Key key : List.of(key(context, text), key(context, ""))) {
      for (MessageTemplate template : templates.getOrDefault(key, List.of())) {
        if (template.frames(text)) {
          found.add(template);
        }
      }
    }
    return found;
  }

  private static Key key(String context, String text) {
    return new Key(context, text.isEmpty() ? "" : text.substring(0, 1));
  }
}
