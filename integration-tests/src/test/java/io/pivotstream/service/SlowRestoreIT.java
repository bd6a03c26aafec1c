package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.run.Phase;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import io.pivotstream.testing.TestBroker;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run waits for as long as a restore moves, here with a limit of seconds rather than minutes. */
@Tag("slow")
class SlowRestoreIT {
  private static final Duration LIMIT = Duration.ofSeconds(5);
  private static final int EDGES = 4_000;

  private enum Pace {
    FULL,
    SLOW,
    STUCK
  }

  private static volatile Pace pace = Pace.FULL;

  /** Holds back the consumer that restores. */
  public static final class RestoreThrottle implements ConsumerInterceptor<byte[], byte[]> {
    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
      do {
        LockSupport.parkNanos(pace == Pace.FULL ? 0 : Duration.ofMillis(50).toNanos());
      } while (pace == Pace.STUCK);
      return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}

    @Override
    public void configure(Map<String, ?> configs) {}
  }

  @TempDir Path directory;

  private final List<Instance> instances = new ArrayList<>();
  private LiveGraph graph;

  @AfterEach
  void closeGraph() {
    pace = Pace.FULL;
    instances.forEach(Instance::close);
    graph.close();
  }

  @Test
  void aRunOutwaitsARestoreHereButNotOneThatIsStuck() {
    fillGraph().close();
    pace = Pace.SLOW;
    Instance restoring = launch("b");
    awaitRestoring(restoring);
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> Probe.metric(restoring, "pivotstream_coordinator") == 1);

    pace = Pace.STUCK;
    assertThat(graph.request(Command.cluster("stuck")).error()).contains("without progress");

    pace = Pace.SLOW;
    graph.send(List.of(EdgeChange.add("one", "more")));
    assertOutwaits(restoring, EDGES + 1);
  }

  @Test
  void aRunOutwaitsARestoreOnAnotherInstance() {
    Instance first = fillGraph();
    // Streams gives the control topic to either instance, by their random process ids.
    for (int attempt = 1; ; attempt++) {
      pace = Pace.SLOW;
      Instance second = launch("b" + attempt);
      awaitRestoring(second);
      first.awaitReady(LiveGraph.TIMEOUT);
      if (Probe.metric(first, "pivotstream_coordinator") == 1) {
        break;
      }
      assertThat(attempt).as("attempts to keep the coordinator").isLessThan(20);
      pace = Pace.FULL;
      second.close();
      await()
          .atMost(LiveGraph.TIMEOUT)
          .until(() -> Probe.metric(first, "pivotstream_coordinator") == 1);
      first.awaitReady(LiveGraph.TIMEOUT);
    }

    assertOutwaits(first, EDGES);
  }

  private void assertOutwaits(Instance coordinator, int edges) {
    var run = CompletableFuture.supplyAsync(() -> graph.request(Command.cluster("patient")));
    await().atMost(LiveGraph.TIMEOUT).until(() -> coordinator.phase() != Phase.IDLE);
    await().during(LIMIT.plusSeconds(2)).atMost(LIMIT.multipliedBy(3)).until(() -> !run.isDone());
    pace = Pace.FULL;

    Summary summary = run.join();
    assertThat(summary.error()).isNull();
    assertThat(summary.edges()).isEqualTo(edges);
  }

  private Instance fillGraph() {
    KafkaSettings kafka =
        KafkaSettings.of(
            Map.of(
                "bootstrap.servers", TestBroker.shared().bootstrapServers(),
                "restore.consumer.interceptor.classes", RestoreThrottle.class.getName(),
                "restore.consumer.max.poll.records", "1"));
    graph =
        new LiveGraph(
            kafka,
            TestBroker.shared().newGraph(),
            directory,
            config -> config.partitions(2).edges(EdgeSemantics.SET));
    TopicEdits.createAsReleased(graph); // Its record for each edge makes a restore long.
    Instance first = launch("a");
    first.awaitReady(LiveGraph.TIMEOUT);
    graph.send(IntStream.range(0, EDGES).mapToObj(n -> EdgeChange.add("u" + n, "v" + n)).toList());
    // On a busy machine even the first run can exceed so short a limit.
    await().atMost(LiveGraph.TIMEOUT).untilAsserted(() -> graph.run(Method.PIVOT));
    return first;
  }

  private Instance launch(String folder) {
    Instance instance = Instance.start(graph.config(folder).build(), LIMIT);
    instances.add(instance);
    return instance;
  }

  private static void awaitRestoring(Instance instance) {
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> Probe.get(instance, "/health/ready").body().contains("records left"));
  }
}
