package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The topics that a run writes are deleted, created again or widened under a running instance. */
@Tag("slow")
class ReplacedTopicsIT {
  @TempDir Path directory;

  private final Set<Set<String>> pairs = new HashSet<>();
  private LiveGraph graph;
  private Instance instance;

  @BeforeEach
  void startGraph() {
    graph = new LiveGraph(directory, config -> config.partitions(2));
    instance = graph.start("a");
    add(0, 40);
    graph.run(Method.PIVOT);
  }

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @Test
  void eachLabelIsInItsKeysPartitionOfANewLabelsTopic() throws Exception {
    String labels = graph.topics().labels();
    int removed = 0;
    for (int partitions : List.of(5, 5, 1)) {
      recreate(labels, partitions);
      graph.run(Method.PIVOT);
      remove(removed, removed + 10);
      removed += 10;
      graph.run(Method.PIVOT);

      assertThat(graph.records(labels))
          .allSatisfy(
              record ->
                  assertThat(record.partition())
                      .isEqualTo(Utils.toPositive(Utils.murmur2(record.key())) % partitions));
      assertThat(graph.clusters()).isEqualTo(pairs);
    }
  }

  @Test
  void summariesAreFollowedIntoNewPartitionsAndANewTopic() throws Exception {
    String runs = graph.topics().runs();
    widen(runs, 4);
    instance.close();
    instance = graph.start("a");
    widen(runs, 16);
    recreate(graph.topics().events(), 3);
    add(40, 60);
    askOverHttp("wide-1", "wide-2", "wide-3");
    assertThat(graph.records(graph.topics().events()))
        .extracting(record -> record.partition())
        .contains(0, 1, 2);

    recreate(runs, 1);
    askOverHttp("narrow-1", "narrow-2");
    assertThat(graph.records(runs))
        .extracting(record -> new String(record.key(), UTF_8))
        .contains("narrow-1", "narrow-2")
        .doesNotHaveDuplicates();
  }

  @Test
  void keysStayInTheirPartitionWhenTheMemoryTopicGetsMore() throws Exception {
    widen(graph.names().memory(), 8);
    add(40, 80);
    assertThat(graph.run(Method.PIVOT).labelsChanged()).isEqualTo(80);

    assertThat(graph.records(graph.names().memory())).allMatch(record -> record.partition() == 0);
    assertThat(graph.clusters()).isEqualTo(pairs);
  }

  @Test
  void aCoordinatorThatLacksATopicOrKeepsStartingOverIsNotReady() throws Exception {
    String labels = graph.topics().labels();
    delete(labels);
    awaitNotReady(labels, "Restart an instance");

    create(labels, 2);
    instance.awaitReady(LiveGraph.TIMEOUT);
    assertThat(graph.request(Command.cluster("again")).error()).isNull();
    assertThat(graph.clusters()).isEqualTo(pairs);

    delete(graph.names().memory());
    awaitNotReady("starting over", graph.names().memory(), "Restart an instance");
    assertThat(Probe.metric(instance, "pivotstream_ready")).isZero();
  }

  private void awaitNotReady(String... words) {
    await()
        .atMost(LiveGraph.TIMEOUT)
        .untilAsserted(
            () ->
                assertThat(Probe.get(instance, "/health/ready").body())
                    .contains("503")
                    .contains(words));
  }

  private void askOverHttp(String... ids) {
    for (String id : ids) {
      var answer = Probe.post(instance, "/v1/runs?wait=true&timeout=30", "{\"id\":\"" + id + "\"}");
      assertThat(answer.body()).contains(id, "succeeded");
    }
  }

  private void add(int from, int to) {
    graph.send(IntStream.range(from, to).mapToObj(n -> EdgeChange.add("u" + n, "v" + n)).toList());
    IntStream.range(from, to).forEach(n -> pairs.add(Set.of("u" + n, "v" + n)));
  }

  private void remove(int from, int to) {
    graph.send(
        IntStream.range(from, to).mapToObj(n -> EdgeChange.remove("u" + n, "v" + n)).toList());
    IntStream.range(from, to).forEach(n -> pairs.remove(Set.of("u" + n, "v" + n)));
  }

  private void widen(String topic, int partitions) throws Exception {
    graph.admin().createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all().get();
    await().ignoreExceptions().until(() -> graph.endOffsets(topic).size() == partitions);
  }

  private void recreate(String topic, int partitions) throws Exception {
    delete(topic);
    create(topic, partitions);
  }

  private void delete(String topic) throws Exception {
    graph.admin().deleteTopics(List.of(topic)).all().get();
    await().until(() -> TopicCreator.describe(graph.admin(), topic).isEmpty());
  }

  private void create(String topic, int partitions) throws Exception {
    NewTopic compacted =
        new NewTopic(topic, partitions, (short) 1).configs(Map.of("cleanup.policy", "compact"));
    graph.admin().createTopics(List.of(compacted)).all().get();
    await().ignoreExceptions().until(() -> graph.endOffsets(topic).size() == partitions);
  }
}
