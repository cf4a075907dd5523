package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;

import dev.gatehouse.it.HostRule;
import dev.gatehouse.it.PackJar;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.RuleChain;
import org.junit.rules.TemporaryFolder;

/** A listener's lag on the console's Extensions page. */
public class ListenersCardIT {
  private static final HostRule HOST = new HostRule();
  private static final Browser BROWSER = new Browser(HOST);

  @ClassRule public static final RuleChain RULES = RuleChain.outerRule(BROWSER).around(HOST);
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void aFailingListenerIsShownInBothLanguagesAndCanBeFreed() throws IOException {
    Path jar =
        PackJar.named("picky")
            .source(
                """
                package picky;
                import dev.gatehouse.api.event.*;
                @Component
                public class Picky implements GatehouseListener {
                  public void hear(Event event) {
                    if (event instanceof Event.RoleChanged) throw new IllegalStateException("<b>no roles</b>");
                  }
                }""")
            .writeTo(folder.getRoot().toPath().resolve("picky.jar"));
    HOST.operator().post("/extensions", jar).expect(201);
    HOST.operator().post("/roles", Map.of("name", "unwanted")).ok();

    for (String language : List.of("zh", "en")) {
      BROWSER.reset(language);
      BROWSER.logIn("admin", HostRule.ADMIN_PASSWORD);
      BROWSER.open("/extensions");
      BROWSER.sees("<b>no roles</b>", language.equals("en") ? "Failing" : "投递失败");
      BROWSER.inspect(language + "-listeners");
    }
    BROWSER.confirm("Skip event");
    BROWSER.sees("Up to date");
    HOST.operator().delete("/extensions/picky").ok();
    BROWSER.confirm("Forget");
    assertEquals(0, HOST.operator().get("/listeners").ok().path("total").asInt());
    assertEquals(List.of(), BROWSER.errors());
  }
}
