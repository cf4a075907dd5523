package dev.gatehouse.web.internal.server;

import dev.gatehouse.api.ErrorCode;
import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.extension.ExtensionCall;
import dev.gatehouse.api.extension.Outcome;
import dev.gatehouse.api.web.WebAccess;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.api.web.WebResponse;
import dev.gatehouse.api.web.WebRoute;
import dev.gatehouse.extensions.Extension;
import dev.gatehouse.web.internal.packs.AccessGuard;
import dev.gatehouse.web.internal.packs.WebDeclarations;
import dev.gatehouse.web.internal.packs.WebPoint;
import dev.gatehouse.web.internal.route.Access;
import dev.gatehouse.web.internal.route.DeferredAnswer;
import dev.gatehouse.web.internal.route.PathTemplate;
import dev.gatehouse.web.internal.route.PublicUrl;
import dev.gatehouse.web.internal.route.SentPath;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Takes a request for a pack's path through the access check, its body and the handler. No version
 * is held while a client sends or reads, so a slow one cannot hold up a swap. Instead, the version
 * that serves once the body is there routes and admits the request afresh.
 */
final class PackHandler extends Handler.Abstract {
  /** Short, since the pack that is asked to word a refusal may be the one that hangs. */
  private static final Duration WORDING_DEADLINE = Duration.ofSeconds(2);

  private static final HttpField POLICY =
      new PreEncodedHttpField("Content-Security-Policy", PageHandler.POLICY);
  private static final HttpField NO_REFERRER =
      new PreEncodedHttpField("Referrer-Policy", "no-referrer");

  /** What follows a turn with the pack. */
  private sealed interface Step {}

  private record NoOwner() implements Step {}

  private record ReadBody(int limit) implements Step {}

  /** The route never blocks, so this thread runs it: once it no longer holds the version. */
  private record RunHere(RouteCall call) implements Step {}

  private record Send(WebResponse response) implements Step {}

  private record Refuse(GatehouseException refusal) implements Step {}

  private final WebPoint point;
  private final AccessGuard guard;
  private final RequestAuthorizer gate;
  private final PublicUrl base;
  private final Responder responder;
  private final int bodyLimit;

