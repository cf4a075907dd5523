package dev.gatehouse.store;

import dev.gatehouse.api.directory.User;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Asks for users in the order of their folded names, and then of their ids.
 *
 * @param text part of the id, name or alias, in any letter case; empty for all
 * @param filter is asked about every user that has the text; null for all
 * @param after where the users that are returned begin; null for the first
 */
public record UserSearch(
    String text, @Nullable Predicate<User> filter, @Nullable Place after, int limit) {

  /** A place in that order. No user needs to be there. */
  public record Place(String foldedName, String id) {}
}
