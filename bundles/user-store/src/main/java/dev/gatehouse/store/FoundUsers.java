package dev.gatehouse.store;

import dev.gatehouse.api.directory.User;
import java.util.List;

/**
 * The result of a {@link UserSearch}.
 *
 * @param total how many users match, those before and after these included
 */
public record FoundUsers(List<User> users, long total) {}
