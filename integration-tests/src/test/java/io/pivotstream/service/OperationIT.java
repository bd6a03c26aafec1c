package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.run.commands.CommandQueue;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.internals.setup.StoredGraph;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A graph's ordinary life: being created, restarted, asked too much, and left alone. */
@Tag("slow")
class OperationIT {
  private static final Budget BUDGET = new Budget(6);
  private static final List<EdgeChange> STREAM = Changes.random(1, 300, 5_000, 0.35);

  @TempDir Path directory;

  @Test
  void withEveryStateDirectoryDeletedTheNextRunChangesNoLabel() throws Exception {
    try (LiveGraph graph = new LiveGraph(directory, config -> config.budget(BUDGET))) {
      List<Instance> before = List.of(graph.start("a"), graph.start("b"));
      graph.send(STREAM);
      Summary first = graph.run(Method.REFINED);
      before.forEach(Instance::close);
      Utils.delete(directory.resolve(graph.name()).toFile());

      graph.start("a");
      Summary second = graph.run(Method.REFINED);

      assertThat(second.edges()).isEqualTo(Changes.edges(STREAM).size());
      assertThat(second.cost()).isEqualTo(first.cost());
      assertThat(second.labelsChanged()).isZero();
      assertThat(graph.records(graph.topics().labels())).hasSize(first.vertices());
    }
  }

  @Test
  void instancesThatRaceToCreateAGraphAgreeOnItsSeed() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try (LiveGraph graph = new LiveGraph(directory, config -> config.budget(BUDGET).seed(null))) {
      List<Callable<Instance>> starts =
          List.of(() -> graph.start("a"), () -> graph.start("b"), () -> graph.start("c"));
      for (Future<Instance> started : pool.invokeAll(starts)) {
        started.get();
      }
      graph.send(STREAM);
      graph.run(Method.PIVOT);

      long seed = StoredGraph.read(graph.records(graph.names().settings()).get(0).value()).seed();
      assertThat(graph.clusters())
          .isEqualTo(SequentialPivot.cluster(STREAM, new Ranking(seed, BUDGET, 1)));
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void anIdRunsOnceAndSoDoesACommandWithoutOne() {
    try (LiveGraph graph = new LiveGraph(directory, config -> config.partitions(1))) {
      Instance first = graph.start("a");
      command(graph, List.of(new Command(null, null, null, false)));
      Summary nightly = graph.request(Command.cluster("nightly"));
      graph.send(List.of(EdgeChange.add("a", "b")));
      assertThat(graph.request(Command.cluster("nightly"))).isEqualTo(nightly);
      first.close();

      graph.start("a");
      command(graph, List.of(Command.cluster("nightly")));

      assertThat(graph.request(Command.cluster("later")).labelsChanged()).isEqualTo(2);
      assertThat(summaries(graph))
          .extracting(summary -> summary.id().replaceAll("\\d+", "N"))
          .containsExactly("run-N-N", "nightly", "later");
    }
  }

  @Test
  void commandsPastTheQueuesCapacityFailAndTheOthersRunInOrder() {
    try (LiveGraph graph = new LiveGraph(directory, config -> config.partitions(1))) {
      graph.start("a").close();
      int capacity = CommandQueue.CAPACITY;
      List<String> ids = IntStream.range(0, capacity + 50).mapToObj(id -> "c" + id).toList();
      command(graph, ids.stream().map(Command::cluster).toList());

      graph.start("a");

      List<Summary> summaries = awaitSummaries(graph, 52);
      assertThat(summaries.subList(0, 50))
          .allSatisfy(failed -> assertThat(failed.error()).contains("100 commands", "new id"))
          .extracting(Summary::id)
          .isEqualTo(ids.subList(capacity, ids.size()));
      assertThat(summaries.subList(50, 52))
          .allMatch(summary -> summary.status() == Summary.Status.SUCCEEDED)
          .extracting(Summary::id)
          .containsExactly("c0", "c1");
    }
  }

  @Test
  void aScheduleMakesRunsWithNoCommand() {
    Duration every = Duration.ofMillis(700);
    try (LiveGraph graph = new LiveGraph(directory, config -> config.partitions(1).every(every))) {
      graph.start("a");
      graph.send(List.of(EdgeChange.add("a", "b")));

      await().atMost(LiveGraph.TIMEOUT).until(() -> graph.labels().size() == 2);

      List<Instant> starts =
          awaitSummaries(graph, 2).stream()
              .map(summary -> Long.parseLong(summary.id().substring("every-".length())))
              .map(Instant::ofEpochMilli)
              .toList();
      assertThat(Duration.between(starts.get(0), starts.get(1))).isGreaterThanOrEqualTo(every);
      assertThat(graph.records(graph.topics().control())).isEmpty();
    }
  }

  /** End offsets count transaction markers, and Kafka's own topics are among those watched. */
  @Test
  void anIdleInstanceWritesNothing() throws Exception {
    try (LiveGraph graph = new LiveGraph(directory, config -> config)) {
      graph.start("a");
      graph.send(STREAM);
      graph.run(Method.PIVOT);
      graph.send(List.of(EdgeChange.add("not", "flushed")));
      List<String> topics =
          graph
              .admin()
              .listTopics(new ListTopicsOptions().listInternal(true))
              .names()
              .get()
              .stream()
              .filter(topic -> topic.startsWith("__") || topic.startsWith(graph.name() + "."))
              .toList();
      assertThat(topics).contains("__consumer_offsets", "__transaction_state");

      AtomicReference<Map<TopicPartition, Long>> last = new AtomicReference<>();
      await()
          .atMost(LiveGraph.TIMEOUT)
          .pollInterval(Duration.ofMillis(500))
          .during(Duration.ofSeconds(4)) // Several commit intervals.
          .until(
              () -> {
                Map<TopicPartition, Long> ends = new HashMap<>();
                topics.forEach(topic -> ends.putAll(graph.endOffsets(topic)));
                return ends.equals(last.getAndSet(ends));
              });
    }
  }

  private static void command(LiveGraph graph, List<Command> commands) {
    try (var producer = graph.producer(Map.of())) {
      for (Command command : commands) {
        byte[] key = "any".getBytes(UTF_8);
        producer.send(new ProducerRecord<>(graph.topics().control(), key, Json.write(command)));
      }
    }
  }

  private static List<Summary> awaitSummaries(LiveGraph graph, int count) {
    return await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> summaries(graph), summaries -> summaries.size() >= count);
  }

  private static List<Summary> summaries(LiveGraph graph) {
    return graph.records(graph.topics().runs()).stream()
        .map(record -> Json.read(record.value(), Summary.class))
        .toList();
  }
}
