package dev.gatehouse.testkit;

import dev.gatehouse.embed.Gatehouse;
import dev.gatehouse.embed.GatehouseBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.rules.TemporaryFolder;
import org.junit.rules.TestRule;
import org.junit.runner.Description;
import org.junit.runners.model.Statement;

/**
 * A JUnit 4 rule that runs a real host in a temporary home, and deploys real jars to it. A jar that
 * does not start fails the test with the host's reason. A start takes a few seconds, so prefer a
 * {@code @ClassRule}.
 */
public final class GatehouseRule implements TestRule {
  private final List<Consumer<Gatehouse>> steps = new ArrayList<>();
  private Consumer<GatehouseBuilder> setUp = builder -> {};
  private @Nullable Gatehouse running;

  /** Says more of how the host starts, such as {@code host -> host.demo().http(0)}. */
  public GatehouseRule with(Consumer<GatehouseBuilder> options) {
    setUp = setUp.andThen(options);
    return this;
  }

  /**
   * Gives a pack settings. Steps run in order, so put this first if the pack needs them to start.
   */
  public GatehouseRule configure(String pack, Map<String, String> settings) {
    steps.add(host -> host.configure(pack, settings));
    return this;
  }

  public GatehouseRule deploy(Path jar) {
    steps.add(host -> host.deploy(jar));
    return this;
  }

  /** The host, while the rule's tests run. */
  public Gatehouse gatehouse() {
    if (running == null) {
      throw new IllegalStateException(
          "No host is running: mark the rule's public field @Rule or @ClassRule");
    }
    return running;
  }

  @Override
  public Statement apply(Statement tests, Description description) {
    TemporaryFolder home = new TemporaryFolder();
    Statement hosted =
        new Statement() {
          @Override
          public void evaluate() throws Throwable {
            // A password that is given is not printed. Nobody needs to know this one.
            GatehouseBuilder builder =
                Gatehouse.at(home.getRoot().toPath())
                    .setting("admin.password", UUID.randomUUID().toString());
            setUp.accept(builder);
            try (Gatehouse host = builder.start()) {
              running = host;
              steps.forEach(step -> step.accept(host));
              tests.evaluate();
            } finally {
              running = null;
            }
          }
        };
    return home.apply(hosted, description);
  }
}
