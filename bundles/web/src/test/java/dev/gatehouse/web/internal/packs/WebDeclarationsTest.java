package dev.gatehouse.web.internal.packs;

import static dev.gatehouse.api.web.WebAccess.ANYONE;
import static dev.gatehouse.api.web.WebAccess.SIGNED_IN;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.api.GatehouseException;
import dev.gatehouse.api.directory.NewFunction;
import dev.gatehouse.api.web.ConsolePage;
import dev.gatehouse.api.web.WebExtension;
import dev.gatehouse.api.web.WebResponse;
import dev.gatehouse.api.web.WebRoute;
import dev.gatehouse.web.internal.route.PathTemplate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.Test;

public class WebDeclarationsTest {
  private record Declared(
      List<WebRoute> routes, List<NewFunction> functions, List<ConsolePage> pages)
      implements WebExtension {}

  @Test
  public void theMostExactPathWithTheMethodAnswers() throws IOException {
    WebDeclarations offer =
        new WebDeclarations(
            routes(
                "* /u/{rest...}",
                "GET /u/{id}",
                "* /u/{id}",
                "POST /u/search",
                "* /u/me",
                "GET /u/{id}/x",
                "GET /u/"));
    Map.of(
            "GET /u/7", "GET /u/{id} {id=7}",
            "HEAD /u/7", "GET /u/{id} {id=7}",
            "PUT /u/7", "* /u/{id} {id=7}",
            "GET /u/search", "GET /u/{id} {id=search}",
            "GET /u/me", "* /u/me {}",
            "GET /u/", "GET /u/ {}",
            "GET /u", "* /u/{rest...} {rest=}",
            "GET /u/7/y%20z/", "* /u/{rest...} {rest=7/y z/}",
            "PUT /u/7/x", "none",
            "GET /u//etc/y", "none")
        .forEach(
            (request, expected) -> {
              String[] parts = request.split(" ");
              WebDeclarations.Hit hit =
                  WebDeclarations.forMethod(offer.at(PathTemplate.segments(parts[1])), parts[0]);
              assertEquals(
                  request,
                  expected,
                  hit == null
                      ? "none"
                      : hit.route().method() + " " + hit.route().path() + " " + hit.variables());
            });
  }

  @Test
  public void twoPathsClashExactlyIfSomeRequestMatchesBoth() {
    List<List<String>> requests = new ArrayList<>(List.of(List.of()));
    for (int i = 0; requests.get(i).size() < 4; i++) {
      for (String segment : List.of("a", "b", "c", "")) {
        requests.add(Stream.concat(requests.get(i).stream(), Stream.of(segment)).toList());
      }
    }
    Random random = new Random(13);
    int clashes = 0;
    for (int i = 0; i < 2000; i++) {
      PathTemplate one = template(random);
      PathTemplate two = template(random);
      boolean shared =
          requests.stream().anyMatch(path -> one.match(path) != null && two.match(path) != null);
      assertEquals(one + " and " + two, shared, one.overlaps(two));
      clashes += shared ? 1 : 0;
    }
    assertTrue("clashes: " + clashes, clashes > 200 && clashes < 1800);
  }

  @Test
  public void aFaultyDeclarationIsRefusedByName() {
    for (String path :
        List.of(
            "a",
            "/a//b",
            "/a/*",
            "/a/..",
            "/a?b",
            "/a%20",
            "/a/x{y}",
            "/{a}/{a}",
            "/{a}/{a...}",
            "/{a...}/b",
            "/:{")) {
      refused("The path " + path, routes("GET " + path));
    }
    refused("Two routes serve GET /a/{y}", routes("GET /a/{x}", "GET /a/{y}"));
    List<WebRoute> needy = List.of(WebRoute.get("/a", SIGNED_IN.needing("typo"), request -> null));
    refused("The function typo is needed", new Declared(needy, List.of(), List.of()));
    refused(
        "The function typo needs an id",
        new Declared(needy, List.of(NewFunction.named("typo")), List.of()));
    refused("The script gone.js of the page a is not in the jar", page("gone.js"));
    refused("is not UTF-8", page("WebDeclarationsTest.class"));
  }

  @Test
  public void whatCouldOpenADoorOrSplitAnAnswerCannotBeBuilt() {
    assertThrows(IllegalArgumentException.class, () -> ANYONE.needing("a"));
    assertThrows(IllegalStateException.class, () -> SIGNED_IN.needing("a").needing("b"));
    assertThrows(IllegalArgumentException.class, () -> routes("get /a"));
    assertThrows(IllegalArgumentException.class, () -> WebResponse.of(101));
    Map.of("A", "1\r\nB: 2", "A: 1", "2", "content-length", "1", "B", "门")
        .forEach(
            (name, value) ->
                assertThrows(
                    IllegalArgumentException.class,
                    () -> WebResponse.of(200).withHeader(name, value)));
  }

  private static PathTemplate template(Random random) {
    StringBuilder path = new StringBuilder();
    for (int i = random.nextInt(3); i > 0; i--) {
      path.append(List.of("/a", "/b", "/{v" + i + "}").get(random.nextInt(3)));
    }
    return new PathTemplate(path + List.of("/a", "/", "/{v}", "/{rest...}").get(random.nextInt(4)));
  }

  private static WebExtension routes(String... lines) {
    List<WebRoute> routes =
        Stream.of(lines)
            .map(line -> line.split(" "))
            .map(parts -> new WebRoute(parts[0], parts[1], ANYONE, request -> null))
            .toList();
    return () -> routes;
  }

  private static WebExtension page(String script) {
    return new Declared(List.of(), List.of(), List.of(ConsolePage.of("a", "A", script, SIGNED_IN)));
  }

  private static void refused(String words, WebExtension extension) {
    String message =
        assertThrows(words, GatehouseException.class, () -> new WebDeclarations(extension))
            .getMessage();
    assertTrue(message, message.contains(words));
  }
}
