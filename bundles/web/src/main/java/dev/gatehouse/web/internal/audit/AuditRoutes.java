package dev.gatehouse.web.internal.audit;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.BuiltInFunction;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.state.AuditLog;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.Routes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The audit log, a page at a time or whole. */
@Component
public final class AuditRoutes implements Routes {
  private static final Access READ = Access.function(BuiltInFunction.AUDIT_READ);
  private static final String CSV = "text/csv; charset=utf-8";

  private final AuditLog audit;

  @Activate
  public AuditRoutes(@Reference AuditLog audit) {
    this.audit = audit;
  }

  @Override
  public List<Route> routes() {
    return List.of(
        filtered(Route.get("/audit", "searchAudit", READ))
            .summary("Lists audit events, newest first.")
            .paged()
            .returnsPage(AuditLog.Event.class)
            .handle(call -> audit.search(filter(call), call.page())),
        filtered(Route.get("/audit/export", "exportAudit", READ))
            .summary("All matching audit events as CSV, newest first.")
            .returnsFile(CSV)
            .handle(this::export));
  }

  private static Route.Builder filtered(Route.Builder route) {
    return route
        .query("actor", "Who made the change: a user's id or name, or a token's label.")
        .query("action", "The start of the action, such as user. or pack.deploy.")
        .query("target", "The id or name of what was changed. An earlier name finds it too.")
        .query(
            "about", "The id or name of an entry that is the actor, the target or in the detail.")
        .query("from", "The earliest time, such as 2030-01-31T09:00:00Z.")
        .query("to", "The latest time.");
  }

  private Reply export(Call call) {
    AuditLog.Filter filter = filter(call);
    Caller caller = call.caller();
    String asked =
        Stream.of("actor", "action", "target", "about", "from", "to")
            .filter(name -> call.query(name) != null)
            .map(name -> name + "=" + String.valueOf(call.query(name)).replaceAll("\\p{Cc}", "?"))
            .collect(Collectors.joining(", "));
    audit.record(caller, "audit.export", "audit", asked.isEmpty() ? "All events" : asked);
    return Reply.download("gatehouse-audit.csv", CSV, out -> write(out, filter, caller));
  }

  private void write(OutputStream out, AuditLog.Filter filter, Caller caller) throws IOException {
    out.write(AuditCsv.HEAD.getBytes(StandardCharsets.UTF_8));
    try {
      audit.read(
          filter,
          events -> {
            caller.confirm();
            String rows = events.stream().map(AuditCsv::rows).collect(Collectors.joining());
            try {
              out.write(rows.getBytes(StandardCharsets.UTF_8));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private static AuditLog.Filter filter(Call call) {
    return new AuditLog.Filter(
        call.query("actor"),
        call.query("action"),
        call.query("target"),
        call.query("about"),
        time(call, "from"),
        time(call, "to"));
  }

  private static @Nullable Instant time(Call call, String name) {
    String value = call.query(name);
    if (value != null && !value.matches("\\d{4}-.*")) {
      throw notATime(name);
    }
    try {
      return value == null ? null : OffsetDateTime.parse(value).toInstant();
    } catch (DateTimeParseException e) {
      throw notATime(name);
    }
  }

  private static GatehouseException notATime(String name) {
    return GatehouseException.forField(
        ErrorCode.INVALID, name, name + " must be a time such as 2030-01-31T09:00:00Z");
  }
}
