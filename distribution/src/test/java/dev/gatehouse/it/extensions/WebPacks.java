package dev.gatehouse.it.extensions;

import dev.gatehouse.it.PackJar;

/** Packs that serve HTTP. */
final class WebPacks {
  private WebPacks() {}

  /** A pack with these routes, and further members of its extension's class. */
  static PackJar serving(String name, String routes, String members) {
    return PackJar.named(name)
        .source(
            """
            package %s;
            import dev.gatehouse.api.web.*;
            import static dev.gatehouse.api.web.WebAccess.*;
            import static dev.gatehouse.api.web.WebResponse.*;
            import static dev.gatehouse.api.web.WebRoute.*;
            @Component public class Web implements WebExtension {
              public List<WebRoute> routes() { return List.of(%s); }
              %s
            }"""
                .formatted(name, routes, members));
  }

  /** Has what a protocol needs: every kind of access and method, and refusals in its own form. */
  static PackJar protocol() {
    return serving(
        "protocol",
        """
        get("/p/open", ANYONE, r -> text(r.callerName() + " " + r.address() + " " + r.baseUrl())),
        get("/p/user", SIGNED_IN, r -> text(r.userId() + " " + r.callerName())),
        post("/p/user", SIGNED_IN, r -> text("got " + r.body().length)),
        get("/p/service", SERVICE_TOKEN, r -> text("yes")),
        get("/p/admins", ADMINS, r -> text("yes")),
        get("/p/monitor", SERVICE_TOKEN.needing("gatehouse.monitor"), r -> text("yes")),
        get("/p/inner", SIGNED_IN, r -> { r.require("gatehouse.monitor"); return text("yes"); }),
        new WebRoute(ANY_METHOD, "/p/echo/{id}", ANYONE, r -> text(String.join("|", r.method(),
            r.variable("id"), r.query("q"), r.header("x-one"), r.cookie("c"), r.text()))),
        post("/p/form", ANYONE, r -> text(r.form("a"))),
        get("/.well-known/protocol", ANYONE, r -> redirect("/p/open")
            .withHeader("Set-Cookie", "a=1").withHeader("Set-Cookie", "b=2")
            .withHeader("cache-control", "max-age=5").withHeader("Content-Security-Policy", "default-src *")),
        get("/p/split", ANYONE, r -> redirect(r.query("to"))),
        get("/p/throws", ANYONE, r -> { throw new IllegalStateException("inner detail"); }),
        get("/p/null", ANYONE, r -> null),
        get("/p/busy", ANYONE, r -> { throw new GatehouseException(ErrorCode.valueOf(r.query("code")), "busy",
            null, null, r.query("ms") == null ? null : java.time.Duration.ofMillis(Long.parseLong(r.query("ms")))); }),
        post("/p/late", SIGNED_IN, r -> {
          try {
            new java.util.concurrent.CountDownLatch(1).await();
          } catch (InterruptedException atTheDeadline) {
            told.acquireUninterruptibly();
          }
          try {
            late = r.directory().addUser(NewUser.named("late")).name();
          } catch (GatehouseException e) {
            late = e.code().name();
          }
          return text("too late");
        }),
        get("/p/late", ANYONE, r -> { told.release(); return text(late); }),
        new WebRoute(ANY_METHOD, "/p/{rest...}", ANYONE, r -> {
          throw new GatehouseException(ErrorCode.NOT_FOUND, "no " + r.variable("rest"));
        })""",
        """
        final java.util.concurrent.Semaphore told = new java.util.concurrent.Semaphore(0);
        volatile String late = "";
        public WebResponse refusal(WebRequest request, GatehouseException refusal) {
          return of(refusal.code().status(), "text/plain", "own: " + refusal.getMessage())
              .withHeader("X-Request-ID", String.valueOf(request.header("X-Request-ID")));
        }""");
  }
}
