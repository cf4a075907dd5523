package dev.gatehouse.users.bulk;

import java.util.List;

/**
 * The users that a bulk change is about.
 *
 * @param names user names as a person pastes them, in lines or with separators
 * @param skipUnknown whether to apply the change although some ids or names find nobody
 */
public record UserSelection(List<String> ids, String names, boolean skipUnknown) {
  /** The most ids and names in one selection. */
  public static final int MAX_SIZE = 200_000;
}
