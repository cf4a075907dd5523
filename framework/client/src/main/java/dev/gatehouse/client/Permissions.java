package dev.gatehouse.client;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.auth.Verdict;
import dev.gatehouse.api.catalog.Check;
import dev.gatehouse.api.catalog.Explanation;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.imports.WorkbookLanguage;
import java.util.List;

/**
 * Questions about what a user may do, answered by the strategy in force. Users may ask about
 * themselves; asking about others needs {@code gatehouse.checks.ask}. Thread-safe.
 */
public final class Permissions {
  private final Transport host;

  Permissions(Transport host) {
    this.host = host;
  }

  /** An unknown user or resource is a denial. */
  public Verdict check(String userId, String resourceId, Permission permission) {
    return check(question(userId, resourceId, permission));
  }

  /** A check with its context. */
  public Verdict check(Check check) {
    return host.read(Request.post("/checks").body(check), Verdict.class);
  }

  /** Answers up to {@link CatalogService#MAX_BATCH} checks in order, from one state of the data. */
  public List<Verdict> checkAll(List<Check> checks) {
    return host.list(Request.post("/checks/batch").body(checks), Verdict.class);
  }

  /**
   * {@link #check}, with the reason also as data. A basis that only a newer host knows reads as
   * {@link Explanation.Basis#STRATEGY}: the reason alone describes it.
   */
  public Explanation explain(String userId, String resourceId, Permission permission) {
    return explain(question(userId, resourceId, permission));
  }

  /** Explains a check with its context. */
  public Explanation explain(Check check) {
    return host.read(Request.post("/checks/explanation").body(check), Explanation.class);
  }

  /** The children on which the user holds the permission, by name. */
  public Page<VisibleResource> getVisibleChildren(
      String userId, String resourceId, Permission permission, PageRequest page) {
    return host.page(
        Request.get("/resources/{resourceId}/visible-children", resourceId)
            .filter("userId", Arguments.given("userId", userId))
            .query("permission", Arguments.given("permission", permission))
            .page(page),
        VisibleResource.class);
  }

  /**
   * Who holds the permission on the resource, by login name and with reasons. It needs {@code
   * gatehouse.checks.ask} and {@code gatehouse.directory.read}. If the strategy fails, it is
   * refused with {@code UNAVAILABLE}.
   */
  public Page<AccessEntry> getResourceAccess(
      String resourceId, Permission permission, PageRequest page) {
    return getResourceAccess(resourceId, permission, page, Progress.NONE);
  }

  /**
   * The same, with progress. Unless that is {@link Progress#NONE}, the host runs the review as a
   * job, which may outlast the time-out. To cancel it, throw from the progress or interrupt.
   */
  public Page<AccessEntry> getResourceAccess(
      String resourceId, Permission permission, PageRequest page, Progress progress) {
    return new ReviewJobs(host)
        .list(
            Request.get("/resources/{resourceId}/access", resourceId), permission, page, progress);
  }

  /**
   * What the user holds the permission on, by path and with reasons. It needs {@code
   * gatehouse.checks.ask}, also about oneself. If the strategy fails, it is refused with {@code
   * UNAVAILABLE}.
   */
  public Page<AccessEntry> getUserAccess(String userId, Permission permission, PageRequest page) {
    return getUserAccess(userId, permission, page, Progress.NONE);
  }

  /** The same, with progress as for a resource. */
  public Page<AccessEntry> getUserAccess(
      String userId, Permission permission, PageRequest page, Progress progress) {
    return new ReviewJobs(host)
        .list(Request.get("/users/{userId}/access", userId), permission, page, progress);
  }

  /** The whole of {@code getResourceAccess} as the bytes of an .xlsx file. */
  public byte[] exportResourceAccess(
      String resourceId, Permission permission, WorkbookLanguage language, Progress progress) {
    return new ReviewJobs(host)
        .workbook(
            Request.get("/resources/{resourceId}/access/workbook", resourceId),
            permission,
            language,
            progress);
  }

  /** The whole of {@code getUserAccess} as the bytes of an .xlsx file. */
  public byte[] exportUserAccess(
      String userId, Permission permission, WorkbookLanguage language, Progress progress) {
    return new ReviewJobs(host)
        .workbook(
            Request.get("/users/{userId}/access/workbook", userId), permission, language, progress);
  }

  /** Whether the user may use a function. */
  public Verdict checkFunction(String userId, String functionId) {
    record FunctionCheck(String userId, String functionId) {}
    return host.read(
        Request.post("/function-checks").body(new FunctionCheck(userId, functionId)),
        Verdict.class);
  }

  /** The ids of the functions that the caller may use. */
  public List<String> getOwnFunctionIds() {
    return host.list(Request.get("/me/functions"), String.class);
  }

  private static Check question(String userId, String resourceId, Permission permission) {
    return new Check(
        Arguments.given("userId", userId),
        Arguments.given("resourceId", resourceId),
        Arguments.given("permission", permission));
  }
}
