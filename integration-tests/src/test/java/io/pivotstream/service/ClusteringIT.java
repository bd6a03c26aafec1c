package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solution;
import io.pivotstream.clustering.Solver;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.MessageSchemas;
import io.pivotstream.testing.SequentialPivot;
import io.pivotstream.testing.TestBroker;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs against a real broker, compared with the oracle and with the in-process path. */
class ClusteringIT {
  private static final Ranking RANKING = new Ranking(7, new Budget(6), 1);
  private static final List<EdgeChange> PLANTED = Changes.planted(1, 600, 20, 0.7, 0.01);

  @TempDir Path directory;

  @Test
  void instancesPartitionsAndOrderDoNotShow() throws Exception {
    Solution inProcess =
        Solver.solve(Changes.gather(PLANTED, RANKING), Labelling.empty(), Options.DEFAULT);
    try (LiveGraph one = graph(1);
        LiveGraph two = graph(4)) {
      one.start("a");
      one.send(PLANTED);
      startTwo(two);
      two.send(Changes.withDetours(1, PLANTED, 5 * PLANTED.size()));

      for (LiveGraph graph : List.of(one, two)) {
        Summary summary = graph.run(Method.REFINED);
        assertThat(graph.labels()).isEqualTo(Changes.labels(inProcess.labelling()));
        assertThat(summary.cost()).isEqualTo(inProcess.cost());
        assertThat(summary.edges()).isEqualTo(PLANTED.size());
        assertThat(summary.sketchedVertices()).isPositive();

        graph.run(Method.PIVOT);
        assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(PLANTED, RANKING));
      }
    }
  }

  @Test
  void runsBesideAProducerCoverExactlyTheRecordsBelowTheirOffsets() throws Exception {
    try (LiveGraph graph = graph(4)) {
      startTwo(graph);
      AtomicBoolean enough = new AtomicBoolean();
      CompletableFuture<Void> producer = CompletableFuture.runAsync(() -> churn(graph, enough));
      Set<Map<Integer, Long>> cuts = new HashSet<>();
      try {
        for (int run = 0; run < 5; run++) {
          int before = graph.records(graph.topics().edges()).size();
          Summary summary = graph.run(Method.PIVOT);
          List<EdgeChange> covered = graph.changesCoveredBy(summary);
          assertThat(covered.size()).isGreaterThanOrEqualTo(before);
          assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(covered, RANKING));
          assertThat(summary.edges()).isEqualTo(Changes.edges(covered).size());
          cuts.add(summary.offsets());
        }
      } finally {
        enough.set(true);
        producer.get();
      }
      assertThat(cuts).hasSize(5);
    }
  }

  @Test
  void aVertexMayHaveHalfAMillionNeighbours() {
    try (LiveGraph graph = new LiveGraph(directory, config -> config.budget(Budget.UNLIMITED))) {
      Instance instance = graph.start("a");
      graph.send(IntStream.range(0, 500_000).mapToObj(ClusteringIT::edgeToHub).toList());

      Summary summary = graph.run(Method.PIVOT);

      assertThat(summary.edges()).isEqualTo(500_000);
      assertThat(summary.interestingVertices()).isEqualTo(500_001);
      var gathered = instance.snapshot().orElseThrow().graph();
      int hub = gathered.indexOf(gathered.ranking().fingerprint("hub"));
      assertThat(gathered.knownDegree(hub)).isEqualTo(500_000);
      assertThat(graph.labels().size()).isEqualTo(500_001);
    }
  }

  @Test
  void onlyChangesArePublishedAndEveryMessageFitsItsSchema() {
    try (LiveGraph graph = new LiveGraph(directory, config -> config)) {
      graph.start("a");
      assertThat(graph.run(Method.REFINED).vertices()).isZero();
      graph.send(List.of(EdgeChange.add("a", "b"), EdgeChange.add("c", "d")));
      try (var producer = graph.producer(Map.of())) {
        producer.send(new ProducerRecord<>(graph.topics().edges(), "?".getBytes(UTF_8)));
      }
      assertThat(graph.run(Method.REFINED).anomalies().rejectedRecords()).isEqualTo(1);
      assertThat(graph.run(Method.REFINED).labelsChanged()).isZero();
      graph.send(List.of(EdgeChange.remove("d", "c")));
      graph.run(Method.REFINED);

      assertThat(graph.records(graph.topics().labels()))
          .extracting(label -> new String(label.key(), UTF_8) + (label.value() == null ? "†" : ""))
          .containsExactlyInAnyOrder("a", "b", "c", "d", "c†", "d†");
      Map.of(
              "label", graph.topics().labels(),
              "event", graph.topics().events(),
              "summary", graph.topics().runs(),
              "reject", graph.topics().rejects(),
              "control", graph.topics().control())
          .forEach(
              (schema, topic) ->
                  assertThat(graph.records(topic))
                      .filteredOn(record -> record.value() != null)
                      .isNotEmpty()
                      .allSatisfy(record -> MessageSchemas.assertValid(schema, record.value())));
    }
  }

  @Test
  void idsAndTheWarmStartSurviveAChangeOfCoordinator() {
    List<EdgeChange> early = PLANTED.subList(0, PLANTED.size() - 300);
    Solution first =
        Solver.solve(Changes.gather(early, RANKING), Labelling.empty(), Options.DEFAULT);
    Solution second =
        Solver.solve(Changes.gather(PLANTED, RANKING), first.labelling(), Options.DEFAULT);
    try (LiveGraph graph = graph(2)) {
      Instance original = graph.start("a");
      graph.send(early);
      graph.run(Method.REFINED);
      original.close();

      graph.start("b");
      assertThat(graph.run(Method.REFINED).labelsChanged()).isZero();
      graph.send(PLANTED.subList(early.size(), PLANTED.size()));

      assertThat(graph.run(Method.REFINED).labelsChanged()).isEqualTo(second.labelsChanged());
      assertThat(graph.labels()).isEqualTo(Changes.labels(second.labelling()));
    }
  }

  @ParameterizedTest(name = "with a cache of {0} bytes")
  @ValueSource(ints = {0, 1 << 20})
  void whatARouterHoldsAtACommitIsInItsChangelog(int cacheBytes) {
    KafkaSettings kafka =
        KafkaSettings.of(
            Map.of(
                "bootstrap.servers",
                TestBroker.shared().bootstrapServers(),
                "statestore.cache.max.bytes",
                cacheBytes));
    String name = TestBroker.shared().newGraph();
    List<EdgeChange> changes = Changes.random(3, 2_000, 20_000, 0.2);
    try (LiveGraph graph = new LiveGraph(kafka, name, directory, config -> config.partitions(1))) {
      Instance first = graph.start("a");
      graph.send(changes);
      await().atMost(LiveGraph.TIMEOUT).until(() -> first.changesRead() >= changes.size());
      first.close();

      Instance second = graph.start("b");
      assertThat(graph.run(Method.PIVOT).edges()).isEqualTo(Changes.edges(changes).size());
      assertThat(second.changesRead()).isZero();
    }
  }

  private LiveGraph graph(int partitions) {
    return new LiveGraph(
        directory,
        config -> config.seed(RANKING.seed()).budget(RANKING.budget()).partitions(partitions));
  }

  /** Returns once each instance keeps some of the vertices. */
  private static void startTwo(LiveGraph graph) {
    graph.start("a");
    graph.start("b");
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> graph.membersReading(graph.names().halfEdges()) == 2);
  }

  private static void churn(LiveGraph graph, AtomicBoolean enough) {
    List<EdgeChange> changes = Changes.random(2, 400, 300_000, 0.47);
    try (EdgeSender sender = new EdgeSender(graph.kafka(), graph.topics())) {
      for (int index = 0; index < changes.size() && !enough.get(); index++) {
        sender.send(changes.get(index));
        LockSupport.parkNanos(200_000); // Sets the producer's rate.
      }
    }
  }

  private static EdgeChange edgeToHub(int leaf) {
    return EdgeChange.add("hub", Integer.toString(leaf));
  }
}
