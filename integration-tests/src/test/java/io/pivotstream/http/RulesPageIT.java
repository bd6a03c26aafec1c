package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.schemas.Topics;
import io.pivotstream.testing.LiveGraph;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** One sitting in real Chromium, with no reload: answers, rules from a vertex, and withdrawals. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@EnabledIf(value = "io.pivotstream.http.Browser#isInstalled", disabledReason = "Needs Chromium")
@Tag("slow")
class RulesPageIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  /** As in corrections.js. */
  private static final int PAUSE_MILLIS = 400;

  /** At a threshold of 0.6, the pairs a to e are the closest calls, in that order. */
  private static final String EDGES =
      """
      {"u":"a1","v":"a2","score":0.59}
      {"u":"b1","v":"b2","score":0.62}
      {"u":"c1","v":"c2","score":0.55}
      {"u":"d1","v":"d2","score":0.65}
      {"u":"e1","v":"e2","score":0.5}
      {"u":"ann","v":"%s","score":0.99}
      {"u":"crm:1","v":"crm:2","score":0.98}
      """
          .formatted(MARKUP);

  private static Browser browser;
  private static LiveGraph graph;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    browser = new Browser(directory.resolve("profile"));
    graph = new LiveGraph(directory, config -> config.weighted(true).partitions(1));
    api = new Api(graph.start("only").address(), null);
    api.post("/v1/edges", EDGES).ok();
    api.post(
            "/v1/runs?wait=true",
            "{\"threshold\":0.6,\"effort\":\"low\",\"distinctSources\":\"crm\"}")
        .ok();
    browser.open(api.root());
  }

  @AfterEach
  void noScriptFailedAndNoTextBecameMarkup() {
    assertThat(browser.errors()).isEmpty();
    assertThat(browser.texts("body img:not(h1 img)")).isEmpty();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
    if (graph != null) {
      graph.close();
    }
  }

  @Test
  @Order(1)
  void anAnswerByKeyboardMakesARuleAndARunWithTheLastOptions() {
    awaitCall("a");
    browser.type("r", Keys.ARROW_RIGHT);
    awaitCall("b");
    browser.awaitText("#call", "Together now", "0.62");
    browser.awaitText("#drawing .chosen, #drawing .asked", "b1", "b2");
    browser.tabTo("#call a");
    browser.type(Keys.ARROW_LEFT);
    awaitCall("a");
    browser.type("n", "dusk " + MARKUP, Keys.ENTER, "s");
    awaitCall("b");
    browser.awaitText("#toast", "are the same", "The run changed 1 label.");
    browser.awaitText("#rules", "dusk " + MARKUP);
    assertThat(together("a1", "a2")).isTrue();
    JsonNode run = api.get("/v1/runs").ok().at("/runs/0");
    assertThat(List.of("/objective/threshold", "/effort", "/distinctSources", "/rules/applied"))
        .map(field -> run.at(field).asText())
        .containsExactly("0.6", "low", "crm", "1");
  }

  @Test
  @Order(2)
  void answersDuringARunShareTheNextAndLeaveTheQueueAtOnce() {
    int before = api.get("/v1/runs").ok().get("total").asInt();
    browser.holdAnswers("runs.wait", 1, () -> browser.type("d"));
    // When the run ends, one answer's pause is over and the other's is not.
    awaitCall("c");
    setPause(0);
    browser.type("s");
    awaitCall("d");
    setPause(600_000);
    browser.type("d");
    awaitCall("e");
    setPause(PAUSE_MILLIS);
    browser.awaitText("#rules", "All 4", "Waiting for a run");
    browser.releaseAnswers();
    browser.awaitText("#toast", "The run changed 2 labels.");
    assertThat(api.get("/v1/runs").ok().get("total").asInt()).isEqualTo(before + 2);
    assertThat(List.of("b", "c", "d"))
        .map(pair -> together(pair + 1, pair + 2))
        .containsExactly(false, true, false);
  }

  @Test
  @Order(3)
  void undoWithdrawsTheLastAnswerAndAsksAgain() {
    browser.type("u");
    awaitCall("d");
    browser.awaitText("#toast", "Undone", "The run changed 1 label.");
    assertThat(together("d1", "d2")).isTrue();
  }

  @Test
  @Order(4)
  void anotherRunDoesNotSwapThePairThatIsBeingAskedAbout() {
    api.post("/v1/edges", "{\"u\":\"f1\",\"v\":\"f2\",\"score\":0.601}").ok();
    api.post("/v1/runs?wait=true", "{\"threshold\":0.6,\"distinctSources\":\"crm\"}").ok();
    browser.awaitText("#upcoming", "f1");
    awaitCall("d");
  }

  @Test
  @Order(5)
  void aRuleIsMadeFromANeighbourExplainedAndWithdrawn() {
    browser.type("/", "ann", Keys.ENTER);
    browser.awaitText("#subject", "ann in", "2 vertices");
    browser.tabTo("#neighbours button.makes-rules");
    browser.type(Keys.ENTER, "twins", Keys.ENTER);
    browser.awaitText(
        "#why", "a rule keeps it out", "Barred by different ann and " + MARKUP, "twins");
    browser.awaitText("#subject", "1 vertex");
    assertThat(browser.hasFocus("#neighbours button.makes-rules")).isTrue();
    assertThat(together("ann", MARKUP)).isFalse();

    browser.tabTo("#its-rules button");
    browser.type(Keys.ENTER);
    browser.awaitText("#subject", "2 vertices");
    browser.awaitText("#toast", "Withdrawn");
    assertThat(browser.texts("#its-rules li, #why .barred")).isEmpty();
    assertThat(together("ann", MARKUP)).isTrue();
  }

  @Test
  @Order(6)
  void aRuleAboutAnyVertexHoldsItAndSetsAnOlderOneAside() {
    browser.type("/", "b1", Keys.ENTER);
    browser.awaitText("#subject", "b1 in");
    browser.click("#add-rule");
    browser.type("b", Keys.ENTER);
    browser.awaitText("#rule-refused", "no vertex \"b\"");
    browser.type("1", Keys.ENTER);
    browser.awaitText("#rule-refused", "one vertex");
    browser.type(Keys.BACK_SPACE, "2", Keys.ENTER);
    browser.awaitText("#why", "A rule holds it here", "same b1 and b2");
    browser.click("#rules .toolbar button:nth-child(2)");
    browser.awaitCount("#rules .rules > li", 1);
    browser.awaitText("#rules .setAside", "different", "Set aside by:same b1 and b2");
  }

  @Test
  @Order(7)
  void itNamesTheDistinctSourceThatKeepsAVertexOut() {
    browser.type("/", "crm:1", Keys.ENTER);
    browser.awaitText("#why", "distinct sources keep it out", "crm:2 is there");
  }

  @Test
  @Order(8)
  void aCallCanBeAnsweredOnAPhone() {
    browser.devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", false));
    browser.click("#dismiss");
    browser.click("#review [name=different]");
    browser.awaitText("#toast", "are different", "The run changed");
    assertThat(browser.evaluate("document.documentElement.scrollWidth"))
        .isEqualTo(browser.evaluate("document.documentElement.clientWidth"));
  }

  @Test
  @Order(9)
  void withNoRulesTopicItSaysWhyAndOffersNoAnswer() throws Exception {
    graph.admin().deleteTopics(List.of(Topics.rules(graph.name()))).all().get();
    await().atMost(LiveGraph.TIMEOUT).until(() -> api.await("/v1/rules").has("unavailable"));
    browser.click("#rules .toolbar button");
    browser.awaitText("#rules", "does not exist");
    String shown = "[...document.querySelectorAll('.makes-rules')].some(one => one.offsetParent)";
    assertThat(browser.evaluate(shown)).isEqualTo(false);
  }

  /** Changes how long the page waits after an answer before it wants a run. */
  private static void setPause(int millis) {
    browser.evaluate(
        """
        ((usual, pause) => {
          window.realTimeout ??= setTimeout;
          window.setTimeout = (call, delay, ...rest) =>
            realTimeout(call, delay === usual ? pause : delay, ...rest);
        })(...arguments)
        """,
        PAUSE_MILLIS,
        millis);
  }

  private static void awaitCall(String pair) {
    browser.awaitText("#call .id", pair + 1, pair + 2);
  }

  private static boolean together(String u, String v) {
    Map<String, String> labels = graph.labels();
    return labels.get(u).equals(labels.get(v));
  }
}
