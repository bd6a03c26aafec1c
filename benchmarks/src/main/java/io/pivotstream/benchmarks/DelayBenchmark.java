package io.pivotstream.benchmarks;

import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.Instance;
import io.pivotstream.service.Pivotstream;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.InternalNames;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Repartitioned;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How long after a producer's send a {@code read_committed} consumer has the label. */
@Command(name = "delay", description = "Time from a change to its label under --continuous.")
final class DelayBenchmark implements Callable<Integer> {
  private static final Duration WARM_UP = Duration.ofSeconds(15);

  /** A tenth of Streams' default under exactly-once, which would be most of the floor. */
  private static final int FLOOR_COMMIT_MILLIS = 10;

  @Mixin Report report = new Report();

  @Option(
      names = "--vertices",
      split = ",",
      description = "Graph sizes, with ten edges a vertex. Default: 10000,1000000.")
  List<Integer> sizes = List.of(10_000, 1_000_000);

  @Option(names = "--rates", split = ",", description = "Changes a second. Default: 10,1000,5000.")
  List<Integer> rates = List.of(10, 1_000, 5_000);

  @Option(names = "--seconds", description = "For each figure. Default: ${DEFAULT-VALUE}.")
  int seconds = 30;

  @Override
  public Integer call() throws Exception {
    try (Testbed testbed = new Testbed()) {
      measureFloor(testbed);
      for (int vertices : sizes) {
        measure(testbed, PlantedGraph.ofSize(vertices).edges());
      }
    }
    report.note(
        "Delays are in milliseconds, over %d s. Bytes are what the broker's logs grew by:"
            .formatted(seconds));
    report.note(
        "the labels, events, runs and memory for each update, and the rest for each change.");
    report.print("Edges, changes a second");
    return 0;
  }

  private void measure(Testbed testbed, EdgeList edges) throws Exception {
    String topic = testbed.topicOf(ChangeStreams.of(Operation.ADD, edges));
    ServiceConfig graph = testbed.newGraph(topic).continuous(true).build();
    try (Instance instance = Instance.start(graph)) {
      instance.awaitReady(Testbed.TIMEOUT);
      testbed.awaitLabelled(graph);
      try (Churn churn = new Churn(testbed, edges, topic, graph.topics().labels())) {
        churn.run(1_000, WARM_UP);
        Topics topics = graph.topics();
        List<String> results =
            List.of(
                topics.labels(),
                topics.events(),
                topics.runs(),
                InternalNames.of(graph.graph()).memory());
        List<String> stores =
            testbed.topicsOf(graph, "").stream().filter(one -> !results.contains(one)).toList();
        for (int rate : rates) {
          String row = "%,d, %,d".formatted(edges.size(), rate);
          double updates = -Testbed.metric(instance.address(), "pivotstream_updates_total");
          long resultBytes = -testbed.bytesIn(results);
          long storeBytes = -testbed.bytesIn(stores);
          add(row, churn.run(rate, Duration.ofSeconds(seconds)));
          updates += Testbed.metric(instance.address(), "pivotstream_updates_total");
          report.add(row, "updates a second", updates / seconds);
          report.add(
              row, "bytes an update", (double) (resultBytes + testbed.bytesIn(results)) / updates);
          report.add(
              row,
              "bytes a change",
              (double) (storeBytes + testbed.bytesIn(stores)) / rate / seconds);
        }
      }
    } finally {
      testbed.discard(graph);
    }
  }

  /** An exactly-once Streams application that passes each record through one repartition. */
  private void measureFloor(Testbed testbed) throws Exception {
    String topic = testbed.topicOf(Stream.empty());
    String output = testbed.topicOf(Stream.empty());
    ServiceConfig graph = testbed.newGraph(topic).build();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(topic, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .repartition(Repartitioned.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .to(output);
    try (Pivotstream settings = Pivotstream.open(graph)) {
      Properties properties = settings.streamsProperties();
      properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, FLOOR_COMMIT_MILLIS);
      properties.put(StreamsConfig.POLL_MS_CONFIG, FLOOR_COMMIT_MILLIS);
      try (KafkaStreams streams = new KafkaStreams(builder.build(), properties);
          Churn churn = new Churn(testbed, PlantedGraph.ofSize(10_000).edges(), topic, output)) {
        streams.start();
        churn.run(1_000, WARM_UP);
        for (int rate : rates) {
          add("floor, %,d".formatted(rate), churn.run(rate, Duration.ofSeconds(seconds)));
        }
      }
    } finally {
      testbed.discard(graph);
    }
  }

  private void add(String row, double[] delays) {
    System.err.printf("%s: median %.0f ms%n", row, 1e3 * Churn.percentile(delays, 50));
    report.add(row, "median", 1e3 * Churn.percentile(delays, 50));
    report.add(row, "99th percentile", 1e3 * Churn.percentile(delays, 99));
  }
}
