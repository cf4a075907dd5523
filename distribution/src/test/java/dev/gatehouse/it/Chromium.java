package dev.gatehouse.it;

import static org.junit.Assume.assumeTrue;

import java.io.File;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/**
 * Headless Chromium that reaches nothing but 127.0.0.1, which is also every name under {@code
 * .test}. Without one, the test is skipped.
 */
public final class Chromium {
  private Chromium() {}

  public static ChromeOptions options() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(program("GATEHOUSE_TEST_CHROMIUM"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-extensions",
                // Without a GPU, a spinner takes a whole core.
                "--force-prefers-reduced-motion",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run",
                "--host-resolver-rules=MAP *.test 127.0.0.1 , MAP * ~NOTFOUND , EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    return options;
  }

  public static ChromeDriver start(ChromeOptions options) {
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(program("GATEHOUSE_TEST_CHROMEDRIVER"))
            .build(),
        options);
  }

  private static File program(String variable) {
    String path = System.getenv(variable);
    assumeTrue("Skipped: browser tests need the program's path in " + variable, path != null);
    return new File(path);
  }
}
