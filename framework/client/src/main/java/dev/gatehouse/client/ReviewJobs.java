package dev.gatehouse.client;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.Page;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.api.catalog.Permission;
import dev.gatehouse.api.imports.WorkbookLanguage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Fetches access reviews: as jobs of the host, if someone follows their progress. */
record ReviewJobs(Transport host) {
  private static final long SLOWEST_POLL_MILLIS = 500;

  record Job(
      String id, String state, String phase, long done, long total, @Nullable Failure problem) {}

  record Failure(String code, int status, String detail, @Nullable String field) {}

  record Listed(Page<AccessEntry> result) {}

  Page<AccessEntry> list(
      Request route, Permission permission, PageRequest page, Progress progress) {
    Request request =
        route.query("permission", Arguments.given("permission", permission)).page(page);
    // Further pages come from the review that the first one made.
    return Arguments.given("progress", progress) == Progress.NONE || page.cursor() != null
        ? host.page(request, AccessEntry.class)
        : host.read(Request.get("/jobs/{id}", run(request, progress)), Listed.class).result();
  }

  byte[] workbook(
      Request route, Permission permission, WorkbookLanguage language, Progress progress) {
    Request request =
        route
            .query("permission", Arguments.given("permission", permission))
            .query("language", Arguments.given("language", language));
    return host.workbook(
        Arguments.given("progress", progress) == Progress.NONE
            ? request
            : Request.get("/jobs/{id}/file", run(request, progress)));
  }

  /** Returns the id of the job once it has succeeded. Whatever ends the wait also cancels it. */
  private String run(Request request, Progress progress) {
    Job job = host.read(request.inBackground(), Job.class);
    try {
      for (long pause = 20;
          job.state().equals("RUNNING");
          pause = Math.min(pause * 2, SLOWEST_POLL_MILLIS)) {
        progress.report(job.phase(), job.done(), job.total());
        // After an interrupt this returns at once, and the request below fails.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
        job = host.read(Request.get("/jobs/{id}", job.id()), Job.class);
      }
    } catch (RuntimeException e) {
      cancel(job.id(), e);
      throw e;
    }
    Failure failure = job.problem();
    if (failure != null) {
      throw new RefusedException(
          failure.code(), failure.status(), failure.detail(), failure.field(), null);
    }
    return job.id();
  }

  private void cancel(String id, RuntimeException cause) {
    boolean interrupted = Thread.interrupted();
    try {
      host.read(Request.delete("/jobs/{id}", id), Job.class);
    } catch (GatehouseException e) {
      cause.addSuppressed(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
