package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.http.graph.Graphs;
import io.pivotstream.http.rules.RuleWithId;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Rule;
import io.pivotstream.testing.LiveGraph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two instances with a token. Rules are written through one and read through the other. */
class RuleRoutesIT {
  private static final String TOKEN = "open-sesame";
  private static final List<String> LEFT = Graphs.named("left", 4);
  private static final List<String> RIGHT = Graphs.named("right", 4);

  private static LiveGraph graph;
  private static Api writer;
  private static Api reader;

  @BeforeAll
  static void start(@TempDir Path directory) {
    graph = new LiveGraph(directory, config -> config.token(TOKEN).partitions(2));
    writer = new Api(graph.start("one").address(), TOKEN);
    reader = new Api(graph.start("two").address(), TOKEN);
    for (Api api : List.of(writer, reader)) {
      assertThat(api.await("/v1/rules").get("total").asInt()).isZero();
      assertThat(api.await("/v1/review").get("total").asInt()).isZero();
    }
    List<EdgeChange> changes = new ArrayList<>(Graphs.clique(LEFT));
    changes.addAll(Graphs.clique(RIGHT));
    changes.addAll(Graphs.between(Operation.ADD, List.of("torn"), LEFT));
    changes.addAll(Graphs.between(Operation.ADD, List.of("torn"), RIGHT.subList(0, 3)));
    changes.addAll(Graphs.clique(List.of("crm:1", "crm:2", "web:1")));
    writer.cluster(changes);
  }

  @AfterEach
  void withdrawAll() {
    for (JsonNode rule : reader.all("/v1/rules", "rules", 100)) {
      writer.delete("/v1/rules/" + Api.encode(rule.get("id").asText())).ok();
    }
    run("");
  }

  @AfterAll
  static void stop() {
    graph.close();
  }

  @Test
  void aRequestsRulesAreTakenAllOrNoneAndOnlyWithTheToken() {
    String good = "{\"type\":\"same\",\"u\":\"left0\",\"v\":\"right0\"}\n";
    assertThat(writer.post("/v1/rules", good + "{\"type\":\"same\"}").refused(400))
        .contains("line 2", "\"u\" is missing");
    writer.post("/v1/rules", good, "Content-Encoding", "br").refused(415);
    Api stranger = new Api(writer.root(), null);
    stranger.post("/v1/rules", good).refused(401);
    stranger.get("/v1/review").refused(401);
    assertThat(reader.get("/v1/rules").ok().get("rules")).isEmpty();

    JsonNode first = writer.post("/v1/rules", Uploads.gzip(good, 1)).ok();
    JsonNode again = reader.post("/v1/rules", good).ok();
    assertThat(first.get("replaced")).isEmpty();
    assertThat(again.at("/replaced/0/id")).isEqualTo(first.at("/ids/0"));
    stranger.delete("/v1/rules/" + first.at("/ids/0").asText()).refused(401);
    assertThat(reader.get("/v1/rules").ok().get("rules")).hasSize(1);
    assertThat(reader.get("/v1/rules?status=old").refused(400)).contains("applied or setAside");
  }

  @Test
  void anyIdAndNoteComeBackAsTheyWereSent() {
    List<String> ids = new ArrayList<>(Graphs.AWKWARD_IDS);
    ids.add("nul\0");
    List<RuleWithId> rules =
        ids.stream().map(id -> RuleWithId.of(id, Rule.different(id, "x").withNote(id))).toList();
    writer.post("/v1/rules", Json.write(rules)).ok();
    List<RuleWithId> listed = new ArrayList<>();
    reader.all("/v1/rules", "rules", 7).forEach(rule -> listed.add(0, read(rule)));
    assertThat(listed).isEqualTo(rules);
    for (RuleWithId rule : rules) {
      String id = Api.encode(rule.id());
      assertThat(reader.get("/v1/rules?vertex=" + id).ok().get("rules"))
          .map(RuleRoutesIT::read)
          .containsExactly(rule);
      String target = "/v1/rules/" + (rule.id().contains("\0") ? "-?id=" : "") + id;
      assertThat(read(writer.delete(target).ok())).isEqualTo(rule);
      assertThat(reader.delete(target).refused(404)).contains("no rule");
    }
  }

