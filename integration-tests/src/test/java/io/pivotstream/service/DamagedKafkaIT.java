package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka drops what the graph relies on: tombstones, the end of a log, a changelog, offsets. */
@Tag("slow")
class DamagedKafkaIT {
  private static final Map<String, String> EAGER_CLEANER = Map.of("log.cleaner.backoff.ms", "100");
  private static final AtomicInteger GRAPHS = new AtomicInteger();

  @TempDir static Path directory;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() {
    broker = EmbeddedBroker.start(directory.resolve("broker"), Launched.freePort(), EAGER_CLEANER);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @Test
  void anOldDirectoryThatMissedTombstonesGivesTheRightGraph() throws Exception {
    try (LiveGraph graph = newGraph(EdgeSemantics.SET)) {
      TopicEdits.createAsReleased(graph);
      List<EdgeChange> kept = new ArrayList<>(pairs("kept", 400));
      Instance old = graph.start("old");
      graph.send(kept);
      graph.run(Method.PIVOT);
      graph.send(pairs("gone", 6)); // Few enough to stay in a page's tail.
      graph.run(Method.PIVOT);
      old.close();

      Instance other = graph.start("other");
      graph.send(
          pairs("gone", 6).stream().map(add -> EdgeChange.remove(add.u(), add.v())).toList());
      kept.addAll(pairs("later", 400));
      graph.send(pairs("later", 400));
      graph.run(Method.PIVOT);
      other.close();
      for (String changelog : graph.names().changelogs(EdgeSemantics.SET)) {
        TopicEdits.compactAwayTombstones(graph, changelog);
      }

      graph.start("old");
      kept.addAll(pairs("gone", 2));
      graph.send(pairs("gone", 2));
      Summary summary = graph.run(Method.PIVOT);

      assertThat(summary.edges()).isEqualTo(kept.size());
      assertThat(graph.labels().keySet()).isEqualTo(Changes.adjacency(kept).keySet());
    }
  }

  @Test
  void aShortenedEdgesLogIsNamedWhateverIsDoneToTheOffsets() throws Exception {
    try (LiveGraph graph = newGraph(EdgeSemantics.COUNTED)) {
      TopicEdits edits = new TopicEdits(graph);
      TopicPartition edges = new TopicPartition(graph.topics().edges(), 0);
      Path segment = directory.resolve("broker/logs/" + edges + "/00000000000000000000.log");
      Instance first = graph.start("a");
      graph.send(pairs("kept", 5));
      long keptBytes = Files.size(segment);
      graph.send(pairs("lost", 10));
      graph.run(Method.PIVOT);
      first.close();
      broker.close();
      try (FileChannel log = FileChannel.open(segment, StandardOpenOption.WRITE)) {
        log.truncate(keptBytes);
      }
      Files.delete(directory.resolve("broker/logs/.kafka_cleanshutdown"));
      broker = EmbeddedBroker.start(directory.resolve("broker"), broker.port(), EAGER_CLEANER);

      assertShortened(graph);
      edits.resetOffset(edges, 0);
      assertShortened(graph);

      graph.send(pairs("new", 20)); // The log is now longer than it ever was.
      edits.resetOffset(edges, 0);
      assertShortened(graph);
      edits.expireOffsets();
      assertShortened(graph);
      assertThat(graph.labels()).hasSize(30);
    }
  }

  @Test
  void aChangelogDeletedWhileRunningStopsTheInstance() throws Exception {
    try (LiveGraph graph = newGraph(EdgeSemantics.COUNTED)) {
      Instance instance = graph.start("a");
      graph.send(pairs("kept", 5));
      graph.run(Method.PIVOT);
      String changelog = graph.group() + "-pivotstream-pages-changelog";
      graph.admin().deleteTopics(List.of(changelog)).all().get();

      assertThat(refusalOf(instance::awaitStop))
          .contains(changelog, "deleted", "pivotstream reset");
    }
  }

  @Test
  void aLastMarkerThatRetentionTookIsNoLostInputOnceTheOffsetsExpire() throws Exception {
    try (LiveGraph graph = newGraph(EdgeSemantics.COUNTED)) {
      TopicEdits edits = new TopicEdits(graph);
      TopicPartition edges = new TopicPartition(graph.topics().edges(), 0);
      Instance first = graph.start("a");
      try (var upstream = graph.producer(Map.of("transactional.id", graph.name() + "-upstream"))) {
        upstream.initTransactions();
        upstream.beginTransaction();
        upstream.send(new ProducerRecord<>(edges.topic(), Json.write(EdgeChange.add("a", "b"))));
        upstream.commitTransaction();
      }
      await()
          .atMost(LiveGraph.TIMEOUT)
          .until(graph::committedOffsets, offsets -> offsets.get(edges).offset() == 2);
      first.close();
      edits.expire(edges.topic(), 2);
      edits.expireOffsets();

      graph.start("b");
      graph.run(Method.PIVOT);

      assertThat(graph.labels()).containsOnlyKeys("a", "b");
    }
  }

  private static LiveGraph newGraph(EdgeSemantics edges) {
    Map<String, Object> kafka = broker.kafka().streams();
    kafka.put("session.timeout.ms", "3000"); // An instance that fails keeps its place until then.
    return new LiveGraph(
        KafkaSettings.of(kafka),
        "damaged-" + GRAPHS.incrementAndGet(),
        directory,
        config -> config.partitions(1).edges(edges));
  }

  private static List<EdgeChange> pairs(String name, int count) {
    return IntStream.range(0, count)
        .mapToObj(pair -> EdgeChange.add(name + "-u" + pair, name + "-v" + pair))
        .toList();
  }

  private static void assertShortened(LiveGraph graph) {
    String refusal =
        refusalOf(
            () -> {
              try (Instance instance = graph.launch(graph.config("a"))) {
                instance.awaitStop();
              }
            });
    assertThat(refusal).contains("lost its newest records", "pivotstream reset");
  }

  private static String refusalOf(Runnable action) {
    return assertTimeoutPreemptively(
            LiveGraph.TIMEOUT, () -> assertThrows(RefusedException.class, action::run))
        .getMessage();
  }
}
