package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RunRequester;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.InternalNames;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.HostInfo;

/** A real broker in a temporary directory, and what the benchmarks do with it. */
final class Testbed implements AutoCloseable {
  static final int PARTITIONS = 4;
  static final int THREADS = 2;
  static final Duration TIMEOUT = Duration.ofHours(1);

  /** The delay lets both threads join before any work is given out. */
  private static final Map<String, String> BROKER =
      Map.of("group.initial.rebalance.delay.ms", "1000", "log.segment.delete.delay.ms", "0");

  private final Path directory = Files.createTempDirectory("pivotstream-benchmark");
  private final EmbeddedBroker broker =
      EmbeddedBroker.start(directory.resolve("broker"), 0, BROKER);
  private final Admin admin = broker.kafka().connect();
  private int names;

  Testbed() throws IOException {}

  KafkaSettings kafka() {
    return broker.kafka();
  }

  /** A new edges topic that holds these changes, sent as {@code pivotstream send} would. */
  String topicOf(Stream<EdgeChange> changes) {
    String topic = "input-" + ++names;
    new TopicCreator(admin, 1).ensure(topic, PARTITIONS, Map.of());
    send(topic, changes);
    return topic;
  }

  /**
   * A new edges topic that holds a record for each item, sent with the settings of {@code send}.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A benchmark waits until it has read them all.
  <T> String topicOf(Stream<T> items, Function<T, byte[]> key, Function<T, byte[]> value) {
    String topic = topicOf(Stream.empty());
    Map<String, Object> config = kafka().producer();
    config.putAll(Map.of("batch.size", 128 << 10, "linger.ms", 20, "compression.type", "lz4"));
    try (var producer = new KafkaProducer<byte[], byte[]>(config)) {
      items.forEach(
          item -> producer.send(new ProducerRecord<>(topic, key.apply(item), value.apply(item))));
    }
    return topic;
  }

  boolean holdsRecords(String topic) {
    return endOffsets(topic).values().stream().anyMatch(end -> end > 0);
  }

  void send(String topic, Stream<EdgeChange> changes) {
    try (EdgeSender sender = new EdgeSender(kafka(), topics("sender", topic))) {
      changes.forEach(sender::send);
    }
  }

  /** The default settings, for a new graph that reads this topic. */
  ServiceConfig.Builder newGraph(String edgesTopic) {
    String graph = "graph-" + ++names;
    return ServiceConfig.builder(kafka(), graph, directory.resolve(graph))
        .topics(topics(graph, edgesTopic))
        .seed((long) names)
        .threads(THREADS)
        .http(new HostInfo("127.0.0.1", 0));
  }

  /** Asks for a run, which must succeed. */
  Summary run(ServiceConfig graph, Command command) {
    Summary summary = new RunRequester(kafka(), graph.topics()).request(command, TIMEOUT);
    if (summary.status() != Summary.Status.SUCCEEDED) {
      throw new IllegalStateException("The run failed: " + summary.error());
    }
    return summary;
  }

  /** Returns the first summary that covers all that the edges topic holds now. */
  Summary awaitLabelled(ServiceConfig graph) {
    var ends = endOffsets(graph.topics().edges());
    try (var consumer = new KafkaConsumer<byte[], byte[]>(kafka().consumer())) {
      consumer.assign(TopicReader.partitions(consumer, graph.topics().runs()));
      for (long start = System.nanoTime(); secondsSince(start) < TIMEOUT.toSeconds(); ) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
          Summary summary = Json.read(record.value(), Summary.class);
          Map<Integer, Long> covered = summary.offsets();
          if (covered == null) {
            throw new IllegalStateException("The run failed: " + summary.error());
          }
          if (ends.entrySet().stream()
              .allMatch(
                  end -> covered.getOrDefault(end.getKey().partition(), 0L) >= end.getValue())) {
            return summary;
          }
        }
      }
    }
    throw new IllegalStateException("The benchmark is stuck.");
  }

  /** The size of these topics' logs, with whatever the broker has not compacted yet. */
  long bytesIn(List<String> topics) {
    List<Integer> brokers = await(admin.describeCluster().nodes()).stream().map(Node::id).toList();
    return await(admin.describeLogDirs(brokers).allDescriptions()).values().stream()
        .flatMap(directories -> directories.values().stream())
        .flatMap(one -> one.replicaInfos().entrySet().stream())
        .filter(replica -> topics.contains(replica.getKey().topic()))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }

  /** The sum of an instance's series whose lines start like this. */
  static double metric(URI instance, String start) throws IOException {
    try (InputStream in =
        instance.resolve("/metrics").toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(start))
          .map(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .reduce(Double::sum)
          .orElseThrow();
    }
  }

  /** The graph's own topics whose names end like this. */
  List<String> topicsOf(ServiceConfig graph, String suffix) {
    return await(admin.listTopics().names()).stream()
        .filter(name -> name.startsWith(graph.graph() + ".") && name.endsWith(suffix))
        .toList();
  }

  /** Returns once the graph's application has committed all that this topic holds now. */
  void awaitCommitted(ServiceConfig graph, String topic) throws InterruptedException {
    var ends = endOffsets(topic);
    String group = InternalNames.of(graph.graph()).applicationId();
    until(
        () -> {
          var done = await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
          return ends.entrySet().stream()
              .allMatch(
                  end -> {
                    var committed = done.get(end.getKey());
                    return (committed == null ? 0 : committed.offset()) >= end.getValue();
                  });
        });
  }

  /** Frees the disk, and keeps the broker from compacting one repeat during the next. */
  void discard(ServiceConfig graph) {
    await(admin.deleteTopics(topicsOf(graph, "")).all());
    delete(graph.dataDir());
    System.gc();
  }

  static void until(BooleanSupplier condition) throws InterruptedException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (secondsSince(start) > TIMEOUT.toSeconds()) {
        throw new IllegalStateException("The benchmark is stuck.");
      }
      Thread.sleep(25);
    }
  }

  static boolean answers(URI query) {
    try {
      HttpURLConnection connection =
          (HttpURLConnection) query.toURL().openConnection(Proxy.NO_PROXY);
      try {
        return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
      } finally {
        connection.disconnect();
      }
    } catch (IOException notListening) {
      return false;
    }
  }

  static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  static <T> T await(Future<T> call) {
    return KafkaFailures.await("ask the broker", call);
  }

  @Override
  public void close() {
    admin.close();
    broker.close();
    delete(directory);
  }

  private Map<TopicPartition, Long> endOffsets(String topic) {
    return TopicOffsets.of(admin, GraphAdmin.describe(admin, topic), OffsetSpec.latest());
  }

  private static Topics topics(String graph, String edges) {
    Topics usual = Topics.of(graph);
    return new Topics(
        edges, usual.control(), usual.labels(), usual.events(), usual.runs(), usual.rejects());
  }

  private static void delete(Path path) {
    try {
      Utils.delete(path.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
