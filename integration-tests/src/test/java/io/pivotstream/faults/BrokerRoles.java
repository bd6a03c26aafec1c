package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/** Which broker does what for one graph, as the cluster itself tells it. */
final class BrokerRoles {
  private final LiveGraph graph;
  private final Admin admin;
  private final int replicas;

  BrokerRoles(LiveGraph graph, Cluster cluster) {
    this.graph = graph;
    this.admin = graph.admin();
    this.replicas = Math.min(3, cluster.size());
  }

  /** The graph's topics, in the order of their names. */
  List<String> topics() {
    return topics(topic -> topic.startsWith(graph.name() + "."));
  }

  List<String> changelogs() {
    return topics().stream().filter(topic -> topic.endsWith("-changelog")).toList();
  }

  /** Fails unless every topic has all the replicas, and a write needs most of them. */
  void checkReplication() {
    partitions(topicsInUse())
        .forEach((name, info) -> assertThat(info.replicas()).as("%s", name).hasSize(replicas));
    List<ConfigResource> topics =
        topicsInUse().stream()
            .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
            .toList();
    KafkaFailures.await("describe the topics", admin.describeConfigs(topics).all())
        .forEach(
            (topic, config) ->
                assertThat(config.get(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG).value())
                    .as("min.insync.replicas of %s", topic.name())
                    .isEqualTo(Integer.toString(replicas / 2 + 1)));
  }

  /**
   * Whether every replica is in sync and the preferred ones lead, which it asks for if they do not.
   * Otherwise the roles would gather on the broker that has lived longest.
   */
  boolean rebalance() {
    Map<TopicPartition, TopicPartitionInfo> partitions = partitions(topicsInUse());
    if (partitions.values().stream().anyMatch(info -> info.isr().size() < replicas)) {
      return false;
    }
    partitions.values().removeIf(info -> info.replicas().get(0).equals(info.leader()));
    if (!partitions.isEmpty()) {
      var election = admin.electLeaders(ElectionType.PREFERRED, partitions.keySet());
      KafkaFailures.await("elect leaders", election.partitions());
    }
    return partitions.isEmpty();
  }

  /** The id of the broker that a fault is to kill. A stream thread is one of {@code instance}. */
  int victimOf(Fault fault, Node instance, Random random) throws IOException {
    return switch (fault) {
      case KILL_BROKER_LEADING_EDGES -> leader(graph.topics().edges(), random);
      case KILL_BROKER_LEADING_LABELS -> leader(graph.topics().labels(), random);
      case KILL_BROKER_LEADING_REPARTITION -> leader(graph.names().halfEdges(), random);
      case KILL_BROKER_LEADING_CHANGELOG -> leader(any(changelogs(), random), random);
      case KILL_BROKER_COORDINATING_RUN_TRANSACTION -> coordinator(graph.names().coordinator());
      case KILL_BROKER_COORDINATING_STREAM_TRANSACTION -> coordinator(transactionalId(instance));
      case KILL_BROKER_COORDINATING_GROUP -> graph.describeGroup().coordinator().id();
      default -> throw new IllegalArgumentException(fault + " kills no broker");
    };
  }

  /** A partition that is between leaders counts as its preferred replica's. */
  private int leader(String topic, Random random) {
    Map<TopicPartition, TopicPartitionInfo> partitions = partitions(List.of(topic));
    var info = partitions.get(new TopicPartition(topic, random.nextInt(partitions.size())));
    return (info.leader() == null ? info.replicas().get(0) : info.leader()).id();
  }

  private int coordinator(String id) {
    var described = admin.describeTransactions(List.of(id)).description(id);
    return KafkaFailures.await("describe " + id, described).coordinatorId();
  }

  /** Streams names a thread's transactions for the application, the process and the thread. */
  private String transactionalId(Node instance) throws IOException {
    String process;
    try (Stream<Path> files =
        Files.find(instance.dataDir, 4, (path, unused) -> isProcessId(path))) {
      process = Files.readString(files.findAny().orElseThrow());
    }
    String prefix = graph.group() + "-";
    return KafkaFailures.await("list transactions", admin.listTransactions().all()).stream()
        .map(TransactionListing::transactionalId)
        .filter(id -> id.startsWith(prefix))
        .filter(id -> process.contains(id.substring(prefix.length(), id.lastIndexOf('-'))))
        .findAny()
        .orElseThrow(() -> new AssertionError(instance.name + " has no transactional id"));
  }

  private static boolean isProcessId(Path file) {
    return file.endsWith("kafka-streams-process-metadata");
  }

  /** With those of the group and transaction coordinators. */
  private List<String> topicsInUse() {
    return topics(topic -> topic.startsWith(graph.name() + ".") || topic.startsWith("__"));
  }

  private List<String> topics(Predicate<String> which) {
    var listed = admin.listTopics(new ListTopicsOptions().listInternal(true)).names();
    return KafkaFailures.await("list the topics", listed).stream().filter(which).sorted().toList();
  }

  private Map<TopicPartition, TopicPartitionInfo> partitions(List<String> topics) {
    Map<TopicPartition, TopicPartitionInfo> partitions = new HashMap<>();
    var described = admin.describeTopics(topics).allTopicNames();
    for (var topic : KafkaFailures.await("describe the topics", described).values()) {
      for (TopicPartitionInfo info : topic.partitions()) {
        partitions.put(new TopicPartition(topic.name(), info.partition()), info);
      }
    }
    return partitions;
  }

  private static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
