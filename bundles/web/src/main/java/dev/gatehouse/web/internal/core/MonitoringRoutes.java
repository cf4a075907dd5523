package dev.gatehouse.web.internal.core;

import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.host.Metrics;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The metrics. */
@Component
public final class MonitoringRoutes implements Routes {
  private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";

  private final Metrics metrics;

  @Activate
  public MonitoringRoutes(@Reference Metrics metrics) {

    this.metrics = metrics;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/metrics", "getMetrics", Access.function(BuiltInFunction.MONITOR))
            .summary("This node's figures, in the Prometheus text format.")
            .returnsFile(PROMETHEUS)
            .handle(
                call ->
                    Reply.bytes(
                        PROMETHEUS,
                        out -> out.write(metrics.scrape().getBytes(StandardCharsets.UTF_8)))));
  }
}
