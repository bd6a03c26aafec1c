package io.pivotstream.service;

import static io.pivotstream.schemas.Operation.ADD;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.pivotstream.client.RuleClient;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.testing.UpdateAudit;
import io.pivotstream.topology.EdgeSemantics;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContinuousIT {
  private static final String LOCAL = "pivotstream_updates_total{graph=\"%s\",kind=\"local";
  private static final String FULL = "pivotstream_updates_total{graph=\"%s\",kind=\"full";

  @TempDir Path directory;
  private LiveGraph graph;

  @AfterEach
  void stop() {
    if (graph != null) {
      graph.close();
    }
  }

  @Test
  void oneCallGivesARecordItsEntityOnAnyInstanceAndRulesHoldAtOnce() {
    graph =
        new LiveGraph(directory, config -> config.continuous(true).weighted(true).partitions(2));
    List<Instance> instances = startTwo();
    for (Instance instance : instances) {
      String ann = "ann " + instances.indexOf(instance);
      JsonNode added = write(instance, "/v1/edges", new EdgeChange(ADD, ann, ann + "e", 0.9));
      assertThat(added.get("accepted").asInt()).isOne();
      assertThat(added.get("run").asText()).startsWith("live-");
      assertThat(added.at("/labels/" + ann).asText()).isEqualTo(graph.labels().get(ann + "e"));

      JsonNode ruled = write(instance, "/v1/rules", Rule.different(ann, ann + "e"));
      assertThat(ruled.at("/labels/" + ann)).isNotEqualTo(ruled.at("/labels/" + ann + "e"));
      String id = URLEncoder.encode(ruled.at("/ids/0").asText(), UTF_8);
      JsonNode withdrawn = json(Probe.delete(instance, "/v1/rules/-?wait=true&id=" + id));
      assertThat(withdrawn.at("/labels/" + ann).asText())
          .isEqualTo(withdrawn.at("/labels/" + ann + "e").asText())
          .startsWith("c");
      assertThat(json(Probe.get(instance, "/v1/vertices?prefix=ANN")).get("total").asInt())
          .isEqualTo(2);

      JsonNode removed = write(instance, "/v1/edges", EdgeChange.remove(ann, ann + "e"));
      assertThat(removed.at("/labels/" + ann).isNull()).isTrue();
      assertThat(Probe.post(instance, "/v1/runs", "{\"id\":\"live\"}").statusCode()).isEqualTo(400);
    }
    assertThat(sum(instances, "pivotstream_label_delay_seconds_count")).isGreaterThanOrEqualTo(3);
    graph.close();
    new UpdateAudit(graph, true).check();
  }

  @Test
  void aRequestThatIsBufferedOnDiskGetsItsLabelsToo() {
    graph = new LiveGraph(directory, config -> config.continuous(true).partitions(1));
    String padding = "x".repeat(500);
    List<EdgeChange> pairs =
        IntStream.range(0, 200).mapToObj(n -> EdgeChange.add(padding + n, "v" + n)).toList();

    JsonNode labels = write(graph.start("only"), "/v1/edges", pairs).get("labels");

    assertThat(labels).hasSize(400).allMatch(JsonNode::isTextual);
  }

  @Test
  void aFullRunChecksTheCopyWhenTheEdgesTopicEndsWithATransactionsMarker() {
    graph = new LiveGraph(directory, config -> config.continuous(true).partitions(1));
    Instance instance = graph.start("only");
    write(instance, "/v1/edges", EdgeChange.add("a", "b"));
    write(instance, "/v1/edges", EdgeChange.add("c", "d"));
    await().until(() -> graph.endOffsets(graph.topics().edges()).containsValue(4L));

    graph.run(Method.REFINED);

    assertThat(Probe.metric(instance, "pivotstream_copy_checks_total")).isOne();
    assertThat(Probe.metric(instance, "pivotstream_copy_drifts_total")).isZero();
    assertThat(write(instance, "/v1/edges", EdgeChange.add("e", "f")).get("labels")).hasSize(2);
  }

  @Test
  void everyUpdateIsTrueOfItsCutThroughRunsAndAChangeOfCoordinator() {
    graph =
        new LiveGraph(directory, config -> config.continuous(true).weighted(true).partitions(2));
    List<Instance> instances = startTwo();
    Random random = new Random(1);
    List<EdgeChange> pairs = Changes.planted(1, 200, 10, 0.8, 0.01);
    for (int round = 0; round < 30; round++) {
      graph.send(
          random
              .ints(100, 0, pairs.size())
              .mapToObj(pairs::get)
              .map(
                  pair ->
                      random.nextInt(4) == 0
                          ? EdgeChange.remove(pair.v(), pair.u())
                          : new EdgeChange(
                              ADD, pair.u(), pair.v(), random.nextInt(300, 1001) / 1e3))
              .toList());
      if (round % 2 == 1) {
        graph.awaitUpdate();
      } else if (round == 10) {
        new RuleClient(graph.kafka(), graph.name()).put("kept", Rule.same("v0", "has no edge"));
        graph.run(Method.REFINED);
        assertThat(sum(instances, "pivotstream_copy_drifts_total")).isZero();
      } else if (round == 20) {
        instances.stream()
            .filter(one -> Probe.metric(one, "pivotstream_coordinator") > 0)
            .toList()
            .forEach(Instance::close);
      }
    }
    graph.awaitUpdate();
    graph.close();
    assertThat(new UpdateAudit(graph, true).check())
        .hasSizeGreaterThan(10)
        .allMatch(summary -> summary.cost().exact());
  }

  @Test
  void verticesThatTurnInterestingAreFetchedFromTheirOwners() {
    graph =
        new LiveGraph(
            directory, config -> config.continuous(true).budget(new Budget(8)).partitions(2));
    List<Instance> instances = startTwo();
    List<EdgeChange> dense = Changes.planted(1, 80, 40, 0.9, 0);
    graph.send(dense);
    assertThat(graph.run(Method.REFINED).cost().exact()).isFalse();
    double fullUpdates = sum(instances, FULL.formatted(graph.name()));

    graph.send(dense.stream().skip(60).map(edge -> EdgeChange.remove(edge.u(), edge.v())).toList());
    await().atMost(LiveGraph.TIMEOUT).until(() -> graph.awaitUpdate().cost().exact());

    assertThat(graph.awaitUpdate().edges()).isEqualTo(60);
    assertThat(sum(instances, FULL.formatted(graph.name()))).isEqualTo(fullUpdates);
    graph.close();
    new UpdateAudit(graph, false).check();
  }

  @Test
  void aBulkLoadTurnsIntoAFullRunAndThenNothingIsWrittenWithoutInput() {
    graph =
        new LiveGraph(
            directory, config -> config.continuous(true).edges(EdgeSemantics.SET).partitions(1));
    Instance instance = graph.start("only");
    graph.awaitUpdate();
    List<EdgeChange> bulk =
        IntStream.range(0, 20_000)
            .mapToObj(pair -> EdgeChange.add("u" + pair, "v" + pair))
            .toList();
    try (var producer = graph.producer(Map.of())) {
      producer.send(new ProducerRecord<>(graph.topics().edges(), Json.write(bulk)));
    }
    assertThat(graph.awaitUpdate().clusters()).isEqualTo(20_000);
    assertThat(Probe.metric(instance, FULL.formatted(graph.name()))).isEqualTo(2);
    assertThat(Probe.metric(instance, LOCAL.formatted(graph.name()))).isZero();

    List<String> topics =
        List.of(
            graph.topics().runs(),
            graph.names().barriers(),
            graph.names().memory(),
            graph.names().halfEdges());
    AtomicReference<Object> ends = new AtomicReference<>();
    await()
        .atMost(Duration.ofSeconds(30))
        .during(Duration.ofSeconds(3))
        .until(
            () -> {
              Object now = topics.stream().map(graph::endOffsets).toList();
              return now.equals(ends.getAndSet(now));
            });
  }

  @Test
  void keyedEdgesAreFollowedWhileAnyKeyHoldsThem() {
    graph =
        new LiveGraph(
            directory,
            config ->
                config.continuous(true).edges(EdgeSemantics.KEYED).weighted(true).partitions(2));
    graph.start("only");
    sendKeyed("row 1", new EdgeChange(ADD, "a", "b", 0.9));
    sendKeyed("row 2", new EdgeChange(ADD, "b", "a", 0.2));
    graph.run(Method.REFINED);
    assertThat(sendKeyed("row 3", new EdgeChange(ADD, "a", "b", 0.2)).anomalies().repeatedEdges())
        .isZero();
    assertThat(sendKeyed("row 1", null).clusters()).isEqualTo(2);
    assertThat(sendKeyed("row 2", null).edges()).isOne();
    assertThat(sendKeyed("row 3", null).vertices()).isZero();
  }

  @Test
  void labelsThatObeyRulesStayWhenTheRulesTopicIsDeleted() throws Exception {
    graph = new LiveGraph(directory, config -> config.continuous(true).partitions(1));
    Instance instance = graph.start("only");
    write(instance, "/v1/edges", EdgeChange.add("a", "b"));
    String ruled = write(instance, "/v1/rules", Rule.different("a", "b")).get("run").asText();

    graph.admin().deleteTopics(List.of(Topics.rules(graph.name()))).all().get();

    await()
        .atMost(LiveGraph.TIMEOUT)
        .untilAsserted(
            () ->
                assertThat(Probe.get(instance, "/v1/runs/live-failed").body())
                    .contains(Topics.rules(graph.name())));
    assertThat(json(Probe.get(instance, "/v1/runs/live")).get("id").asText()).isEqualTo(ruled);
    assertThat(graph.clusters()).hasSize(2);

    new TopicEdits(graph).create(Topics.rules(graph.name()), 1, Map.of());
    JsonNode labels = write(instance, "/v1/rules", Rule.same("a", "b")).get("labels");
    assertThat(labels.get("a")).isEqualTo(labels.get("b"));
  }

  @Test
  void withoutContinuousAWriteDoesNotWaitAndPivotIsRefusedWithIt() {
    graph = new LiveGraph(directory, config -> config.partitions(1));
    assertThat(write(graph.start("only"), "/v1/edges", EdgeChange.add("a", "b")).toString())
        .isEqualTo("{\"accepted\":1}");
    assertThatThrownBy(() -> graph.config("other").continuous(true).method(Method.PIVOT).build())
        .hasMessageContaining("--method pivot");
  }

  private Summary sendKeyed(String key, EdgeChange change) {
    try (var producer = graph.producer(Map.of())) {
      producer.send(
          new ProducerRecord<>(
              graph.topics().edges(),
              key.getBytes(UTF_8),
              change == null ? null : Json.write(change)));
    }
    return graph.awaitUpdate();
  }

  /** Returns once each of them runs a router. */
  private List<Instance> startTwo() {
    List<Instance> instances =
        List.of(graph.launch(graph.config("a")), graph.launch(graph.config("b")));
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> graph.membersReading(graph.topics().edges()) == 2);
    instances.forEach(instance -> instance.awaitReady(LiveGraph.TIMEOUT));
    graph.awaitUpdate();
    return instances;
  }

  private static double sum(List<Instance> instances, String metric) {
    return instances.stream().mapToDouble(instance -> Probe.metric(instance, metric)).sum();
  }

  private static JsonNode write(Instance instance, String route, Object message) {
    return json(Probe.post(instance, route + "?wait=true", new String(Json.write(message), UTF_8)));
  }

  private static JsonNode json(HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    return Json.read(answer.body().getBytes(UTF_8), JsonNode.class);
  }
}
