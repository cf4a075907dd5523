package dev.gatehouse.api.catalog;

import dev.gatehouse.api.auth.Subject;
import java.util.Map;

/**
 * One question put to an authorizer.
 *
 * @param context the {@link Check#context()} that the asker gave. It is empty in the host's own
 *     questions, such as those that guard the resource tree.
 */
public record AccessRequest(
    Subject subject, Resource resource, Permission permission, Map<String, String> context) {
  public AccessRequest {
    context = Map.copyOf(context);
  }

  /** Without a context. */
  public AccessRequest(Subject subject, Resource resource, Permission permission) {
    this(subject, resource, permission, Map.of());
  }
}
