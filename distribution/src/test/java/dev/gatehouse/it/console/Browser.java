package dev.gatehouse.it.console;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import dev.gatehouse.it.Chromium;
import dev.gatehouse.it.HostRule;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.awaitility.core.ConditionFactory;
import org.junit.rules.ExternalResource;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, driven as a person would: by the words on the page. */
final class Browser extends ExternalResource {
  private static final Path SCREENSHOTS = Path.of("target/screenshots");

  private final HostRule host;
  private ChromeDriver driver;

  Browser(HostRule host) {
    this.host = host;
  }

  @Override
  protected void before() throws IOException {
    ChromeOptions options = Chromium.options();
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    driver = Chromium.start(options);
    driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of(
            "behavior", "allow", "downloadPath", Files.createDirectories(downloads()).toString()));
    Files.createDirectories(SCREENSHOTS);
  }

  @Override
  protected void after() {
    driver.quit();
  }

  ChromeDriver driver() {
    return driver;
  }

  Path downloads() {
    return host.home().resolve("downloads");
  }

  /** A first visit on a desktop. */
  void reset(String language) {
    driver.manage().window().setSize(new Dimension(1360, 1000));
    driver.get(host.url() + "/icon.svg");
    driver.manage().deleteAllCookies();
    driver.executeScript(
        "localStorage.clear(); localStorage['gatehouse.language'] = arguments[0]", language);
    errors();
    driver.get(host.url() + "/");
  }

  void logIn(String userName, String password) {
    act(By.name("userName"), field -> field.sendKeys(userName));
    act(By.name("password"), field -> field.sendKeys(password, Keys.ENTER));
    act(By.cssSelector(".sidebar"), WebElement::isDisplayed);
  }

  void open(String address) {
    driver.get(host.url() + "/#" + address);
    driver.executeAsyncScript("requestAnimationFrame(arguments[0])");
  }

  void click(String text) {
    act(
        within(
            "*[self::button[not(@disabled)] or self::a or self::label or @class='tree-row'][normalize-space()='%1$s' or @aria-label='%1$s']",
            text),
        WebElement::click);
  }

  /** Presses a button, then the button of the same name in the dialog that asks. */
  void confirm(String verb) {
    click(verb);
    act(By.cssSelector("dialog[open]"), WebElement::isDisplayed);
    submit(verb);
  }

  /** Presses a dialog's button, and waits for the dialog to close. */
  void submit(String verb) {
    click(verb);
    patiently().untilAsserted(() -> assertEquals(List.of(), texts("dialog[open]")));
  }

  void type(String label, String text) {
    act(control(label), field -> field.sendKeys(Keys.chord(Keys.CONTROL, "a"), text));
  }

  /** Searches in a picker, and takes the first match with the keyboard. */
  void pick(String label, String text) {
    type(label, text);
    act(
        By.cssSelector("[role=listbox][aria-busy=false] [role=option]"),
        option -> driver.switchTo().activeElement().sendKeys(Keys.ENTER));
  }

  void upload(Path file) {
    act(
        By.cssSelector("input[type=file]:enabled"),
        input -> input.sendKeys(file.toAbsolutePath().toString()));
  }

  /** Drops a file on the drop zone. WebDriver cannot drag from outside the page. */
  void drop(Path file) throws IOException {
    String content = Base64.getEncoder().encodeToString(Files.readAllBytes(file));
    act(
        By.cssSelector(".drop:has(input:enabled)"),
        zone ->
            driver.executeScript(
                """
        const dataTransfer = new DataTransfer();
        const bytes = Uint8Array.from(atob(arguments[1]), (c) => c.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], arguments[2]));
        arguments[0].dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
        """,
                zone,
                content,
                file.getFileName().toString()));
  }

  void sees(String... phrases) {
    patiently()
        .untilAsserted(
            () -> {
              String page = String.join("", texts("body"));
              for (String phrase : phrases) {
                assertTrue("\"" + phrase + "\" is not in: " + page, page.contains(phrase));
              }
            });
  }

  void shows(String selector, String... expected) {
    patiently().untilAsserted(() -> assertEquals(List.of(expected), texts(selector)));
  }

  List<String> texts(String selector) {
    return strings(
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.innerText.trim())",
            selector));
  }

  /** Saves a screenshot of the loaded page, and checks it for accessibility and for overflow. */
  void inspect(String name) throws IOException {
    shows(".spinner, .busy");
    Files.write(SCREENSHOTS.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    if (Boolean.TRUE.equals(driver.executeScript("return !window.axe"))) {
      try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
        driver.executeScript(new String(axe.readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    assertEquals(
        name,
        List.of(),
        strings(
            driver.executeAsyncScript(
                """
        axe.run({ preload: false, resultTypes: ["violations"] })
          .then((result) => result.violations.map((v) => v.id + ": " + v.nodes.map((n) => n.html)))
          .then(arguments[0]);
        """)));
    assertEquals(
        name + " is wider than the window",
        false,
        driver.executeScript("return document.documentElement.scrollWidth > innerWidth"));
  }

  /** What the browser's console has complained of since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        // The bare picture that reset() visits makes a new browser ask for this, at any later time.
        .filter(message -> !message.startsWith(host.url() + "/favicon.ico "))
        .toList();
  }

  private static List<String> strings(Object list) {
    return ((List<?>) list).stream().map(String::valueOf).toList();
  }

  private static By control(String label) {
    return within(
        "*[@id=//label[normalize-space()='%s']/@for or (self::input and @aria-label='%1$s')]",
        label);
  }

  /** An open dialog hides the rest of the page. */
  private static By within(String step, String text) {
    return By.xpath("(//dialog[@open] | //body[not(.//dialog[@open])])//" + step.formatted(text));
  }

  private void act(By locator, Consumer<WebElement> action) {
    patiently()
        .untilAsserted(
            () -> {
              try {
                WebElement element = driver.findElement(locator);
                driver.executeScript("arguments[0].scrollIntoView({ block: 'nearest' })", element);
                action.accept(element);
              } catch (WebDriverException e) {
                throw new AssertionError(e.getRawMessage() + " in: " + texts("body"), e);
              }
            });
  }

  private static ConditionFactory patiently() {
    return HostRule.eventually().atMost(Duration.ofSeconds(40)).pollInSameThread();
  }
}
