package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Hex;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import io.pivotstream.testing.TestBroker;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.cuts.Barrier;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens graphs that earlier releases left in Kafka. Each was saved with pages, tails and sketches,
 * changes in its routers' logs and its inboxes, an edge set, and two runs in its memory.
 *
 * <p>Never replace a saved graph. A release with a new format adds one: {@code -Dsave.graph=NAME}.
 */
class SavedGraphIT {
  private static final Path SAVED = Path.of("src/test/resources/io/pivotstream/service/saved");
  private static final Ranking RANKING = new Ranking(11, new Budget(4), 1);

  /** {@code nextLabels} are those that the release's own next run gave. */
  record SavedGraph(String name, List<SavedTopic> topics, Map<String, String> nextLabels) {}

  record SavedTopic(String name, String id, int partitions, List<SavedRecord> records) {}

  /** The key and the value are in hex. */
  record SavedRecord(int partition, String key, String value) {}

  @TempDir Path directory;

  static List<Path> savedGraphs() throws IOException {
    try (Stream<Path> files = Files.list(SAVED)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("savedGraphs")
  void aSavedGraphGivesTheSameLabels(Path file) throws Exception {
    SavedGraph saved;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      saved = Json.read(in.readAllBytes(), SavedGraph.class);
    }
    try (LiveGraph graph = graph(saved.name())) {
      restore(saved, graph);
      List<EdgeChange> changes =
          graph.records(graph.topics().edges()).stream()
              .map(record -> Json.read(record.value(), EdgeChange.class))
              .toList();
      // With these gone, the graph can come from nowhere but the changelogs.
      new TopicEdits(graph).expireAll(graph.topics().edges());
      graph.start("a");

      assertThat(graph.run(Method.PIVOT).sketchedVertices()).isPositive();
      assertThat(graph.labels()).isEqualTo(saved.nextLabels());
      assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(changes, RANKING));

      graph.send(Changes.edges(changes));
      Summary repeated = graph.run(Method.PIVOT);
      assertThat(repeated.edges()).isEqualTo(Changes.edges(changes).size());
      assertThat(repeated.anomalies().examples()).isEmpty();
      assertThat(repeated.labelsChanged()).isZero();
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "save.graph", matches = ".+", disabledReason = "On request")
  void saveAGraph() throws Exception {
    String name = System.getProperty("save.graph");
    List<EdgeChange> changes = Changes.random(1, 150, 1_500, 0.25);
    try (LiveGraph graph = graph(name)) {
      Instance instance = graph.start("a");
      graph.send(changes.subList(0, 1_200));
      graph.run(Method.PIVOT);
      graph.send(changes.subList(1_200, 1_210));
      graph.run(Method.PIVOT);
      graph.send(changes.subList(1_210, 1_260));
      await().until(() -> instance.changesRead() == 1_260);
      flushRouters(graph);
      graph.send(changes.subList(1_260, 1_500));
      await().until(() -> instance.changesRead() == 1_500);
      instance.close();
      List<SavedTopic> topics = dump(graph);

      graph.start("a");
      assertThat(graph.run(Method.PIVOT).labelsChanged()).isPositive();
      Path file = Files.createDirectories(SAVED).resolve(name + ".json.gz");
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(Files.createFile(file)))) {
        out.write(Json.write(new SavedGraph(name, topics, graph.labels())));
      }
    }
  }

  private LiveGraph graph(String name) {
    return new LiveGraph(
        TestBroker.shared().kafka(),
        name,
        directory,
        config ->
            config
                .seed(RANKING.seed())
                .budget(RANKING.budget())
                .edges(EdgeSemantics.SET)
                .partitions(2));
  }

  /** A barrier of a bygone cut makes the routers send on what they hold, and nothing fold it. */
  private static void flushRouters(LiveGraph graph) {
    String inbox = graph.group() + "-pivotstream-inbox-changelog";
    int before = graph.records(inbox).size();
    Barrier bygone = new Barrier(Barrier.Kind.TAKE, 1, 0);
    try (var producer = graph.producer(Map.of())) {
      producer.send(
          new ProducerRecord<>(graph.names().barriers(), 0, bygone.key(), bygone.toBytes()));
    }
    await().until(() -> graph.records(inbox).size() > before);
  }

  private static List<SavedTopic> dump(LiveGraph graph) throws Exception {
    List<SavedTopic> topics = new ArrayList<>();
    for (String topic : new TreeSet<>(graph.admin().listTopics().names().get())) {
      if (topic.startsWith(graph.name() + ".")) {
        var found = GraphAdmin.describe(graph.admin(), topic);
        List<SavedRecord> records =
            graph.records(topic).stream()
                .map(one -> new SavedRecord(one.partition(), hex(one.key()), hex(one.value())))
                .toList();
        topics.add(
            new SavedTopic(topic, found.topicId().toString(), found.partitions().size(), records));
      }
    }
    return topics;
  }

  /** Kafka gives each topic a new id, so those that the graph has stored are exchanged. */
  private static void restore(SavedGraph saved, LiveGraph graph) {
    Map<String, String> newIds = new HashMap<>();
    for (SavedTopic topic : saved.topics()) {
      boolean compacted = topic.name().matches(".*(labels|runs|changelog)");
      Map<String, String> config = Map.of("cleanup.policy", compacted ? "compact" : "delete");
      new TopicCreator(graph.admin(), 1).ensure(topic.name(), topic.partitions(), config);
      String id = GraphAdmin.describe(graph.admin(), topic.name()).topicId().toString();
      newIds.put(hex(topic.id().getBytes(UTF_8)), hex(id.getBytes(UTF_8)));
    }
    try (var producer = graph.producer(Map.of())) {
      for (SavedTopic topic : saved.topics()) {
        for (SavedRecord record : topic.records()) {
          String value = record.value();
          for (var id : newIds.entrySet()) {
            value = value == null ? null : value.replace(id.getKey(), id.getValue());
          }
          producer.send(
              new ProducerRecord<>(
                  topic.name(), record.partition(), bytes(record.key()), bytes(value)));
        }
      }
    }
  }

  private static String hex(byte[] bytes) {
    return bytes == null ? null : Hex.of(bytes);
  }

  private static byte[] bytes(String hex) {
    return hex == null ? null : Hex.bytes(hex);
  }
}
