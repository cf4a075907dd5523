package dev.gatehouse.web.internal.directory;

import dev.gatehouse.api.Page;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.store.Finding;
import dev.gatehouse.store.Store;
import dev.gatehouse.users.DoctorService;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** For those who write to the tables by SQL. */
@Component
public final class DoctorRoutes implements Routes {
  private final Store store;
  private final DoctorService doctor;

  @Activate
  public DoctorRoutes(@Reference Store store, @Reference DoctorService doctor) {
    this.store = store;
    this.doctor = doctor;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        Route.get("/doctor", "listFindings", Access.function(BuiltInFunction.MONITOR))
            .summary("Lists the rows that break the directory's rules, each with its repair.")
            .returnsPage(Finding.class)
            .handle(call -> Page.of(doctor.findings())),
        Route.post("/refresh", "refresh", Access.function(BuiltInFunction.DIRECTORY_IMPORT))
            .summary(
                "Compares this node's memory with the tables now, and takes over any difference.")
            .run(call -> store.refresh()));
  }
}
