package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.PageRequest;
import dev.gatehouse.api.Progress;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Jobs;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.BrowserCookies;
import dev.gatehouse.web.internal.route.Call;
import dev.gatehouse.web.internal.route.IpAddresses;
import dev.gatehouse.web.internal.route.JobView;
import dev.gatehouse.web.internal.route.Payload;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.Reply;
import dev.gatehouse.web.internal.route.Route;
import dev.gatehouse.web.internal.route.SentPath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/** A {@link Call} read from a Jetty request. */
final class JettyCall implements Call, AutoCloseable {
  /** What every call works with. */
  record Context(Json json, RequestAuthorizer gate, Jobs jobs, Path scratch, PublicUrl base) {}

  private final Context context;
  private final Request request;
  private final Router.Match match;
  private final RequestAuthorizer.@Nullable Visitor visitor;
  private final byte[] body;
  private final Fields query;
  private @Nullable Upload upload;

  JettyCall(
      Context context,
      Request request,
      Router.Match match,
      RequestAuthorizer.@Nullable Visitor visitor,
      byte[] body) {
    this.context = context;
    this.request = request;
    this.match = match;
    this.visitor = visitor;
    this.body = body;
    this.query =
        request.getHttpURI().getQuery() == null ? Fields.EMPTY : readQuery(request, match.route());
  }

  private static Fields readQuery(Request request, Route route) {
    Fields fields;
    try {
      fields = Request.extractQueryParameters(request);
    } catch (RuntimeException e) {
      throw invalid("query", "is not percent-encoded UTF-8");
    }
    for (Fields.Field field : fields) {
      // A misspelt dryRun must not turn a rehearsal into the real thing.
      if (!route.method().equals("GET") && !route.query().containsKey(field.getName())) {
        throw invalid(
            field.getName(),
            "is not a parameter of this route, which takes " + route.query().keySet());
      }
      if (field.getValues().size() > 1) {
        throw invalid(field.getName(), "is given more than once");
      }
      if (field.getValue() != null && field.getValue().indexOf(0) >= 0) {
        throw invalid(field.getName(), "holds a NUL");
      }
    }
    return fields;
  }

  @Override
  public Caller caller() {
    return visitor().caller();
  }

  @Override
  public Caller require(Access access) {
    return Objects.requireNonNull(context.gate().admit(request, access)).caller();
  }

  @Override
  public String token() {
    return visitor().token();
  }

  @Override
  public void requireSelfOrFunction(String userId) {
    if (!userId.equals(caller().userId())) {
      context.gate().requireFunction(caller(), match.route().access());
    }
  }

  @Override
  public String path(String name) {
    return Objects.requireNonNull(match.variables().get(name), name);
  }

  @Override
  public @Nullable String query(String name) {
    String value = query.getValue(name);
    return value == null || value.isEmpty() ? null : value;
  }

  @Override
  public boolean flag(String name) {
    String value = query(name);
    if (value == null) {
      return query.get(name) != null;
    }
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw invalid(name, "must be true or false");
    };
  }

  @Override
  public <E extends Enum<E>> @Nullable E choice(String name, Class<E> type) {
    String value = query(name);
    if (value == null) {
      return null;
    }
    List<E> choices = List.of(type.getEnumConstants());
    return choices.stream()
        .filter(choice -> choice.name().equalsIgnoreCase(value))
        .findFirst()
        .orElseThrow(() -> invalid(name, "must be one of " + choices));
  }

  @Override
  public PageRequest page() {
    String limit = query("limit");
    if (limit != null && !limit.matches("\\d{1,9}")) {
      throw invalid("limit", "must be a whole number from 1 to " + PageRequest.MAX_LIMIT);
    }
    return new PageRequest(
        query("cursor"),
        limit == null
            ? PageRequest.DEFAULT_LIMIT
            : Math.min(Integer.parseInt(limit), PageRequest.MAX_LIMIT));
  }

  @Override
  public <T> T body(Class<T> type) {
    return context.json().read(body, type);
  }

  @Override
  public <T> List<T> bodyList(Class<T> item) {
    return context.json().readList(body, item);
  }

  @Override
  public Path upload() {
    if (upload == null) {
      // The form's envelope would otherwise be reported as a fault of the file inside it.
      if (String.valueOf(header("Content-Type"))
          .toLowerCase(Locale.ROOT)
          .startsWith("multipart/")) {
        throw invalid(
            "Content-Type",
            "must not be multipart: send the file's own bytes, as curl --data-binary @FILE does");
      }
      try {
        upload =
            Upload.receive(
                request, context.scratch(), ((Payload.Bytes) match.route().request()).maxBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      caller().confirm();
    }
    return upload.file();
  }

  @Override
  public Object longWork(String kind, Function<Progress, Object> work) {
    if (request.getHeaders().getCSV("Prefer", false).stream()
        .noneMatch("respond-async"::equalsIgnoreCase)) {
      return work.apply(new RightsCheckingProgress(caller(), Progress.NONE));
    }
    Upload handedOver = upload;
    Caller owner = caller();
    Jobs.Job job =
        context
            .jobs()
            .start(
                owner,
                kind,
                progress -> {
                  try (handedOver) {
                    return work.apply(new RightsCheckingProgress(owner, progress));
                  }
                });
    upload = null;
    return Reply.json(202, JobView.of(job))
        .with(
            "Location",
            SentPath.subPath(request, context.base()) + Route.PREFIX + "/jobs/" + job.id())
        .with("Preference-Applied", "respond-async");
  }

  @Override
  public @Nullable String header(String name) {
    return request.getHeaders().get(name);
  }

  @Override
  public String address() {
    return IpAddresses.of(request);
  }

  @Override
  public String baseUrl() {
    return context.base().of(request);
  }

  @Override
  public String localUrl() {
    return PublicUrl.local(request);
  }

  @Override
  public BrowserCookies cookies() {
    return new BrowserCookies(context.base(), request);
  }

  @Override
  public void close() {
    if (upload != null) {
      upload.close();
    }
  }

  private RequestAuthorizer.Visitor visitor() {
    return Objects.requireNonNull(visitor, "A route open to anyone has no caller");
  }

  static GatehouseException invalid(String field, String complaint) {
    return GatehouseException.forField(ErrorCode.INVALID, field, field + " " + complaint);
  }
}
