package dev.gatehouse.catalog;

import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.catalog.Resource;
import dev.gatehouse.api.directory.User;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The whole answer to one question, from one state of the data and one version of the strategy.
 *
 * @param subject the resource's path, or the user's login name
 * @param refusal why the user is refused everything, whatever a strategy says
 * @param decidedBy the class of the strategy in force, or {@code built-in}
 * @param pack the pack that holds that class, or null if none does
 * @param candidates how many users or resources there were to consider
 * @param entries users by login name, or resources by path; each is worked out when it is read
 */
public record AccessReview(
    Question question,
    String subject,
    @Nullable String refusal,
    Instant time,
    String decidedBy,
    @Nullable Pack pack,
    int candidates,
    List<Entry> entries) {

  /** What a question is about. */
  public enum About {
    /** Who holds the permission on this resource? */
    RESOURCE,
    /** On what does this user hold the permission? */
    USER
  }

  /** A question about the resource or user with this id. */
  public record Question(About about, String id, Permission permission) {}

  /** One version of a pack, with its jar's SHA-256. */
  public record Pack(String name, String version, String checksum) {}

  /** A user who holds the permission on a resource, with the names of their own groups. */
  public record Entry(
      User user, List<String> groupNames, Resource resource, Explanation explanation) {}
}
