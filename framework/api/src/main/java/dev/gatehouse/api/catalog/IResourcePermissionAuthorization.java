package dev.gatehouse.api.catalog;

import dev.gatehouse.api.auth.Decision;
import dev.gatehouse.api.auth.Subject;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Decides who may do what to a resource. Called from many threads at once, each call under a
 * deadline. An exception, a null or an overrun is a denial.
 */
@ConsumerType
public interface IResourcePermissionAuthorization {
  /** Decides for an enabled user who holds at least one role. */
  Decision authorize(Subject subject, Resource resource, Permission permission);

  /**
   * What the host calls. Override it to see the {@linkplain AccessRequest#context() context}; by
   * default it calls the method above.
   */
  default Decision authorize(AccessRequest request) {
    return authorize(request.subject(), request.resource(), request.permission());
  }

  /**
   * Decides a batch under one deadline. Override it when a batch is cheaper than its parts.
   *
   * @return one decision for each request, in the same order
   */
  default List<Decision> authorizeAll(List<AccessRequest> requests) {
    return requests.stream().map(this::authorize).toList();
  }

  /**
   * Whether every decision takes microseconds and waits for nothing: no network, no disk and no
   * lock. If so, the host may call on the asker's own thread. A call that overruns the deadline
   * there is interrupted and denied, and all later ones run on the pack's own threads. The host
   * asks once.
   */
  default boolean neverBlocks() {
    return false;
  }
}
