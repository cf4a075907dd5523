package dev.gatehouse.it.imports;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gatehouse.it.Api;
import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.SlowSuite;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.BeforeClass;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** 100,000 users, 5,000 groups and 1,000 roles in a heap of 512 MiB. */
public class LargeImportIT {
  private static final int USERS = 100_000;
  private static final int GROUPS = 5000;
  private static final int ROLES = 1000;
  private static final Map<String, String> CHECK =
      Map.of("userId", "admin", "resourceId", "ROOT", "permission", "READ");

  @Rule
  public final HostRule host = new HostRule().javaOpts("-Xmx512m -XX:+ExitOnOutOfMemoryError");

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @BeforeClass
  public static void slow() {
    SlowSuite.assumeWanted();
  }

  @Test
  public void importsWholeOrNotAtAllWhileChecksAreAnswered() throws IOException {
    Path file = organisation().writeTo(folder.newFile().toPath());

    String killed = start(file);
    HostRule.eventually().until(() -> job(killed).path("phase").asText().equals("writing"));
    host.kill();
    host.start();
    // On a very busy machine the kill may come after the commit.
    List<Integer> whole = List.of(USERS + 1, GROUPS + 1, ROLES + 1);
    assertTrue(totals().toString(), List.of(List.of(1, 1, 1), whole).contains(totals()));

    String job = start(file);
    AtomicInteger answeredMeanwhile = new AtomicInteger();
    HostRule.eventually()
        .until(
            () -> {
              assertTrue(host.operator().post("/checks", CHECK).ok().path("allowed").asBoolean());
              boolean running = job(job).path("state").asText().equals("RUNNING");
              answeredMeanwhile.addAndGet(running ? 1 : 0);
              return !running;
            });
    assertEquals(job(job).path("problem").toString(), "SUCCEEDED", job(job).path("state").asText());
    assertTrue(answeredMeanwhile.get() > 0);
    assertEquals(whole, totals());
  }

  private String start(Path file) {
    Api async = host.operator().withHeader("Prefer", "respond-async");
    return async.post("/imports", file).expect(202).path("id").asText();
  }

  private JsonNode job(String id) {
    return host.operator().get("/jobs/" + id).ok();
  }

  private List<Integer> totals() {
    return Stream.of("/users", "/groups", "/roles")
        .map(list -> host.operator().get(list + "?limit=1").ok().path("total").asInt())
        .toList();
  }

  private static Sheets organisation() {
    return new Sheets()
        .with(
            "用户",
            lines(
                "用户ID|用户名称|用户别名|用户描述|是否启用|用户所属组ID|用户角色",
                USERS,
                i ->
                    "u"
                        + i
                        + "|user"
                        + i
                        + "|用户"
                        + i
                        + "|Staff member "
                        + i
                        + "|1|g"
                        + i % GROUPS
                        + "|r"
                        + i % ROLES))
        .with(
            "组",
            lines(
                "组ID|组名称|父组ID", GROUPS, i -> "g" + i + "|group" + i + (i < 8 ? "" : "|g" + i / 8)))
        .with("角色", lines("角色ID|角色名称", ROLES, i -> "r" + i + "|role" + i));
  }

  private static Stream<String> lines(String header, int count, Function<Integer, String> line) {
    return Stream.concat(Stream.of(header), IntStream.range(0, count).boxed().map(line));
  }
}
