package io.pivotstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.http.graph.Graphs;
import io.pivotstream.http.requests.CoordinatorProxy;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Operation;
import io.pivotstream.service.Instance;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Two instances with a token. Queries go to the one that has to forward them. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ApiIT {
  private static final String TOKEN = "open-sesame";
  private static final List<String> IDS = new ArrayList<>(Graphs.AWKWARD_IDS);
  private static final List<EdgeChange> CHANGES = new ArrayList<>();

  private static LiveGraph graph;
  private static Instance coordinating;
  private static Api coordinator;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path directory) {
    graph = new LiveGraph(directory, config -> config.token(TOKEN).partitions(2));
    List<Instance> both = List.of(graph.start("one"), graph.start("two"));
    List<Api> apis = both.stream().map(instance -> new Api(instance.address(), TOKEN)).toList();
    apis.forEach(one -> one.await("/v1/status"));
    int index = metric(apis.get(0), "pivotstream_coordinator") == 1 ? 0 : 1;
    coordinating = both.get(index);
    coordinator = apis.get(index);
    api = apis.get(1 - index);
    IDS.addAll(List.of("line\nbreak", " space ", "é".repeat(512)));
    CHANGES.addAll(Changes.planted(1, 60, 12, 0.8, 0.03));
    CHANGES.addAll(Graphs.clique(IDS));
    CHANGES.add(EdgeChange.add("nul\0", "mate"));
  }

  @AfterAll
  static void stop() {
    graph.close();
  }

  @Test
  @Order(1)
  void beforeTheFirstRunListsAreEmptyAndLookUpsSayWhy() {
    for (String list : List.of("/v1/clusters", "/v1/vertices", "/v1/runs")) {
      assertThat(api.await(list).get("total").asInt()).isZero();
    }
    assertThat(api.get("/v1/sizes").ok().get("sizes")).isEmpty();
    assertThat(api.get("/v1/vertices/ann").refused(404)).contains("No run");
    assertThat(metric(api, "pivotstream_last_success_age_seconds")).isNaN();
  }

  @Test
  @Order(2)
  void aRequestsEdgesAreCommittedAllOrNone() {
    String good = new String(Uploads.lines(CHANGES), UTF_8);
    assertThat(api.post("/v1/edges", good + "{\"u\":1}").refused(400))
        .contains("line " + (CHANGES.size() + 1), "\"v\" is missing");
    assertThat(api.post("/v1/edges", good, "Content-Encoding", "br").refused(415)).contains("gzip");
    assertThat(graph.records(graph.topics().edges())).isEmpty();

    JsonNode receipt =
        api.post("/v1/edges", Uploads.gzip(good, 1), "Content-Encoding", "gzip").ok();
    assertThat(receipt.get("accepted").asInt()).isEqualTo(CHANGES.size());
    assertThat(graph.records(graph.topics().edges()))
        .allSatisfy(
            record ->
                assertThat(record.key())
                    .isEqualTo(EdgeSender.key(Json.read(record.value(), EdgeChange.class))))
        .map(record -> Json.read(record.value(), EdgeChange.class))
        .containsExactlyInAnyOrderElementsOf(CHANGES);
  }

  @Test
  @Order(3)
  void aRunIsQueuedOnceAndCanBeWaitedFor() {
    Api.Answer queued = api.post("/v1/runs", "{\"id\":\"first/1\",\"effort\":\"low\"}");
    assertThat(queued.status()).isEqualTo(202);
    JsonNode summary = api.post("/v1/runs?wait=true", "{\"id\":\"first/1\"}").ok();
    assertThat(summary.get("effort").asText()).isEqualTo("low");
    assertThat(summary.at("/cost/value").asLong())
        .isEqualTo(Changes.cost(CHANGES, graph.clusters()));
    assertThat(api.get(queued.header("Location")).ok()).isEqualTo(summary);
    assertThat(api.post("/v1/runs", "{\"id\":\"first/1\"}").ok()).isEqualTo(summary);
    assertThat(api.all("/v1/runs", "runs", 5)).containsExactly(summary);
    assertThat(api.get("/v1/runs/second").refused(404)).contains("\"second\"");
    assertThat(api.post("/v1/runs", "{\"effort\":\"most\"}").refused(400)).contains("\"high\"");
  }

  @Test
  void pagesOfClustersAndMembersAddUpToTheLabelsTopic() {
    Map<String, String> served = new HashMap<>();
    List<Integer> sizes = new ArrayList<>();
    for (JsonNode cluster : api.all("/v1/clusters", "clusters", 2)) {
      String id = cluster.get("cluster").asText();
      sizes.add(cluster.get("size").asInt());
      for (JsonNode member : api.all("/v1/clusters/" + id, "members", 7)) {
        assertThat(served.put(member.get("vertex").asText(), id)).isNull();
      }
      assertThat(api.get("/v1/clusters/" + id + "/sample").ok().get("edges")).isNotEmpty();
    }
    assertThat(served).isEqualTo(graph.labels());
    assertThat(sizes).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(api.get("/v1/sizes").ok().get("sizes"))
        .hasSize(new HashSet<>(sizes).size())
        .allMatch(
            one ->
                Collections.frequency(sizes, one.get("size").asInt())
                    == one.get("clusters").asInt());
    assertThat(api.get("/v1/clusters?offset=2147483647").ok().get("clusters")).isEmpty();
  }

  @Test
  void bothInstancesFindAnyIdInAPathOrAQuery() {
    Map<String, String> labels = graph.labels();
    for (Api one : List.of(api, coordinator)) {
      for (String id : IDS) {
        JsonNode vertex = one.get("/v1/vertices/" + Api.encode(id)).ok();
        assertThat(vertex.get("vertex").asText()).isEqualTo(id);
        assertThat(vertex.get("cluster").asText()).isEqualTo(labels.get(id));
        assertThat(one.get("/v1/vertices/-?id=" + Api.encode(id)).ok()).isEqualTo(vertex);
        assertThat(one.all("/v1/vertices/" + Api.encode(id) + "/neighbours", "neighbours", 10))
            .map(neighbour -> neighbour.get("vertex").asText())
            .containsExactlyInAnyOrderElementsOf(Changes.adjacency(CHANGES).get(id).keySet());
      }
      for (String unencoded : List.of("a+b%20c", "a;b=c", "..", "-?id=nul%00")) {
        assertThat(one.get("/v1/vertices/" + unencoded).ok().has("own")).isTrue();
      }
      assertThat(one.get("/v1/vertices?prefix=zO").ok().findValuesAsText("vertex"))
          .containsExactly("Zoë");
    }
  }

  @Test
  void everyErrorIsAProblemThatNamesItsCause() throws IOException {
    assertThat(api.get("/v1/vertices/nobody").refused(404)).contains("\"nobody\"");
    assertThat(api.get("/v1/clusters/c01").refused(404)).contains("\"c01\"");
    assertThat(api.get("/v1/clusters?limit=1001").refused(400)).contains("1 to 1000");
    assertThat(api.get("/v1/runs?offset=-1").refused(400)).contains("\"offset\"");
    assertThat(api.get("/v2").refused(404)).contains("openapi.json");
    assertThat(api.get("/inspector/..%2FRoute.class").refused(404)).contains("no file");
    assertThat(api.get("/internal/partitions/2/adjacency?run=1").refused(404)).contains("\"2\"");
    assertThat(api.get("/internal/partitions/0/adjacency").refused(400)).contains("\"run\"");
    Api.Answer wrongMethod = api.get("/v1/edges");
    assertThat(wrongMethod.refused(405)).contains("POST");
    assertThat(wrongMethod.header("Allow")).isEqualTo("POST");
    String auth = "Authorization: Bearer " + TOKEN;
    for (String line :
        List.of(
            "GET /v1/vertices/50%", "PUT /%00", "GET /v1/runs?x=%", "GET /" + "x".repeat(9000))) {
      assertThat(api.raw(line, "Host: localhost", auth))
          .startsWith("HTTP/1.1 4")
          .contains("application/problem+json", "\"detail\":", "nosniff");
    }
  }

  @Test
  void aGivenUpCutIsGoneAndAFutureOneIsNotThereYet() {
    List<Integer> statuses = new ArrayList<>();
    for (Api one : List.of(api, coordinator)) {
      statuses.add(one.get("/internal/partitions/0/adjacency?run=0").status());
      one.get("/internal/partitions/0/adjacency?run=999999999999999999").refused(503);
    }
    assertThat(statuses).containsExactlyInAnyOrder(410, 503);
  }

  @Test
  void aQueryIsForwardedOnlyOnce() {
    api.get("/v1/sizes", CoordinatorProxy.FORWARDED, "1").refused(503);
    assertThat(coordinator.get("/v1/sizes", CoordinatorProxy.FORWARDED, "1").ok())
        .isEqualTo(api.get("/v1/sizes").ok());
  }

  @Test
  void onlyTheProbesAndThePagesFilesNeedNoToken() {
    Set<Route> open = Set.of(Route.LIVE, Route.READY, Route.PAGE, Route.PAGE_FILE);
    for (String token : Arrays.asList(null, TOKEN + "!", TOKEN.substring(1))) {
      for (Route route : Route.values()) {
        Api.Answer answer =
            new Api(api.root(), token)
                .send(
                    route.method,
                    route.path.replaceAll("\\{\\w+}", "main.js"),
                    HttpRequest.BodyPublishers.noBody());
        assertThat(answer.status()).as(route.path).isEqualTo(open.contains(route) ? 200 : 401);
        assertThat(answer.text()).doesNotContain(TOKEN.substring(1));
        assertThat(answer.header("Content-Security-Policy"))
            .contains("default-src 'none'", "frame-ancestors 'none'");
      }
    }
    new Api(api.root(), null).get("/inspector/../v1/status").refused(404);
    assertThat(api.get("/schemas/openapi.json").ok()).isEqualTo(OpenApi.DOCUMENT);
  }

  @Test
  void statusAndMetricsShowTheIngestAndTheRun() {
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> api.get("/v1/status").ok().at("/ingest/lag").asInt(-1) == 0);
    JsonNode status = api.get("/v1/status").ok();
    assertThat(status.at("/ingest/read").asInt()).isGreaterThanOrEqualTo(CHANGES.size());
    for (Api one : List.of(api, coordinator)) {
      assertThat(metric(one, "pivotstream_lag_records")).isZero();
      assertThat(metric(one, "pivotstream_last_success_cost"))
          .isEqualTo(status.at("/lastSuccess/cost/value").asDouble());
      assertThat(metric(one, "pivotstream_last_success_lower_bound"))
          .isEqualTo(status.at("/lastSuccess/cost/lowerBound").asDouble());
      assertThat(metric(one, "pivotstream_runs_total.*succeeded")).isOne();
      assertThat(metric(one, "pivotstream_runs_total.*failed")).isZero();
      assertThat(metric(one, "pivotstream_last_success_age_seconds")).isPositive();
      assertThat(metric(one, "jvm_threads_live_threads")).isPositive();
    }
    assertThat(total("pivotstream_changes_total")).isGreaterThanOrEqualTo(CHANGES.size());
    assertThat(total("pivotstream_state_bytes")).isPositive();
    assertThat(total("pivotstream_coordinator")).isOne();
  }

  @Test
  void theManualListsEveryMetric() throws IOException {
    String manual = Files.readString(Path.of("../docs/http.md"));
    assertThat(api.get("/metrics").text().lines().filter(line -> line.startsWith("pivotstream_")))
        .isNotEmpty()
        .allSatisfy(line -> assertThat(manual).contains(line.substring(0, line.indexOf('{'))));
  }

  @Test
  @Order(Integer.MAX_VALUE - 1)
  void aRunsEventsAreThoseOfTheTopic() {
    List<String> left = Graphs.named("left", 4);
    List<String> right = Graphs.named("right", 3);
    api.post("/v1/edges", Uploads.lines(Graphs.clique(left))).ok();
    api.cluster(Graphs.clique(right));
    String merging = api.cluster(Graphs.between(Operation.ADD, left, right)).get("id").asText();
    String parting = api.cluster(Graphs.between(Operation.REMOVE, left, right)).get("id").asText();
    List<JsonNode> topic =
        graph.records(graph.topics().events()).stream()
            .map(record -> Json.read(record.value(), JsonNode.class))
            .toList();
    Map.of("first/1", "created", merging, "merged", parting, "split")
        .forEach(
            (run, type) -> {
              JsonNode group = api.get("/v1/runs/" + Api.encode(run) + "/events").ok().get(type);
              assertThat(group.get("events"))
                  .isNotEmpty()
                  .hasSize(group.get("total").asInt())
                  .containsExactlyInAnyOrderElementsOf(
                      topic.stream().filter(one -> one.get("run").asText().equals(run)).toList());
            });
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void afterATakeoverTheLabelsAreExplainedByTheGraphAsItIsNow() {
    JsonNode before = api.get("/v1/vertices/v1").ok();
    api.post("/v1/edges", "{\"u\":\"newcomer\",\"v\":\"v2\"}").ok();
    long end = graph.records(graph.topics().edges()).size();
    await().atMost(LiveGraph.TIMEOUT).until(() -> total("pivotstream_changes_total") >= end);
    coordinating.close();
    assertThat(api.await("/v1/vertices/v1")).isEqualTo(before);
    JsonNode newcomer = api.get("/v1/vertices/newcomer").ok();
    assertThat(newcomer.has("cluster")).isFalse();
    assertThat(newcomer.at("/nextBest/cluster").asText()).isEqualTo(graph.labels().get("v2"));
  }

  private static double total(String name) {
    return metric(api, name) + metric(coordinator, name);
  }

  private static double metric(Api instance, String pattern) {
    Matcher line =
        Pattern.compile("(?m)^" + pattern + ".* (\\S+)$").matcher(instance.get("/metrics").text());
    assertThat(line.find()).as(pattern).isTrue();
    return Double.parseDouble(line.group(1));
  }
}
