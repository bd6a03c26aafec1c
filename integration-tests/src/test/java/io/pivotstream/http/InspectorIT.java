package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.http.graph.Graphs;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Operation;
import io.pivotstream.service.Instance;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.LiveGraph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.state.HostInfo;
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

/** One visit to the page in real Chromium, from an empty graph to a service that has gone. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@EnabledIf(value = "io.pivotstream.http.Browser#isInstalled", disabledReason = "Needs Chromium")
@Tag("slow")
class InspectorIT {
  private static final String TOKEN = "open-sesame";
  private static final List<String> LEFT = Graphs.named("left", 5);
  private static final List<String> RIGHT = Graphs.named("right", 4);

  private static Browser browser;
  private static LiveGraph graph;
  private static Instance instance;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    browser = new Browser(directory.resolve("profile"));
    graph = new LiveGraph(directory, config -> config.token(TOKEN).partitions(1));
    instance = graph.start("only");
    api = new Api(instance.address(), TOKEN);
  }

  @AfterEach
  void noScriptFailedOrBrokeThePolicy() {
    assertThat(browser.errors()).isEmpty();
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
  void itAsksForTheTokenAndThenShowsAnEmptyGraph() {
    browser.open(api.root());
    browser.awaitCount("dialog[open]", 1);
    browser.awaitText("#explorer", "Loading");
    browser.type("wrong", Keys.ENTER);
    browser.awaitText("dialog[open]", "refused");
    browser.type(TOKEN, Keys.ENTER);
    browser.awaitText("#explorer", "No clusters yet", "Send some edges");
    browser.awaitText("#runs", "No run yet");
    browser.awaitExactly("#lag .figure", "0");
    browser.type("/", "ann");
    browser.awaitText("#match-count", "before the first run");
    browser.type(Keys.ESCAPE);
  }

  @Test
  @Order(2)
  void theButtonStartsARunWhoseResultsAppear() {
    List<EdgeChange> changes = new ArrayList<>(Graphs.clique(Graphs.AWKWARD_IDS));
    changes.addAll(Graphs.clique(LEFT));
    changes.addAll(Graphs.clique(RIGHT));
    changes.add(EdgeChange.remove("left0", "left1"));
    changes.add(EdgeChange.add("left0", "Zoë"));
    api.post("/v1/edges", Uploads.lines(changes)).ok();
    browser.tabTo("#run");
    browser.type(Keys.ENTER);
    browser.awaitText("#outcome", "24 vertices in 3 clusters");
    browser.awaitExactly("#cost-figure .figure", "2");
    browser.awaitText("#subject", graph.labels().get("Zoë"), "15 vertices");
    browser.awaitCount("#clusters tbody tr", 3);
    browser.awaitText("#sizes", "3–4", "5–8", "9–16");
    browser.awaitCount("#runs circle.cost, #runs circle.bound", 2);
  }

  @Test
  @Order(3)
  void anyIdCanBeFoundAndStaysText() {
    // ChromeDriver cannot type an emoji.
    for (String id : Graphs.AWKWARD_IDS.stream().filter(id -> !id.equals("😀")).toList()) {
      browser.click("#query");
      browser.type(id, Keys.ENTER);
      browser.awaitExactly("#subject .id", id);
      browser.awaitText("#subject", id + " in ");
      browser.awaitText("#why", "all 14 others");
    }
    browser.awaitText("#drawing", "<script>", "a/b", "50%", "Zoë", "😀");
    assertThat(browser.texts("main script, main img")).isEmpty();
    browser.type("/", "nobody", Keys.ENTER);
    browser.awaitText("#explorer", "Not found", "no vertex \"nobody\"");
    browser.back();
    browser.awaitText("#subject", "<img");
    assertThat(browser.evaluate("document.title")).asString().startsWith("\"><img");
  }

  @Test
  @Order(4)
  void theKeyboardAloneLeadsFromASearchThroughTheDisagreements() {
    browser.type("/", "LEFT");
    browser.awaitCount("#suggestions:not([hidden]) li", 5);
    browser.type(Keys.ARROW_DOWN, Keys.ENTER);
    browser.awaitText("#subject", "left0");
    browser.awaitText("#why", "3 of the 4", "1 cut + 1 missing", "3 cut + 14 missing");
    browser.awaitCount("#drawing .chord.inside", 9);
    browser.awaitCount("#drawing .chord.cut.lit", 1);
    browser.awaitCount("#drawing .chord.missing.lit", 1);
    browser.tabTo("#drawing .chosen");
    browser.type(Keys.ARROW_LEFT, Keys.ENTER);
    browser.awaitText("#subject", "Zoë");
    browser.tabTo("#neighbours [aria-label='Next neighbours']");
    browser.type(Keys.ENTER);
    browser.awaitText("#neighbours", "9–15 of 15");
    assertThat(browser.hasFocus("[aria-label='Next neighbours']")).isTrue();
  }

  @Test
  @Order(5)
  void itFollowsRunsThatOthersStart() {
    api.cluster(Graphs.between(Operation.ADD, LEFT, RIGHT));
    browser.awaitText("#changes", graph.labels().get("left2") + " took in", "9 vertices");
    api.cluster(Graphs.between(Operation.REMOVE, LEFT, RIGHT));
    browser.awaitText("#changes", graph.labels().get("right0") + " split from");
    browser.awaitCount("#runs tbody tr", 3);
    browser.click("#runs tbody tr:nth-child(2) button");
    browser.awaitText("#changes", "took in");
  }

  @Test
  @Order(6)
  void theEndOfARunLeavesTheFocusAndTheTableWhereTheyWere() {
    browser.awaitText("#neighbours", "9–15 of 15");
    browser.tabTo("#drawing .chosen");
    api.cluster(List.of(EdgeChange.add("Zoë", "Zoë Smith")));
    browser.awaitText("#neighbours", "9–16 of 16");
    assertThat(browser.hasFocus("#drawing .chosen")).isTrue();
  }

  @Test
  @Order(7)
  void aSearchForgivesLetterCaseAndAStraySpace() {
    browser.type("/", "left2 ", Keys.ENTER);
    browser.awaitExactly("#subject .id", "left2");
    browser.type("/", "zoë", Keys.ENTER);
    browser.awaitExactly("#subject .id", "Zoë");
  }

  @Test
  @Order(8)
  void aLateAnswerDoesNotUndoWhatTheUserDidMeanwhile() {
    browser.holdAnswers(
        "(sample|neighbours).*left1", 2, () -> browser.type("/", "left1", Keys.ENTER));
    browser.type("/", "right1", Keys.ENTER);
    browser.awaitExactly("#subject .id", "right1");
    browser.releaseAnswers();
    assertThat(browser.texts("#subject .id, #drawing .chosen text"))
        .containsExactly("right1", "right1");

    browser.holdAnswers("prefix=left1$", 1, () -> browser.type("/", "left1", Keys.ENTER));
    browser.type("0");
    browser.releaseAnswers();
    assertThat(browser.evaluate("location.hash")).isEqualTo("#vertex=right1");
    assertThat(browser.evaluate("document.activeElement.value")).isEqualTo("left10");
    browser.type(Keys.ESCAPE);
  }

  @Test
  @Order(9)
  void aLongIdIsShortenedAndAnUnseenCharacterIsShown() {
    String longest = "start" + "-".repeat(1016) + "end";
    api.cluster(Graphs.clique(List.of(longest, "ann ", "line\nbreak")));
    browser.click("#query");
    browser.type("start", Keys.ENTER);
    browser.awaitText("#neighbours", "\"ann \"", "\"line\\nbreak\"");
    assertThat(browser.texts("#subject .id").get(0)).matches("start-+…-+end").hasSize(120);
  }

  @Test
  @Order(10)
  void mergesBeyondTheFirstFewAreOnFurtherPages() {
    List<EdgeChange> apart = new ArrayList<>();
    List<EdgeChange> together = new ArrayList<>();
    for (String pair : Graphs.named("pair", 6)) {
      List<String> one = Graphs.named(pair + "a", 2);
      List<String> other = Graphs.named(pair + "b", 2);
      apart.addAll(Graphs.clique(one));
      apart.addAll(Graphs.clique(other));
      together.addAll(Graphs.between(Operation.ADD, one, other));
    }
    api.cluster(apart);
    api.cluster(together);
    browser.awaitText("#merges", "1–4 of 6");
    browser.click("[aria-label='Next merges']");
    browser.awaitCount("#merges li", 2);
  }

  @Test
  @Order(11)
  void aClusterOfTenThousandIsSampledAndPaged() {
    // The pivot method puts every leaf of a star with its hub, if the hub ranks first.
    Ranking ranking = new Ranking(1, Budget.DEFAULT, 1);
    List<String> star = new ArrayList<>(Graphs.named("member", 10_000));
    star.sort(Comparator.comparingDouble(id -> ranking.rank(ranking.fingerprint(id), 0)));
    List<EdgeChange> changes = new ArrayList<>(Graphs.clique(Graphs.named("dense", 260)));
    changes.addAll(Graphs.between(Operation.ADD, star.subList(0, 1), star.subList(1, 10_000)));
    api.post("/v1/edges", Uploads.lines(changes)).ok();
    graph.run(Method.PIVOT);

    browser.awaitText("#clusters", "10,000");
    browser.click("#clusters tbody a");
    browser.awaitText("#subject", "10,000 vertices");
    browser.awaitText("#drawing", "Showing 36 of 10,000 members");
    browser.awaitCount("#drawing .node", 36);
    browser.click("[aria-label='Next members']");
    browser.awaitText("#members", "13–24 of 10,000");
    assertThat((Long) browser.evaluate("document.querySelectorAll('*').length")).isLessThan(2_000);
    assertThat(browser.texts(".partial")).isEmpty();
  }

  @Test
  @Order(12)
  void itSaysWhenEdgesAreOnlyPartlyKnown() {
    browser.click("#clusters tbody tr:nth-child(2) a");
    browser.awaitText(".partial", "only partly known");
    browser.awaitText("#drawing", "Partly known");
    browser.tabTo("#drawing .node");
    for (int presses = 0; presses < 36 && !browser.hasFocus(".unsure"); presses++) {
      browser.type(Keys.ARROW_RIGHT);
    }
    browser.type(Keys.ENTER);
    browser.awaitText("#why .partial", "of 259");
  }

  @Test
  @Order(13)
  void itFitsAPhone() {
    browser.devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", false));
    assertThat(browser.evaluate("document.documentElement.scrollWidth"))
        .isEqualTo(browser.evaluate("document.documentElement.clientWidth"));
  }

  @Test
  @Order(14)
  void itFollowsTheColourScheme() {
    Set<Object> backgrounds = new HashSet<>();
    for (String scheme : List.of("light", "dark")) {
      browser.devTools(
          "Emulation.setEmulatedMedia",
          Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
      backgrounds.add(browser.evaluate("getComputedStyle(document.body).backgroundColor"));
    }
    assertThat(backgrounds).hasSize(2);
  }

  @Test
  @Order(15)
  void itSaysWhenTheServiceIsGoneAndRecoversByItself() {
    instance.close();
    browser.awaitText("#trouble", "does not answer");
    browser.type("/", "left3", Keys.ENTER);
    browser.awaitText("#explorer .failed", "does not answer", "Try again");
    graph.start(graph.config("only").http(new HostInfo("127.0.0.1", api.root().getPort())));
    browser.awaitText("#subject", "left3 in ");
    browser.awaitCount("#trouble:empty", 1);
  }
}
