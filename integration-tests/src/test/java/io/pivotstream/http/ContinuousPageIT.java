package io.pivotstream.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import io.pivotstream.testing.LiveGraph;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

@EnabledIf(value = "io.pivotstream.http.Browser#isInstalled", disabledReason = "Needs Chromium")
class ContinuousPageIT {
  @Test
  void thePageFollowsChangesAndRulesWithNoRun(@TempDir Path directory, @TempDir Path profile) {
    try (LiveGraph graph =
            new LiveGraph(
                directory, config -> config.continuous(true).weighted(true).partitions(1));
        Browser browser = new Browser(profile)) {
      Api api = new Api(graph.start("only").address(), null);
      api.post("/v1/edges?wait=true", "{\"u\":\"ann\",\"v\":\"anne\",\"score\":0.9}").ok();
      browser.open(api.root().resolve("/#vertex=ann"));
      browser.awaitText("#subject", "2 vertices");

      graph.send(List.of(new EdgeChange(Operation.ADD, "ann", "annie", 0.55)));
      browser.awaitText("#subject", "3 vertices");
      browser.awaitText("#runs", "live-");
      browser.awaitText("#call", "annie");

      browser.click("#review button[name=different]");
      browser.awaitText("#progress", "The labels obey it.");
      browser.awaitText("#subject", "2 vertices");
      browser.awaitText("#changes", "split from");
      browser.click("#undo");
      browser.awaitText("#subject", "3 vertices");
      assertThat(api.get("/v1/runs").ok().get("total").asInt()).isOne();
      assertThat(browser.errors()).isEmpty();
    }
  }
}