  PackHandler(
      WebPoint point,
      AccessGuard guard,
      JettyCall.Context context,
      Responder responder,
      int bodyLimit) {
    this.point = point;
    this.guard = guard;
    gate = context.gate();
    base = context.base();
    this.responder = responder;
    this.bodyLimit = bodyLimit;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    String path = request.getHttpURI().getPath();
    if (path == null || !path.startsWith("/")) {
      return false;
    }
    try {
      List<String> segments = PathTemplate.segments(path);
      // A pack may well take a variable for the name of a file.
      if (segments.contains("..") || segments.contains(".")) {
        return false;
      }
      boolean hasBody =
          request.getLength() > 0 || request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING);
      return new Exchange(request, response, callback, segments)
          .proceed(hasBody ? null : new byte[0], null);
    } catch (RuntimeException e) {
      responder.fail(response, callback, e);
      return true;
    }
  }

  private final class Exchange {
    private final Request request;
    private final Response response;
    private final Callback drained;
    private final List<String> segments;
    private boolean mayRunHere = true;

    Exchange(Request request, Response response, Callback callback, List<String> segments) {
      this.request = request;
      this.response = response;
      this.drained = Callback.from(new BodyDrain(request, callback), callback::failed);
      this.segments = segments;
    }

    /**
     * Returns false if no pack has the path.
     *
     * @param body null until it has been read
     * @param unread why it could not be
     */
    boolean proceed(byte @Nullable [] body, @Nullable GatehouseException unread) {
      Step step =
          point.withOwnerOf(
              segments, owner -> owner == null ? new NoOwner() : turn(owner, body, unread));
      if (step instanceof ReadBody read) {
        new BodyReader(
                request,
                read.limit(),
                whole -> resume(whole, null),
                failure -> resume(null, (GatehouseException) failure))
            .run();
      } else if (step instanceof RunHere here) {
        RouteCall call = here.call();
        if (!call.extension.tryInline(call, outcome -> finishDeferred(call, outcome))) {
          mayRunHere = false;
          return proceed(body, unread);
        }
      } else {
        finish(step);
      }
      return !(step instanceof NoOwner);
    }

    private void finishDeferred(RouteCall call, Outcome<Step> outcome) {
      try {
        DeferredAnswer.prepare(response);
        finish(word(call.extension, call.view, response, call.stepAfter(outcome)));
      } catch (RuntimeException e) {
        responder.fail(response, drained, e);
      }
    }

    private void finish(Step step) {
      if (step instanceof Send send) {
        send(send.response());
      } else if (step instanceof Refuse refuse) {
        responder.fail(response, drained, refuse.refusal());
      }
    }

    private void resume(byte @Nullable [] body, @Nullable GatehouseException unread) {
      try {
        if (!proceed(body, unread)) {
          throw GatehouseException.forField(
              ErrorCode.NOT_FOUND, "path", "No pack serves this path any more");
        }
      } catch (RuntimeException e) {
        responder.fail(response, drained, e);
      }
    }

    private Step turn(
        WebPoint.Offered owner, byte @Nullable [] body, @Nullable GatehouseException unread) {
      List<WebDeclarations.Hit> hits = owner.offer().at(segments);
      WebDeclarations.Hit hit = WebDeclarations.forMethod(hits, request.getMethod());
      PackRequest view =
          new PackRequest(
              request,
              base.of(request),
              hit == null ? Map.of() : hit.variables(),
              body == null ? new byte[0] : body,
              guard);
      Step step;
      try {
        if (hit == null) {
          throw wrongMethod(hits);
        }
        int limit = admit(view, hit.route().access());
        if (unread != null) {
          throw unread;
        }
        if ((body == null ? request.getLength() : body.length) > limit) {
          throw BodyReader.tooLarge(limit);
        }
        step =
            body == null
                ? new ReadBody(limit)
                : answer(new RouteCall(owner.extension(), hit.route(), view));
      } catch (GatehouseException e) {
        step = new Refuse(e);
      }
      return word(owner.extension(), view, response, step);
    }

    private Step answer(RouteCall call) {
      return mayRunHere && call.route.neverBlocks()
          ? new RunHere(call)
          : call.stepAfter(call.extension.call(call));
    }

    /** Returns the most bytes that this caller may send. */
    private int admit(PackRequest view, WebAccess access) {
      if (access.level() == WebAccess.Level.ANYONE) {
        return ApiHandler.SMALL_LIMIT;
      }
      view.admit(Objects.requireNonNull(gate.admit(request, Access.SIGNED_IN)).caller(), access);
      return bodyLimit;
    }

    private GatehouseException wrongMethod(List<WebDeclarations.Hit> hits) {
      String methods =
          hits.stream()
              .map(hit -> hit.route().method())
              .flatMap(
                  method -> method.equals("GET") ? Stream.of(method, "HEAD") : Stream.of(method))
              .distinct()
              .sorted()
              .collect(Collectors.joining(", "));
      response.getHeaders().put(HttpHeader.ALLOW, methods);
      return new GatehouseException(
          ErrorCode.METHOD_NOT_ALLOWED,
          "This path takes " + methods + ", not " + request.getMethod());
    }

    private void send(WebResponse answer) {
      response.setStatus(answer.status());
      HttpFields.Mutable headers = response.getHeaders();
      // A pack's header replaces the one that the server has put there, but Vary adds up.
      Set<String> named = new HashSet<>(Set.of("vary"));
      for (Map.Entry<String, String> header : answer.headers()) {
        if (named.add(header.getKey().toLowerCase(Locale.ROOT))) {
          headers.put(header.getKey(), header.getValue());
        } else {
          headers.add(header.getKey(), header.getValue());
        }
      }
      String location = headers.get(HttpHeader.LOCATION);
      // A pack names paths as its routes do, without the sub-path.
      if (location != null && location.startsWith("/") && !location.startsWith("//")) {
        headers.put(HttpHeader.LOCATION, SentPath.subPath(request, base) + location);
      }
      // The console shares this origin. A browser obeys every policy, so a pack's can only tighten
      // it.
      headers.put(Responder.NO_SNIFFING).add(POLICY);
      putIfAbsent(Responder.NO_STORE);
      putIfAbsent(NO_REFERRER);
      if (answer.status() == 401) {
        putIfAbsent(new HttpField(HttpHeader.WWW_AUTHENTICATE, "Bearer"));
      }
      response.write(
          true,
          HttpStatus.hasNoBody(answer.status()) ? null : ByteBuffer.wrap(answer.body()),
          drained);
    }

    private void putIfAbsent(HttpField field) {
      if (!response.getHeaders().contains(field.getName())) {
        response.getHeaders().add(field);
      }
    }
  }

  /** One request put to a route's handler. */
  private final class RouteCall implements ExtensionCall<WebExtension, Step> {
    private final Extension<WebExtension> extension;
    private final WebRoute route;
    private final PackRequest view;
    private final long started = System.nanoTime();
    private volatile boolean ended;

    RouteCall(Extension<WebExtension> extension, WebRoute route, PackRequest view) {
      this.extension = extension;
      this.route = route;
      this.view = view;
    }

    @Override
    public Step apply(WebExtension unused) throws Exception {
      try {
        WebResponse answer = route.handler().handle(view);
        return new Send(Objects.requireNonNull(answer, "The handler returned null"));
      } catch (GatehouseException e) {
        // A copy, as the pack's own subclass must not run outside its call.
        return new Refuse(
            new GatehouseException(
                e.code(), String.valueOf(e.getMessage()), e.field(), null, e.retryAfter()));
      } finally {
        ended = true;
      }
    }

    Step stepAfter(Outcome<Step> outcome) {
      view.end();
      if (outcome instanceof Outcome.Answered<Step> answered) {
        return answered.value();
      }
      // The cause stays in the log: it may hold inner addresses, and the caller may be anyone.
      boolean threw = ended && System.nanoTime() - started < point.deadline().toNanos();
      return new Refuse(
          new GatehouseException(
              threw ? ErrorCode.INTERNAL : ErrorCode.UNAVAILABLE,
              "The pack "
                  + extension.pack()
                  + (threw ? " failed" : " did not answer in time")
                  + "; the host's log has the cause"));
    }
  }

  /** Gives a refusal the pack's own form, if it has one. */
  private static Step word(
      Extension<WebExtension> extension, PackRequest view, Response response, Step step) {
    if (!(step instanceof Refuse refuse)) {
      return step;
    }
    // Here, so that a refusal in the pack's own words tells the wait too.
    Responder.tellWait(response.getHeaders(), refuse.refusal());
    view.end();
    Outcome<Step> outcome =
        extension.call(
            WORDING_DEADLINE,
            () -> {},
            pack -> {
              WebResponse own = pack.refusal(view, refuse.refusal());
              return own == null ? refuse : new Send(own);
            });
    return outcome instanceof Outcome.Answered<Step> answered ? answered.value() : refuse;
  }
}
