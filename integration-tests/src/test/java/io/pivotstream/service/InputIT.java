package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.input.InputFormat;
import io.pivotstream.run.Phase;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Reject;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What real producers send: bad records, repeats, change data capture and transactions. */
@Tag("slow")
class InputIT {
  private static final Ranking RANKING = new Ranking(3, new Budget(6), 1);
  private static final List<EdgeChange> STREAM = Changes.random(1, 500, 12_000, 0.4);
  private static final String EDGE = "{\"u\":\"x\",\"v\":\"y\"";

  @TempDir Path directory;

  @Test
  void badRecordsAreRejectedOnceEachAndChangeNoLabel() throws Exception {
    try (LiveGraph graph = graph(config -> config)) {
      String edges = graph.topics().edges();
      NewTopic roomy =
          new NewTopic(edges, 3, (short) 1).configs(Map.of("max.message.bytes", "4000000"));
      graph.admin().createTopics(List.of(roomy)).all().get();
      graph.start("a");

      Map<Future<RecordMetadata>, byte[]> sent = new HashMap<>();
      try (var producer = graph.producer(Map.of("max.request.size", 4_000_000))) {
        for (int index = 0; index < STREAM.size(); index++) {
          ProducerRecord<byte[], byte[]> good = record(graph, STREAM.get(index));
          if (index == 0) {
            good.headers().add("too large to copy onto a batch", new byte[2 << 20]);
          }
          producer.send(good);
          if (index < 10_000) {
            ProducerRecord<byte[], byte[]> bad = badRecord(edges, index);
            sent.put(producer.send(bad), bad.value());
          }
        }
        for (String command : List.of("{\"command\":\"explode\"}", "cluster")) {
          var bad = new ProducerRecord<byte[], byte[]>(graph.topics().control(), utf8(command));
          sent.put(producer.send(bad), bad.value());
        }
        var untimed = untimed(graph.topics().control(), "{\"command\":\"cluster\"}");
        sent.put(producer.send(untimed), untimed.value());
      }

      assertThat(graph.run(Method.PIVOT).anomalies().rejectedRecords()).isEqualTo(10_000);
      assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(STREAM, RANKING));
      assertThat(graph.records(graph.topics().runs())).hasSize(1);
      Map<String, Reject> rejects = new HashMap<>();
      for (Reject reject : awaitRejects(graph, sent.size())) {
        String place = reject.topic() + "-" + reject.partition() + "@" + reject.offset();
        assertThat(rejects.put(place, reject)).isNull();
      }
      for (var bad : sent.entrySet()) {
        assertQuotes(rejects.get(bad.getKey().get().toString()), bad.getValue());
      }
      assertThat(rejects.values())
          .filteredOn(reject -> reject.reason().contains("timestamp"))
          .hasSize(1_001);
    }
  }

  @Test
  void aSetIgnoresASourceThatReplaysItself() {
    Random random = new Random(4);
    List<EdgeChange> stuttering = new ArrayList<>();
    for (int end = 1_000; end <= STREAM.size(); end += 1_000) {
      stuttering.addAll(STREAM.subList(end - 1_000, end));
      stuttering.addAll(STREAM.subList(random.nextInt(end), end));
    }
    try (LiveGraph graph = graph(config -> config.edges(EdgeSemantics.SET))) {
      Instance first = graph.start("a");
      graph.send(stuttering.subList(0, stuttering.size() / 2));
      graph.run(Method.PIVOT);
      first.close();
      graph.start("b");
      graph.send(stuttering.subList(stuttering.size() / 2, stuttering.size()));

      Summary summary = graph.run(Method.PIVOT);

      assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(STREAM, RANKING));
      assertThat(summary.edges()).isEqualTo(Changes.edges(STREAM).size());
      assertThat(summary.anomalies().examples()).isEmpty();
    }
  }

  @Test
  void debeziumEventsKeepTheGraphEqualToTheTable() {
    String events =
        """
        {"op":"r","before":null,"after":{"id":1,"left":"ann","right":"anne"}}
        {"op":"r","before":null,"after":{"id":1,"left":"ann","right":"anne"}}
        {"schema":{},"payload":{"op":"c","after":{"id":2,"left":7,"right":8}}}
        {"op":"c","after":{"id":3,"left":"bo","right":"bob"}}
        {"op":"u","before":{"id":3,"left":"bo","right":"bob"},"after":{"left":"bo","right":"beau"}}
        {"op":"c","after":{"id":4,"left":"cy","right":"si"}}
        {"op":"d","before":{"id":4,"left":"cy","right":"si"},"after":null}
        tombstone
        {"op":"d","before":{"id":2,"left":null,"right":null},"after":null}
        {"op":"t"}
        """;
    try (LiveGraph graph =
        graph(
            config ->
                config
                    .edges(EdgeSemantics.SET)
                    .input(InputFormat.DEBEZIUM)
                    .columns(List.of("left", "right")))) {
      graph.start("a");
      try (var producer = graph.producer(Map.of())) {
        for (String event : events.lines().toList()) {
          byte[] value = event.equals("tombstone") ? null : utf8(event);
          producer.send(new ProducerRecord<>(graph.topics().edges(), 0, utf8("key"), value));
        }
      }

      assertThat(graph.run(Method.PIVOT).anomalies().repeatedEdges()).isZero();

      assertThat(graph.clusters())
          .containsExactlyInAnyOrder(Set.of("ann", "anne"), Set.of("7", "8"), Set.of("bo", "beau"));
      assertThat(awaitRejects(graph, 2))
          .extracting(Reject::reason)
          .satisfiesExactly(
              delete -> assertThat(delete).contains("REPLICA IDENTITY FULL"),
              truncate -> assertThat(truncate).contains("truncate", "DELETE"));
    }
  }

  @Test
  void onlyCommittedTransactionsCountAndAnOpenOneIsWaitedFor() throws Exception {
    try (LiveGraph graph = graph(config -> config.partitions(1))) {
      Instance instance = graph.start("a");
      try (var upstream = graph.producer(Map.of("transactional.id", graph.name() + "-upstream"))) {
        upstream.initTransactions();
        open(upstream, graph, "aborted", "first").abortTransaction();
        assertThat(graph.run(Method.PIVOT).vertices()).isZero();

        open(upstream, graph, "a", "b").commitTransaction();
        open(upstream, graph, "aborted", "last").abortTransaction();
        await().until(() -> graph.endOffsets(graph.topics().edges()).containsValue(6L));
        assertThat(graph.run(Method.PIVOT).offsets()).isEqualTo(Map.of(0, 6L));
        assertThat(graph.labels()).containsOnlyKeys("a", "b");

        open(upstream, graph, "open", "long");
        graph.send(List.of(EdgeChange.add("behind", "it")));
        var run = CompletableFuture.supplyAsync(() -> graph.run(Method.PIVOT));
        await()
            .atMost(LiveGraph.TIMEOUT)
            .during(Duration.ofSeconds(1))
            .until(() -> instance.phase() == Phase.WAIT);
        upstream.abortTransaction();
        run.get();
        assertThat(graph.labels()).containsOnlyKeys("a", "b", "behind", "it");
      }
    }
  }

  @Test
  void miscountsAreReportedAndHarmNoOtherVertex() {
    try (LiveGraph graph = graph(config -> config)) {
      graph.start("a");
      graph.send(STREAM);
      graph.send(
          List.of(
              EdgeChange.add("ann", "anne"),
              EdgeChange.add("anne", "ann"),
              EdgeChange.remove("bo", "bob"),
              EdgeChange.add("cy", "cy")));

      Summary.Anomalies anomalies = graph.run(Method.PIVOT).anomalies();

      assertThat(anomalies.repeatedEdges()).isEqualTo(1);
      assertThat(anomalies.negativeEdges()).isEqualTo(1);
      assertThat(anomalies.selfLoops()).isEqualTo(1);
      assertThat(anomalies.examples())
          .satisfiesExactly(
              repeat -> assertThat(repeat).contains("\"ann\"", "\"anne\"", "2 times"),
              removal -> assertThat(removal).contains("\"bo\"", "\"bob\"", "removed once more"));
      Set<Set<String>> expected = SequentialPivot.cluster(STREAM, RANKING);
      expected.add(Set.of("ann", "anne"));
      assertThat(graph.clusters()).isEqualTo(expected);

      graph.send(List.of(EdgeChange.remove("ann", "anne"), EdgeChange.add("bo", "bob")));
      assertThat(graph.run(Method.PIVOT).anomalies().examples()).isEmpty();
    }
  }

  private LiveGraph graph(UnaryOperator<ServiceConfig.Builder> more) {
    return new LiveGraph(
        directory, config -> more.apply(config.seed(RANKING.seed()).budget(RANKING.budget())));
  }

  private static ProducerRecord<byte[], byte[]> badRecord(String topic, int index) {
    if (index == 0) {
      byte[] huge = utf8(EDGE + ",\"note\":\"" + "x".repeat(1 << 20) + "\"}");
      return new ProducerRecord<>(topic, new byte[1 << 20], huge);
    }
    if (index % 10 == 9) {
      return untimed(topic, EDGE + "}");
    }
    byte[] value =
        switch (index % 10) {
          case 0 -> null;
          case 1 -> utf8(EDGE);
          case 2 -> new byte[] {'{', '"', 'u', '"', ':', '"', (byte) 0xC3, '"', '}'};
          case 3 -> utf8("{\"u\":1.5,\"v\":true}");
          case 4 -> utf8(EDGE + ",\"op\":\"upsert\"}");
          case 5 -> utf8("{\"u\":\"x\"}");
          case 6 -> utf8("{\"u\":\"x\",\"v\":\"" + "y".repeat(1_025) + "\"}");
          case 7 -> utf8(EDGE + ",\"deep\":" + "[".repeat(65) + "]".repeat(65) + "}");
          default -> new byte[0];
        };
    return new ProducerRecord<>(topic, utf8("bad " + index), value);
  }

  /** Brokers take a record with no timestamp, though this client's constructor would not. */
  private static ProducerRecord<byte[], byte[]> untimed(String topic, String value) {
    return new ProducerRecord<>(topic, utf8(value)) {
      @Override
      public Long timestamp() {
        return -1L;
      }
    };
  }

  private static void assertQuotes(Reject reject, byte[] value) {
    assertThat(reject.reason()).isNotBlank();
    if (value == null) {
      assertThat(reject.value()).isNull();
    } else {
      int kept = Math.min(value.length, 65_536);
      assertThat(Base64.getDecoder().decode(reject.value())).isEqualTo(Arrays.copyOf(value, kept));
      assertThat(reject.truncated()).isEqualTo(kept < value.length);
    }
  }

  private static List<Reject> awaitRejects(LiveGraph graph, int count) {
    return await()
        .atMost(LiveGraph.TIMEOUT)
        .until(() -> graph.records(graph.topics().rejects()), records -> records.size() >= count)
        .stream()
        .map(record -> Json.read(record.value(), Reject.class))
        .toList();
  }

  /** Leaves a transaction open, with one edge of it on the broker. */
  private static KafkaProducer<byte[], byte[]> open(
      KafkaProducer<byte[], byte[]> upstream, LiveGraph graph, String u, String v) {
    upstream.beginTransaction();
    upstream.send(record(graph, EdgeChange.add(u, v)));
    upstream.flush();
    return upstream;
  }

  private static ProducerRecord<byte[], byte[]> record(LiveGraph graph, EdgeChange change) {
    return new ProducerRecord<>(graph.topics().edges(), EdgeSender.key(change), Json.write(change));
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }
}
