package dev.gatehouse.sync.internal;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.state.SharedState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Job definitions and statuses in the shared database. */
final class JobStore {
  static final int MAX_JOBS = 100;

  private static final String SPACE = "sync";
  private static final String JOBS = "jobs";
  private static final String STATUS = "status/";

  /** All definitions are one document, so that a rule across jobs cannot be raced. */
  record Definitions(List<JobDefinition> jobs) {}

  private final SharedState state;

  JobStore(SharedState state) {
    this.state = state;
  }

  List<JobDefinition> all() {
    return definitions(state.get(SPACE, JOBS));
  }

  JobDefinition get(String id) {
    return all().stream()
        .filter(job -> job.id().equals(id))
        .findFirst()
        .orElseThrow(
            () -> new GatehouseException(ErrorCode.NOT_FOUND, "There is no sync job " + id));
  }

  void add(JobDefinition job) {
    edit(
        jobs -> {
          for (JobDefinition other : jobs) {
            if (other.id().equalsIgnoreCase(job.id())) {
              throw GatehouseException.forField(
                  ErrorCode.DUPLICATE_ID, "id", "The sync job " + other.id() + " exists already");
            }
            if (other.source().equalsIgnoreCase(job.source())) {
              throw GatehouseException.forField(
                  ErrorCode.CONFLICT,
                  "source",
                  "The job "
                      + other.id()
                      + " already owns the source "
                      + other.source()
                      + ", and two jobs would disable each other's users");
            }
          }
          if (jobs.size() >= MAX_JOBS) {
            throw new GatehouseException(
                ErrorCode.CONFLICT, "There are " + MAX_JOBS + " sync jobs, which is the limit");
          }
          jobs.add(job);
        });
  }

  void replace(JobDefinition before, JobDefinition after) {
    edit(
        jobs -> {
          if (!jobs.remove(before)) {
            throw new GatehouseException(
                ErrorCode.CONFLICT,
                "Someone else just changed the job " + before.id() + "; try again");
          }
          jobs.add(after);
        });
  }

  void remove(String id) {
    state.delete(SPACE, STATUS + id);
    edit(jobs -> jobs.removeIf(job -> job.id().equals(id)));
  }

  JobStatus status(String id) {
    return status(state.get(SPACE, STATUS + id));
  }

  /** Replaces a status, unless another node has changed it since it was read. */
  boolean advance(String id, JobStatus before, JobStatus after) {
    SharedState.Document stored = state.get(SPACE, STATUS + id);
    return status(stored).equals(before)
        && state.replace(SPACE, STATUS + id, revision(stored), RecordJson.write(after));
  }

  SharedState.Watch watch(Runnable listener) {
    return state.watch(SPACE, listener);
  }

  private void edit(Consumer<List<JobDefinition>> change) {
    while (true) {
      SharedState.Document stored = state.get(SPACE, JOBS);
      List<JobDefinition> jobs = new ArrayList<>(definitions(stored));
      change.accept(jobs);
      jobs.sort(Comparator.comparing(JobDefinition::id));
      if (state.replace(SPACE, JOBS, revision(stored), RecordJson.write(new Definitions(jobs)))) {
        return;
      }
    }
  }

  private static List<JobDefinition> definitions(SharedState.@Nullable Document stored) {
    return stored == null ? List.of() : RecordJson.read(stored, Definitions.class).jobs();
  }

  private static JobStatus status(SharedState.@Nullable Document stored) {
    return stored == null ? JobStatus.NEW : RecordJson.read(stored, JobStatus.class);
  }

  private static long revision(SharedState.@Nullable Document stored) {
    return stored == null ? 0 : stored.revision();
  }
}
