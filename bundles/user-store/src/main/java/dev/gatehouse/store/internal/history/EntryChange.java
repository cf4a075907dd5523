package dev.gatehouse.store.internal.history;

import dev.gatehouse.api.catalog.Grant;
import dev.gatehouse.store.internal.rows.Topic;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How one entry changed, in the audit log's words. A missing side is a creation or a deletion. */
record EntryChange(@Nullable EntryState before, @Nullable EntryState after) {
  /** The entry as it is now, or as it last was. */
  EntryState latest() {
    return Objects.requireNonNull(after != null ? after : before);
  }

  EntryKey key() {
    return latest().key();
  }

  String action() {
    return key().noun() + "." + verb();
  }

  private String verb() {
    if (before == null || after == null) {
      return before == null ? "create" : "delete";
    }
    if (key().topic() != Topic.RESOURCE) {
      return "update";
    }
    return changed("grants") ? "grants" : changed("ownerId") ? "owner" : "update";
  }

  boolean changed(String field) {
    return !list(before, field).equals(list(after, field));
  }

  /** Every field that differs, and every id that a list gained or lost. */
  String detail() {
    EntryKey key = key();
    StringBuilder text =
        new StringBuilder(before == null ? "created " : after == null ? "deleted " : "changed ");
    text.append(key.noun()).append(' ').append(quoted(key.id())).append(" (");
    String separator = "";
    for (String field : latest().fieldNames()) {
      if (changed(field)) {
        text.append(separator).append(field).append(describe(field));
        separator = ", ";
      }
    }
    return text.append(')').toString();
  }

  private String describe(String field) {
    // What an application keeps in the extended field may be as private as a password.
    if (field.equals("password") || field.equals("extended")) {
      return list(after, field).isEmpty() ? " removed" : " set";
    }
    List<String> had = shown(before, field);
    List<String> has = shown(after, field);
    if (before == null || after == null) {
      return " " + quoted(before == null ? has : had);
    }
    boolean many = field.endsWith("Ids") || field.equals("roles") || field.equals("grants");
    String difference = many ? addedAndRemoved(minus(has, had), minus(had, has)) : "";
    return difference.isEmpty() ? " " + quoted(had) + " to " + quoted(has) : difference;
  }

  /** Starts with a space, unless both lists are empty. */
  static String addedAndRemoved(List<String> added, List<String> removed) {
    return (added.isEmpty() ? "" : " added " + quoted(added))
        + (removed.isEmpty() ? "" : " removed " + quoted(removed));
  }

  static List<String> minus(List<String> all, List<String> some) {
    if (all.isEmpty() || some.isEmpty()) {
      return all;
    }
    Set<String> leftOut = new HashSet<>(some);
    return all.stream().filter(each -> !leftOut.contains(each)).toList();
  }

  /** A user's text, on one line. */
  static String quoted(String text) {
    StringBuilder shown = new StringBuilder(text.length() + 2).append('\'');
    for (int at = 0; at < text.length(); at++) {
      shown.append(Character.isISOControl(text.charAt(at)) ? '?' : text.charAt(at));
    }
    return shown.append('\'').toString();
  }

  private static String quoted(List<String> texts) {
    if (texts.size() < 2) {
      return texts.isEmpty() ? "none" : quoted(texts.get(0));
    }
    return texts.stream().map(EntryChange::quoted).collect(Collectors.joining(" "));
  }

  static List<String> list(@Nullable EntryState state, String field) {
    return state == null ? List.of() : state.list(field);
  }

  private static List<String> shown(@Nullable EntryState state, String field) {
    if (state == null) {
      return List.of();
    }
    return switch (field) {
      case "roles" ->
          state.roles().stream()
              .map(link -> link.roleId() + (link.descend() ? " (descend)" : ""))
              .toList();
      case "grants" -> state.grants().stream().map(EntryChange::shown).toList();
      default -> state.list(field);
    };
  }

  private static String shown(Grant grant) {
    return (grant.permission() + " to " + grant.to())
        + (grant.id() == null ? "" : " " + grant.id())
        + (grant.descend() ? " and subgroups" : "");
  }
}
