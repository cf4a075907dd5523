package dev.gatehouse.catalog.internal.decision;

import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.store.Snapshot;
import java.util.Map;

/** Sees each live check after it was answered, on the request's thread. It must never wait. */
@FunctionalInterface
public interface CheckObserver {
  void saw(
      Snapshot snapshot,
      String userId,
      String resourceId,
      Permission permission,
      Map<String, String> context,
      ExplainedVerdict verdict);
}
