package dev.gatehouse.launcher.directory;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.launcher.cli.CommandFailure;
import dev.gatehouse.launcher.cli.EntryLookup;
import dev.gatehouse.launcher.cli.EntryNoun;
import dev.gatehouse.launcher.cli.Exit;
import dev.gatehouse.launcher.cli.Output;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Ids to add to and remove from one of an entry's lists, whatever it holds by then. */
record LinkChange(EntryNoun noun, List<String> added, List<String> removed) {
  LinkChange {
    for (String id : added) {
      if (removed.contains(id)) {
        throw new CommandFailure(
            Exit.USAGE, "The " + noun + " " + id + " cannot be both added and removed");
      }
    }
  }

  static LinkChange of(EntryLookup entries, EntryNoun noun, List<String> add, List<String> remove)
      throws IOException {
    return new LinkChange(noun, entries.ids(noun, add), entries.ids(noun, remove));
  }

  boolean isEmpty() {
    return added.isEmpty() && removed.isEmpty();
  }

  /** The ids after the change. */
  List<String> applyTo(List<String> stored, Output out) {
    for (String id : removed) {
      if (!stored.contains(id)) {
        out.note("The %s %s was not assigned directly, so it was not removed.", noun, id);
      }
    }
    return Stream.concat(stored.stream().filter(id -> !removed.contains(id)), added.stream())
        .distinct()
        .toList();
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }
}
