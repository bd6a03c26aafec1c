package io.pivotstream.testing;

import static org.awaitility.Awaitility.await;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.LabelReader;
import io.pivotstream.client.RunRequester;
import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.client.internals.TopicOffsets;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.InternalNames;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.state.HostInfo;

/** A new graph on a real broker, with instances in this JVM, driven as its users would drive it. */
public final class LiveGraph implements AutoCloseable {
  public static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final KafkaSettings kafka;
  private final String name;
  private final Path directory;
  private final UnaryOperator<ServiceConfig.Builder> settings;
  private final List<Instance> instances = new CopyOnWriteArrayList<>();
  private Admin admin;

  /** On the shared broker. {@code settings} applies to every instance. */
  public LiveGraph(Path directory, UnaryOperator<ServiceConfig.Builder> settings) {
    this(TestBroker.shared().kafka(), TestBroker.shared().newGraph(), directory, settings);
  }

  public LiveGraph(
      KafkaSettings kafka,
      String name,
      Path directory,
      UnaryOperator<ServiceConfig.Builder> settings) {
    this.kafka = kafka;
    this.name = name;
    this.directory = directory;
    this.settings = settings;
  }

  public KafkaSettings kafka() {
    return kafka;
  }

  public String name() {
    return name;
  }

  public Topics topics() {
    return Topics.of(name);
  }

  public InternalNames names() {
    return InternalNames.of(name);
  }

  /** The Streams application's consumer group. */
  public String group() {
    return names().applicationId();
  }

  /** A client that is closed with this graph. */
  public synchronized Admin admin() {
    if (admin == null) {
      admin = kafka.connect();
    }
    return admin;
  }

  /** The settings of the instance that keeps its state in this folder. The seed is 1 unless set. */
  public ServiceConfig.Builder config(String folder) {
    return settings.apply(
        ServiceConfig.builder(kafka, name, directory.resolve(name).resolve(folder))
            .seed(1L)
            .threads(1)
            .http(new HostInfo("127.0.0.1", 0)));
  }

  /** Starts an instance and waits until it is ready. It is closed with this graph. */
  public Instance start(String folder) {
    return start(config(folder));
  }

  public Instance start(ServiceConfig.Builder config) {
    Instance instance = launch(config);
    instance.awaitReady(TIMEOUT);
    return instance;
  }

  /** Starts an instance and does not wait. */
  public Instance launch(ServiceConfig.Builder config) {
    Instance instance = Instance.start(config.build());
    instances.add(instance);
    return instance;
  }

  public void send(List<EdgeChange> changes) {
    try (EdgeSender sender = new EdgeSender(kafka, topics())) {
      changes.forEach(sender::send);
    }
  }

  /** For records that {@link #send} cannot make. The caller closes it. */
  public KafkaProducer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> config = kafka.producer();
    config.putAll(more);
    return new KafkaProducer<>(config);
  }

  /** The summary, whether the run succeeded or failed. */
  public Summary request(Command command) {
    return new RunRequester(kafka, topics()).request(command, TIMEOUT);
  }

  /** A run that must succeed. */
  public Summary run(Method method) {
    Summary summary = request(new Command(null, method, null, false));
    if (summary.status() != Summary.Status.SUCCEEDED) {
      throw new AssertionError("The run failed: " + summary.error());
    }
    return summary;
  }

  /** Waits until an update covers all that the edges topic holds, which must end with a record. */
  public Summary awaitUpdate() {
    Map<TopicPartition, Long> ends = endOffsets(topics().edges());
    return await()
        .atMost(TIMEOUT)
        .until(
            () -> {
              List<ConsumerRecord<byte[], byte[]>> runs = new ArrayList<>();
              TopicReader.readLast(kafka, topics().runs(), 100, runs::add);
              return runs.isEmpty()
                  ? null
                  : Json.read(runs.get(runs.size() - 1).value(), Summary.class);
            },
            last ->
                last != null
                    && last.offsets() != null
                    && ends.entrySet().stream()
                        .allMatch(
                            end -> last.offsets().get(end.getKey().partition()) >= end.getValue()));
  }

  public Map<String, String> labels() {
    return LabelReader.read(kafka, topics());
  }

  public Set<Set<String>> clusters() {
    return Changes.clusters(labels());
  }

  /** Every committed record of a topic. */
  public List<ConsumerRecord<byte[], byte[]>> records(String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    TopicReader.readToEnd(kafka, topic, records::add);
    return records;
  }

  /** How many records a topic holds, committed or not. */
  public long countWithAborted(String topic) {
    Map<String, Object> config = kafka.consumer();
    config.put("isolation.level", "read_uncommitted");
    Map<TopicPartition, Long> ends = endOffsets(topic);
    long count = 0;
    try (var consumer = new KafkaConsumer<byte[], byte[]>(config)) {
      consumer.assign(ends.keySet());
      while (ends.keySet().stream().anyMatch(one -> consumer.position(one) < ends.get(one))) {
        count += consumer.poll(Duration.ofMillis(100)).count();
      }
    }
    return count;
  }

  /** The high watermarks. */
  public Map<TopicPartition, Long> endOffsets(String topic) {
    return TopicOffsets.of(admin(), GraphAdmin.describe(admin(), topic), OffsetSpec.latest());
  }

  /** The offsets that the graph's instances have committed. */
  public Map<TopicPartition, OffsetAndMetadata> committedOffsets() {
    var offsets = admin().listConsumerGroupOffsets(group()).partitionsToOffsetAndMetadata();
    return KafkaFailures.await("read offsets", offsets);
  }

  public ConsumerGroupDescription describeGroup() {
    var described = admin().describeConsumerGroups(List.of(group())).all();
    return KafkaFailures.await("describe the group", described).get(group());
  }

  /** How many members of the group own a partition of the topic. */
  public long membersReading(String topic) {
    return describeGroup().members().stream()
        .map(member -> member.assignment().topicPartitions())
        .filter(owned -> owned.stream().anyMatch(partition -> partition.topic().equals(topic)))
        .count();
  }

  /** The changes in the edges topic that lie below a run's offsets. */
  public List<EdgeChange> changesCoveredBy(Summary summary) {
    return records(topics().edges()).stream()
        .filter(record -> record.offset() < summary.offsets().get(record.partition()))
        .map(record -> Json.read(record.value(), EdgeChange.class))
        .toList();
  }

  @Override
  public void close() {
    instances.forEach(Instance::close);
    instances.clear();
    if (admin != null) {
      admin.close(Duration.ZERO);
      admin = null;
    }
  }
}
