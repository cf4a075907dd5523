package dev.gatehouse.client;

import dev.gatehouse.api.catalog.Explanation;
import org.jspecify.annotations.Nullable;

/**
 * A line of an access review: a user who holds the permission on a resource, and why.
 *
 * @param userAlias the display name; always null in a user's review
 * @param decidedBy the class name of the deciding strategy, or {@code built-in}
 */
public record AccessEntry(
    String userId,
    String userName,
    @Nullable String userAlias,
    String resourceId,
    String resourceName,
    String resourceType,
    String resourcePath,
    Explanation.Basis basis,
    String decidedBy,
    String reason) {}
