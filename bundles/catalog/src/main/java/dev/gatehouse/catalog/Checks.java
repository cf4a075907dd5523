package dev.gatehouse.catalog;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.AccessQueries;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Entitlement;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Answers questions by the strategy in force. Whoever calls has decided who may ask. */
@ProviderType
public interface Checks {
  /** A check with full disclosure. Under the built-in rules it takes no lock and builds no text. */
  Verdict check(String userId, String resourceId, Permission permission);

  /**
   * A check with full disclosure, for a server's thread. Unless this throws, the consumer gets the
   * verdict once: maybe later and on another thread, where it must not wait for anything.
   */
  void submit(Check check, Consumer<Verdict> answer);

  /** Answers in order, from one snapshot and one version of the strategy. */
  List<Verdict> checkAll(List<Check> checks, Disclosure disclosure);

  /** Whether this answer of ours is a denial because the strategy gave none. */
  boolean failed(Verdict verdict);

  /** Asks the built-in rules alone. */
  Verdict checkBuiltIn(Check check);

  Explanation explain(Check check, Disclosure disclosure);

  /** {@link #checkAll}, with the reasons also as data. */
  List<Explanation> explainAll(List<Check> checks, Disclosure disclosure);

  /** {@link AccessQueries#searchUsers}, with full disclosure. */
  Page<Entitlement> searchUsers(
      String resourceId, Permission permission, Map<String, String> context, PageRequest page);

  /** {@link AccessQueries#searchResources}, with full disclosure. */
  Page<Entitlement> searchResources(
      String userId,
      @Nullable String type,
      Permission permission,
      Map<String, String> context,
      PageRequest page);

  /** The children of the check's resource on which its user holds its permission, by name. */
  Page<ResourceEntry> visibleChildren(Check check, PageRequest page, Disclosure disclosure);
}
