package dev.gatehouse.web.internal.core;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.host.Jobs;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.JobFile;
import dev.gatehouse.web.internal.route.JobView;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Following and cancelling long work. */
@Component
public final class JobRoutes implements Routes {
  private final Jobs jobs;

  @Activate
  public JobRoutes(@Reference Jobs jobs) {
    this.jobs = jobs;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/jobs/{id}", "getJob", Access.SIGNED_IN)
            .summary("Reads the progress or outcome of a job that the caller started on this node.")
            .returns(JobView.class)
            .handle(call -> JobView.of(jobs.get(call.caller(), call.path("id")))),
        Route.get("/jobs/{id}/file", "getJobFile", Access.SIGNED_IN)
            .summary("Returns the file that a finished job has made. It can be fetched once.")
            .returnsFile("application/octet-stream")
            .handle(this::file),
        Route.delete("/jobs/{id}", "cancelJob", Access.SIGNED_IN)
            .summary(
                "Asks a job to stop. It may still finish if it is past the point of no return.")
            .returns(JobView.class)
            .handle(call -> JobView.of(jobs.cancel(call.caller(), call.path("id")))));
  }

  private Reply file(Call call) {
    Jobs.Job job = jobs.get(call.caller(), call.path("id"));
    if (job.result() instanceof JobFile file) {
      return file.take();
    }
    throw job.state() == Jobs.State.RUNNING
        ? new GatehouseException(ErrorCode.CONFLICT, "The job is still running. Wait for its end.")
        : new GatehouseException(ErrorCode.NOT_FOUND, "The job has made no file.");
  }
}
