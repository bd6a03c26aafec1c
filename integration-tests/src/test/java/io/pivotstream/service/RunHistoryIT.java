package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.Probe;
import io.pivotstream.testing.TestBroker;
import io.pivotstream.testing.TopicEdits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Long histories, and summaries from a clock that was wrong. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing a producer waits for its records.
@Tag("slow")
class RunHistoryIT {
  private static final int RUNS = 20_000;
  private static final AtomicInteger SUMMARIES_READ = new AtomicInteger();

  /** Counts what the graph's consumers take from a runs topic. */
  public static final class SummaryCounter implements ConsumerInterceptor<byte[], byte[]> {
    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
      records.partitions().stream()
          .filter(partition -> partition.topic().endsWith(".runs"))
          .forEach(partition -> SUMMARIES_READ.addAndGet(records.records(partition).size()));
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

  private LiveGraph graph;
  private Instance instance;

  @BeforeEach
  void startGraph() {
    KafkaSettings kafka =
        KafkaSettings.of(
            Map.of(
                "bootstrap.servers", TestBroker.shared().bootstrapServers(),
                "consumer.interceptor.classes", SummaryCounter.class.getName()));
    graph =
        new LiveGraph(
            kafka, TestBroker.shared().newGraph(), directory, config -> config.partitions(1));
    instance = graph.start("a");
  }

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @Test
  void neitherARestartNorALookUpReadsTheWholeHistory() throws Exception {
    write(Instant.now(), IntStream.range(0, RUNS).mapToObj(n -> "old-" + n).toList());
    // Unlike the list, a look-up waits for the instance to have read the summary.
    Probe.get(instance, "/v1/runs/" + graph.run(Method.PIVOT).id());
    String latest = Probe.get(instance, "/v1/runs?limit=1000").body();
    instance.close();

    SUMMARIES_READ.set(0);
    instance = graph.start("a");
    assertThat(Probe.get(instance, "/v1/runs/old-7").body()).contains("\"id\":\"old-7\"");
    assertThat(Probe.get(instance, "/v1/runs/old-" + RUNS).statusCode()).isEqualTo(404);
    assertThat(Probe.get(instance, "/v1/runs?limit=1000").body()).isEqualTo(latest);
    assertThat(SUMMARIES_READ).hasValueLessThan(RUNS / 10);
    assertDoesNotRunAgain("old-8");

    instance.close();
    Path index = directory.resolve(graph.name()).resolve("a/index").resolve(graph.topics().runs());
    Files.writeString(index.resolve("CURRENT"), "damaged");
    instance = graph.start("a");
    assertThat(Probe.get(instance, "/v1/runs/old-7").body()).contains("\"id\":\"old-7\"");
    assertDoesNotRunAgain("old-9");
  }

  @Test
  void aSummaryThatRetentionHasDeletedIsForgotten() {
    TopicPartition runs = new TopicPartition(graph.topics().runs(), 0);
    new TopicEdits(graph).set(runs.topic(), "cleanup.policy", "compact,delete");
    write(Instant.now(), List.of("expired", "kept"));
    await().until(() -> Probe.get(instance, "/v1/runs/expired").statusCode() == 200);

    var oldest = Map.of(runs, RecordsToDelete.beforeOffset(1));
    await().ignoreExceptions().untilAsserted(() -> graph.admin().deleteRecords(oldest).all().get());
    await().until(() -> Probe.get(instance, "/v1/runs/expired").statusCode() == 404);
    assertThat(Probe.get(instance, "/v1/runs/kept").statusCode()).isEqualTo(200);
    assertThat(Probe.post(instance, "/v1/runs?wait=true", "{\"id\":\"expired\"}").body())
        .contains("succeeded", "refined");
  }

  @Test
  void aSummaryFromTheFutureStopsNeitherTheScheduleNorTheMetrics() {
    instance.close();
    write(Instant.now().plus(Duration.ofDays(365)), List.of("ahead"));

    instance = graph.start("a");
    await().until(() -> Probe.get(instance, "/v1/runs/ahead").statusCode() == 200);
    assertThat(Probe.metric(instance, "pivotstream_last_success_age_seconds")).isNotNegative();
    assertThat(Probe.metric(instance, "pivotstream_runs_total")).isZero();
    instance.close();

    instance = graph.start(graph.config("a").every(Duration.ofHours(1)));
    await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> Probe.get(instance, "/v1/runs").body().contains("every-"));
    assertThat(Probe.metric(instance, "pivotstream_runs_total")).isOne();
  }

  @Test
  void aRunsEventsAreFoundBehindRecordsWithALaterDate() {
    Instant ahead = Instant.now().plus(Duration.ofMinutes(30));
    write(ahead, List.of("ahead"));
    String event =
        "{\"run\":\"ahead\",\"type\":\"created\",\"cluster\":\"c9\",\"from\":[],\"size\":2}";
    try (var producer = graph.producer(Map.of())) {
      producer.send(record(graph.topics().events(), ahead, "c9", event));
    }
    graph.send(List.of(EdgeChange.add("a", "b")));
    graph.request(Command.cluster("behind"));

    assertThat(Probe.get(instance, "/v1/runs/behind/events").body())
        .contains("\"created\":{\"total\":1");
  }

  private void assertDoesNotRunAgain(String id) {
    byte[] command = Json.write(Command.cluster(id));
    try (var producer = graph.producer(Map.of())) {
      producer.send(new ProducerRecord<>(graph.topics().control(), command));
    }
    graph.run(Method.PIVOT);
    assertThat(graph.records(graph.topics().runs()))
        .filteredOn(record -> new String(record.key(), UTF_8).equals(id))
        .hasSize(1);
  }

  /** Kafka takes no record timestamp that is over an hour ahead. */
  private void write(Instant finishedAt, List<String> ids) {
    Instant limit = Instant.now().plus(Duration.ofMinutes(30));
    Instant timestamp = finishedAt.isAfter(limit) ? limit : finishedAt;
    try (var producer = graph.producer(Map.of())) {
      for (String id : ids) {
        String summary =
            """
            {"id":"%s","status":"succeeded","method":"pivot","finishedAt":"%s",
             "millis":{"wait":0,"gather":0,"solve":0,"publish":0,"total":0}}"""
                .formatted(id, finishedAt);
        producer.send(record(graph.topics().runs(), timestamp, id, summary));
      }
    }
  }

  private static ProducerRecord<byte[], byte[]> record(
      String topic, Instant timestamp, String key, String value) {
    return new ProducerRecord<>(
        topic, 0, timestamp.toEpochMilli(), key.getBytes(UTF_8), value.getBytes(UTF_8));
  }
}
