package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.clustering.Options;
import io.pivotstream.local.Clusters;
import io.pivotstream.local.LocalGraph;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.internals.setup.GraphReset;
import io.pivotstream.service.internals.setup.GraphSetup;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What routers remember of edges, through restores from Kafka alone and a reset. */
@Tag("slow")
class KeyedIT {
  @TempDir Path directory;

  /** The reference is told each pair once, with the highest score of its rows. */
  @Test
  void aKeyedGraphIsItsTableAfterARestore() {
    Random random = new Random(1);
    Map<Integer, EdgeChange> table = new HashMap<>();
    try (LiveGraph graph =
        new LiveGraph(
            directory,
            config ->
                config
                    .edges(EdgeSemantics.KEYED)
                    .weighted(true)
                    .partitions(2)
                    .budget(Budget.UNLIMITED))) {
      Instance first = graph.start("a");
      change(graph, table, random);
      await().atMost(LiveGraph.TIMEOUT).until(() -> first.changesRead() == 20_000);
      first.close();
      graph.start("b");
      change(graph, table, random);

      Summary summary = graph.run(Method.PIVOT);

      Map<Set<String>, EdgeChange> pairs = new HashMap<>();
      table
          .values()
          .forEach(
              row ->
                  pairs.merge(
                      Set.of(row.u(), row.v()),
                      row,
                      (one, other) -> one.score() > other.score() ? one : other));
      LocalGraph reference =
          LocalGraph.builder().seed(1).budget(Budget.UNLIMITED).weighted(true).build();
      pairs.values().forEach(pair -> reference.add(pair.u(), pair.v(), pair.score()));
      Clusters expected = reference.cluster(new Options(Method.PIVOT, Effort.NORMAL, false));
      assertThat(summary.edges()).isEqualTo(pairs.size()).isLessThan(table.size());
      assertThat(summary.objective()).isEqualTo(expected.internals().solution().objective());
      assertThat(graph.labels()).isEqualTo(expected.labels());
      assertThat(summary.anomalies())
          .isEqualTo(new Summary.Anomalies(0, 0, 0, 0, 0, 0, 0, 0, List.of()));
    }
  }

  @Test
  void aWeightedSetOfFormatTwoKeepsItsLayoutUntilItIsReset() {
    try (LiveGraph graph =
        new LiveGraph(directory, config -> config.weighted(true).partitions(1))) {
      new GraphSetup(graph.config("a").build(), graph.admin()).open();
      new TopicEdits(graph)
          .rewriteSettings(settings -> settings.put("format", 2).remove("edgeLog"));
      Instance first = graph.start("a");
      graph.send(List.of(EdgeChange.add("a", "b", 0.9), EdgeChange.add("c", "d", 0.8)));
      graph.run(Method.REFINED);
      first.close();
      Instance second = graph.start("b");
      graph.send(List.of(EdgeChange.add("b", "a", 0.1), EdgeChange.add("c", "d", 0.8)));

      assertThat(graph.run(Method.REFINED).anomalies().examples()).isEmpty();
      assertThat(graph.clusters()).containsOnly(Set.of("a"), Set.of("b"), Set.of("c", "d"));
      assertThat(graph.records(graph.names().edgesChangelog()))
          .extracting(record -> record.key().length)
          .containsExactly(16, 16, 16);
      assertThat(graph.records(graph.names().settings()))
          .singleElement()
          .satisfies(record -> assertThat(record.value()).asString(UTF_8).contains("\"format\":2"));

      second.close();
      new GraphReset(graph.config("b").build(), graph.admin()).run();
      graph.start("b");

      assertThat(graph.run(Method.REFINED).labelsChanged()).isZero();
      assertThat(graph.records(graph.names().edgesChangelog()))
          .extracting(record -> record.key().length)
          .containsOnly(1);
    }
  }

  /** Rewrites or deletes rows, often enough that the logs are cleaned. */
  private static void change(LiveGraph graph, Map<Integer, EdgeChange> table, Random random) {
    try (var producer = graph.producer(Map.of())) {
      for (int change = 0; change < 20_000; change++) {
        int row = random.nextInt(3_000);
        int u = random.nextInt(150);
        EdgeChange edge =
            random.nextInt(5) == 0
                ? null
                : EdgeChange.add(
                    "v" + u, "v" + (u + 1 + random.nextInt(10)), random.nextInt(1_001) / 1e3);
        table.compute(row, (key, old) -> edge);
        producer.send(
            new ProducerRecord<>(
                graph.topics().edges(),
                ("row" + row).getBytes(UTF_8),
                edge == null ? null : Json.write(edge)));
      }
    }
  }
}
