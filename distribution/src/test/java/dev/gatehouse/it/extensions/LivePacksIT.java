package dev.gatehouse.it.extensions;

import dev.gatehouse.it.HostRule;
import java.io.IOException;
import org.junit.After;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.runner.RunWith;
import org.junit.runners.Suite;

/** The tests that need only a running host share this one, and each leaves it without packs. */
@RunWith(Suite.class)
@Suite.SuiteClasses({
  ChoiceCases.class,
  BadUpdateCases.class,
  TrialCases.class,
  RecoveryCases.class,
  FolderCases.class,
  HandMadeCases.class,
  ClassPathCases.class,
  JvmWideCases.class,
  SqlSampleCases.class,
  DependencyCases.class,
  SettingsCases.class,
  RehearsalCases.class,
  CommandCases.class,
  EntryCommandCases.class,
  NeverBlockingCases.class,
  SwapCases.class
})
public class LivePacksIT {
  @ClassRule
  public static final HostRule HOST = new HostRule().env("PACK_WORD", "from the environment");

  static final Stage STAGE = new Stage(HOST);

  @BeforeClass
  public static void seed() {
    STAGE.seed();
  }

  /** The base of the suite's classes. */
  public abstract static class Cases {
    final HostRule host = HOST;
    final Stage stage = STAGE;

    @After
    public void clear() throws IOException {
      stage.clear();
    }
  }
}