  @Test
  void theListSaysWhatIsSetAsideAndWhatARunHasCovered() {
    put("old", Rule.different("left0", "right1"));
    run("");
    put("link1", Rule.same("left0", "right0"));
    put("link2", Rule.same("right0", "right1"));
    assertThat(standings())
        .containsExactly("link2 applied false", "link1 applied false", "old setAside true");
    JsonNode aside = reader.get("/v1/rules?status=setAside").ok();
    assertThat(aside.get("changedSinceRun").asBoolean()).isTrue();
    assertThat(aside.get("rules")).hasSize(1);
    assertThat(aside.at("/rules/0/setAsideBy").findValuesAsText("id"))
        .containsExactlyInAnyOrder("link1", "link2");

    run("");
    assertThat(reader.get("/v1/rules").ok().get("changedSinceRun").asBoolean()).isFalse();
    assertThat(vertex("right0").get("heldBy").findValuesAsText("id"))
        .containsExactlyInAnyOrder("link1", "link2");
    put("old", Rule.different("left0", "right1"));
    assertThat(standings())
        .containsExactly("old applied false", "link2 applied true", "link1 setAside true");
  }

  @Test
  void aVertexNamesTheRuleOrSourceThatKeepsItOutOfACheaperCluster() {
    assertThat(vertex("torn").findValues("barredBy")).isEmpty();
    put("twin", Rule.same("left3", "edgeless"));
    put("apart", Rule.different("torn", "left0"));
    run("{\"distinctSources\":\"crm\"}");
    assertThat(graph.clusters()).anyMatch(cluster -> cluster.containsAll(Set.of("torn", "right0")));
    JsonNode torn = vertex("torn");
    assertThat(torn.at("/nextBest/cluster").asText()).isEqualTo(graph.labels().get("left0"));
    assertThat(torn.at("/nextBest/barredBy/rule/id").asText()).isEqualTo("apart");
    assertThat(vertex("crm:1").at("/nextBest/barredBy"))
        .hasToString("{\"vertex\":\"crm:2\",\"source\":\"crm\"}");
    JsonNode edgeless = vertex("edgeless");
    assertThat(edgeless.at("/heldBy/0/id").asText()).isEqualTo("twin");
    assertThat(edgeless.get("changedSinceRun").asBoolean()).isFalse();
    String sample = "/v1/clusters/" + graph.labels().get("crm:1") + "/sample?other=edgeless";
    assertThat(reader.get(sample).ok().findValuesAsText("vertex")).contains("edgeless");
  }

  @Test
  void aCallLeavesTheQueueAsSoonAsRulesSettleIt() {
    List<JsonNode> before = reader.all("/v1/review", "calls", 2);
    JsonNode call = before.get(0);
    assertThat(call.get("u").asText()).isEqualTo("torn");
    put("one", Rule.same("torn", "between"));
    assertThat(reader.all("/v1/review", "calls", 2)).isEqualTo(before);
    put("two", Rule.different("between", call.get("v").asText()));
    for (Api api : List.of(writer, reader)) {
      assertThat(api.all("/v1/review", "calls", 2)).isEqualTo(before.subList(1, before.size()));
    }
    writer.delete("/v1/rules/one").ok();
    assertThat(reader.all("/v1/review", "calls", 2)).isEqualTo(before);
  }

  private static void put(String id, Rule rule) {
    writer.post("/v1/rules", Json.write(RuleWithId.of(id, rule))).ok();
  }

  private static void run(String options) {
    JsonNode summary = writer.post("/v1/runs?wait=true", options).ok();
    assertThat(summary.get("status").asText()).as("%s", summary).isEqualTo("succeeded");
  }

  private static JsonNode vertex(String id) {
    return reader.await("/v1/vertices/" + Api.encode(id));
  }

  private static List<String> standings() {
    return reader.all("/v1/rules", "rules", 2).stream()
        .map(
            one ->
                one.get("id").asText()
                    + " "
                    + one.get("status").asText()
                    + " "
                    + one.get("covered"))
        .toList();
  }

  private static RuleWithId read(JsonNode rule) {
    return Json.read(rule.toString().getBytes(UTF_8), RuleWithId.class);
  }
}
