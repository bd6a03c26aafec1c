package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Tools;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ConditionFactory;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. Both programs are named, so Selenium looks for none and downloads nothing. */
final class Browser implements AutoCloseable {
  /** It warns that it lacks typed bindings for this version of DevTools, which are not used. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  /** Holds real answers, already read, so that the page acts on them as soon as they are let go. */
  private static final String HOLD =
      """
      const pattern = new RegExp(arguments[0]);
      const original = fetch;
      window.held = [];
      window.release = () => {
        window.fetch = original;
        held.forEach((letGo) => letGo());
      };
      window.fetch = async (address, options) => {
        const response = await original(address, options);
        if (!pattern.test(address)) return response;
        const body = await response.json();
        await new Promise((letGo) => held.push(letGo));
        return Object.assign(response, { json: async () => body });
      };
      """;

  private final ChromeDriver driver;

  Browser(Path profile) {
    SELENIUM.setLevel(Level.SEVERE);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Tools.find("chromium").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1400,1000",
                "--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    ChromeDriverService service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Tools.find("chromedriver").toFile())
            .build();
    driver = new ChromeDriver(service, options);
  }

  static boolean isInstalled() {
    return Tools.has("chromium") && Tools.has("chromedriver");
  }

  void open(URI address) {
    driver.get(address.toString());
  }

  void back() {
    driver.navigate().back();
  }

  /** Sends keys to whatever has the focus. */
  void type(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Presses Tab until an element that matches has the focus. */
  void tabTo(String selector) {
    for (int presses = 0; !hasFocus(selector); presses++) {
      assertThat(presses).as("presses of Tab to reach %s", selector).isLessThan(80);
      type(Keys.TAB);
    }
  }

  boolean hasFocus(String selector) {
    return (Boolean) evaluate("document.activeElement.matches(arguments[0])", selector);
  }

  void click(String selector) {
    awaitPage()
        .ignoreExceptions()
        .untilAsserted(() -> driver.findElement(By.cssSelector(selector)).click());
  }

  /** The text of each element that matches. */
  List<String> texts(String selector) {
    String script = "[...document.querySelectorAll(arguments[0])].map(one => one.textContent)";
    return ((List<?>) evaluate(script, selector)).stream().map(String::valueOf).toList();
  }

  void awaitText(String selector, String... parts) {
    awaitPage().untilAsserted(() -> assertThat(String.join("\n", texts(selector))).contains(parts));
  }

  void awaitExactly(String selector, String text) {
    awaitPage().untilAsserted(() -> assertThat(texts(selector)).containsExactly(text));
  }

  void awaitCount(String selector, int count) {
    awaitPage().untilAsserted(() -> assertThat(texts(selector)).as(selector).hasSize(count));
  }

  Object evaluate(String expression, Object... arguments) {
    return driver.executeScript("return " + expression, arguments);
  }

  /** Does something, and returns once so many answers to matching addresses are held back. */
  void holdAnswers(String pattern, long count, Runnable action) {
    driver.executeScript(HOLD, pattern);
    action.run();
    awaitPage().until(() -> evaluate("held.length").equals(count));
  }

  void releaseAnswers() {
    driver.executeScript("release()");
  }

  /** A command of the DevTools protocol, such as one that emulates a phone. */
  void devTools(String command, Map<String, Object> parameters) {
    driver.executeCdpCommand(command, parameters);
  }

  /** Script errors and policy violations since the last call. A refused request is neither. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("Failed to load resource"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static ConditionFactory awaitPage() {
    return await()
        .atMost(LiveGraph.TIMEOUT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50));
  }
}
