package dev.gatehouse.benchmarks.http;

import dev.gatehouse.benchmarks.rig.Api;
import dev.gatehouse.benchmarks.rig.Population;
import dev.gatehouse.benchmarks.rig.Population.Question;
import dev.gatehouse.benchmarks.rig.RunningGatehouse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Users who have logged in and hold a pass for an application behind the gateway.
 *
 * @param visits what a proxy asks for each
 * @param questions the checks that those come to
 */
record GatewayUsers(List<Exchange> visits, List<Question> questions) {
  private static final int USERS = 16;
  private static final String PASSWORD = "only for these benchmarks";

  /** Nothing is sent there. On the host's own name, a pass needs no proxy to hand it over. */
  private static final String SITE = "127.0.0.1:8443";

  static GatewayUsers logIn(RunningGatehouse host) throws IOException {
    Api admin = host.asAdmin();
    String resource = Population.folderOf(0);
    admin.send(
        "POST",
        "/applications",
        Map.of("id", "wiki", "name", "Wiki", "url", "http://" + SITE, "resourceId", resource));
    GatewayUsers users = new GatewayUsers(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < USERS; i++) {
      String name = "visitor-" + i;
      admin.send(
          "POST",
          "/users",
          Map.ofEntries(
              Map.entry("id", name),
              Map.entry("name", name),
              Map.entry("password", PASSWORD),
              Map.entry("enabled", true),
              Map.entry("groupIds", List.of(Population.group(i))),
              Map.entry("roleIds", List.of(Population.role(i % 10)))));
      String pass =
          host.logIn(name, PASSWORD)
              .cookieFrom("/gateway/enter?app=wiki&path=Lw&state=" + "0".repeat(64));
      users.visits.add(Exchange.verify(SITE, pass, name));
      users.questions.add(new Question(name, resource, true));
    }
    return users;
  }
}
