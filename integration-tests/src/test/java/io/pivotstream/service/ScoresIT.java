package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.clustering.Options;
import io.pivotstream.input.InputFormat;
import io.pivotstream.input.ScoreRange;
import io.pivotstream.local.Clusters;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Reject;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScoresIT {
  private static final int VERTICES = 300;

  @TempDir Path directory;

  /** The reference is told only the pairs that are left, with their last scores. */
  @ParameterizedTest
  @EnumSource(EdgeSemantics.class)
  void twoInstancesGiveTheInProcessLabelsAfterRescoringAndRemovals(EdgeSemantics edges) {
    Budget budget = new Budget(12);
    Random random = new Random(3);
    Map<List<String>, Double> pairs = new LinkedHashMap<>();
    LocalGraph reference = LocalGraph.builder().seed(9).budget(budget).weighted(true).build();
    try (LiveGraph graph =
        new LiveGraph(
            directory,
            config -> config.weighted(true).edges(edges).seed(9L).budget(budget).partitions(2))) {
      graph.launch(graph.config("a"));
      graph.start("b");
      for (int round = 0; round < 2; round++) {
        pairs.keySet().forEach(pair -> reference.remove(pair.get(0), pair.get(1)));
        graph.send(changes(pairs, edges, random));
        pairs.forEach((pair, score) -> reference.add(pair.get(0), pair.get(1), score));
        Double threshold = round == 0 ? null : 0.4;

        Summary summary = graph.request(new Command(null, null, null, false, threshold, null));
        Clusters expected = reference.cluster(Options.DEFAULT.withPrices(threshold, null));

        assertThat(summary.error()).isNull();
        assertThat(summary.sketchedVertices()).isGreaterThan(summary.vertices() / 2);
        assertThat(summary.edges()).isEqualTo(pairs.size());
        assertThat(summary.anomalies().examples()).isEmpty();
        assertThat(summary.objective())
            .isNotNull()
            .isEqualTo(expected.internals().solution().objective());
        assertThat(summary.clusters()).isBetween(3, 30);
        assertThat(graph.labels()).isEqualTo(expected.labels());
      }
    }
  }

  @Test
  void badScoresAreRejectedAndTheGraphKeepsItsSettings() {
    try (LiveGraph graph = new LiveGraph(directory, config -> config.partitions(1))) {
      Instance first = graph.start(graph.config("a").weighted(true).minScore(0.2));
      try (var producer = graph.producer(Map.of())) {
        for (String message :
            List.of(
                "{'u':'a','v':'b','score':0.9}",
                "{'u':'a','v':'x','score':'high'}",
                "{'u':'b','v':'c','score':0.3}",
                "{'u':'a','v':'y','score':87}",
                "{'u':'d','v':'e'}",
                "{'u':'f','v':'g','score':0.8}",
                "{'u':'g','v':'f','score':0.1}",
                "{'op':'remove','u':'g','v':'f','score':0.1}")) {
          producer.send(
              new ProducerRecord<>(
                  graph.topics().edges(), message.replace('\'', '"').getBytes(UTF_8)));
        }
      }
      graph.run(Method.REFINED);
      first.close();

      assertThatThrownBy(() -> graph.start(graph.config("a").minScore(0.5)))
          .hasMessageContaining("created with --min-score 0.2, not 0.5");
      assertThatThrownBy(() -> graph.start(graph.config("a").scoreRange(new ScoreRange(0, 100))))
          .hasMessageContaining("created without --score-range");
      assertThatThrownBy(
              () -> graph.start(graph.config("a").input(InputFormat.DEBEZIUM).changeSettings(true)))
          .hasMessageContaining("Name it third in --columns");
      graph.start(graph.config("a").missing(0.5));
      Summary summary = graph.run(Method.REFINED);

      assertThat(graph.clusters()).containsOnly(Set.of("a", "b"), Set.of("c"), Set.of("d", "e"));
      assertThat(summary.objective()).isEqualTo(new Summary.Objective(0.5, 0.5, 0, true, 0, 0));
      assertThat(summary.anomalies().unmatchedRemovals()).isZero();
      assertThat(graph.records(graph.topics().rejects()))
          .extracting(record -> Json.read(record.value(), Reject.class).reason())
          .satisfiesExactly(
              reason -> assertThat(reason).contains("must be a number", "high"),
              reason -> assertThat(reason).contains("from 0 to 1, not 87", "--score-range"));
      assertThat(new String(graph.records(graph.names().settings()).get(0).value(), UTF_8))
          .as("a record that the first release refuses")
          .contains("\"format\":3");
    }
  }

  /** Adds, rescores and removes pairs among five groups, and keeps {@code pairs} up to date. */
  private static List<EdgeChange> changes(
      Map<List<String>, Double> pairs, EdgeSemantics edges, Random random) {
    List<EdgeChange> changes = new ArrayList<>();
    while (changes.size() < 30_000) {
      int u = random.nextInt(VERTICES);
      int v = random.nextInt(VERTICES);
      boolean alike = u % 5 == v % 5;
      if (u == v || (!alike && random.nextInt(20) > 0)) {
        continue;
      }
      List<String> pair = List.of("v" + Math.min(u, v), "v" + Math.max(u, v));
      Double old = pairs.remove(pair);
      boolean stays = old == null || random.nextInt(4) > 0;
      if (old != null && edges == EdgeSemantics.COUNTED) {
        changes.add(EdgeChange.remove("v" + u, "v" + v, old));
      } else if (!stays) {
        changes.add(EdgeChange.remove("v" + u, "v" + v));
      }
      if (stays) {
        double score = alike ? random.nextDouble(0.4, 1) : random.nextDouble(0, 0.6);
        pairs.put(pair, score);
        changes.add(EdgeChange.add("v" + u, "v" + v, score));
      }
    }
    return changes;
  }
}
