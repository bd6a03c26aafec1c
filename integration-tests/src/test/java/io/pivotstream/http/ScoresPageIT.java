package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.schemas.Command;
import io.pivotstream.testing.LiveGraph;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

/**
 * A weighted graph through the API and on the page. The expected prices follow from the manual's
 * formula.
 */
class ScoresPageIT {
  private static final String EDGES =
      """
      {"u":"ann","v":"anne","score":0.95}
      {"u":"anne","v":"annie","score":0.9}
      {"u":"anne","v":"nan","score":1}
      {"u":"ann","v":"nan","score":0.875}
      {"u":"ann","v":"annie","score":0.4}
      {"u":"annie","v":"bob","score":0.6}
      {"u":"annie","v":"rob","score":0.1}
      {"u":"bob","v":"rob","score":0.99}
      """;

  private static LiveGraph graph;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    graph = new LiveGraph(directory, config -> config.weighted(true).partitions(1));
    api = new Api(graph.start("only").address(), null);
    api.post("/v1/edges", EDGES).ok();
  }

  @AfterAll
  static void stop() {
    graph.close();
  }

  @Test
  void aVertexIsExplainedAtThePricesOfTheRun() {
    api.post("/v1/runs?wait=true", "{\"threshold\":0.8,\"missing\":0.05}").ok();
    assertThat(api.get("/v1/status").ok().get("weighted").asBoolean()).isTrue();
    JsonNode ann = api.get("/v1/vertices/ann").ok();
    assertThat(ann.get("prices")).hasToString("{\"threshold\":0.8,\"missing\":0.05}");
    assertThat(ann.get("alone").asDouble()).isEqualTo(0.75 + 0.375);
    assertThat(ann.at("/nextBest/objective"))
        .hasToString("{\"value\":1.625,\"cut\":1.125,\"repelling\":0.5,\"missing\":0.0}");
    assertThat(api.all("/v1/vertices/annie/neighbours", "neighbours", 3))
        .map(one -> one.get("vertex").asText() + " " + one.get("score"))
        .containsExactly("anne 0.9", "bob 0.6", "ann 0.4", "rob 0.1");
    String cluster = "/v1/clusters/" + graph.labels().get("bob");
    assertThat(api.get(cluster).ok().get("meanScore").asDouble()).isEqualTo(0.99);
    assertThat(api.get(cluster + "/sample").ok().get("scores"))
        .map(JsonNode::asDouble)
        .containsExactlyInAnyOrder(0.99, 0.6, 0.1);
  }

  @Test
  @EnabledIf(value = "io.pivotstream.http.Browser#isInstalled", disabledReason = "Needs Chromium")
  void thePageShowsScoresAndWhatTheyCost(@TempDir Path profile) {
    graph.request(new Command(null, null, null, false, 0.7, null));
    api.post("/v1/runs?wait=true", "").ok();
    try (Browser browser = new Browser(profile)) {
      browser.open(api.root().resolve("/#vertex=annie"));
      browser.awaitText(
          "#why",
          "at least 0.59 to the objective",
          "0.2 cut + 0.2 repelling + 0.01 missing",
          "0.8 cut + 0.8 repelling");
      assertThat(browser.texts("#why strong")).containsExactly("0.41", "1.6", "1");
      assertThat(browser.texts("#neighbours td:nth-child(3)"))
          .containsExactly("0.90", "0.60", "0.40", "0.10");
      assertThat(browser.texts("#drawing .scores text:not(:empty)"))
          .containsExactlyInAnyOrder("0.90", "0.60", "0.40", "0.10");
      for (String kind : new String[] {"inside", "cut", "repelling", "apart", "missing"}) {
        browser.awaitCount("#drawing .chord.lit." + kind, 1);
      }
      browser.awaitText("#cost-figure", "Objective", "0.41");
      browser.awaitText("#runs", "Objective at threshold 0.5, missing 0.01", "0.7 / 0.01");
      browser.awaitCount("#runs circle.cost", 1);
      assertThat(browser.errors()).isEmpty();
    }
  }
}
