package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;

/** The {@code pivotstream serve} processes of one graph. None may end unless it is told to. */
final class Fleet implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofMinutes(8);

  /** Short timeouts, and partitions that move to a new instance without waiting for a warm-up. */
  private static final String KAFKA_CONFIG =
      """
      session.timeout.ms=4000
      heartbeat.interval.ms=400
      transaction.timeout.ms=6000
      acceptable.recovery.lag=1000000000
      client.id=%s
      """;

  private final Path directory;
  private final Cluster cluster;
  private final LiveGraph graph;
  private final List<Object> options;
  private final Admin admin;
  private final List<Node> nodes = new ArrayList<>();
  private int launches;

  Fleet(Path directory, Cluster cluster, LiveGraph graph, List<Object> options) {
    this.directory = directory;
    this.cluster = cluster;
    this.graph = graph;
    this.options = options;
    this.admin = graph.admin();
  }

  List<Node> nodes() {
    return List.copyOf(nodes);
  }

  Node launch() throws IOException {
    return launch(directory.resolve(graph.name() + "-data-" + launches));
  }

  Node launch(Path dataDir) throws IOException {
    String name = graph.name() + "-instance-" + launches++;
    Path config =
        Files.writeString(directory.resolve(name + ".properties"), KAFKA_CONFIG.formatted(name));
    List<Object> arguments = new ArrayList<>(List.of("serve", "--graph", graph.name()));
    arguments.addAll(List.of("--bootstrap-servers", graph.kafka(), "--kafka-config", config));
    arguments.addAll(List.of("--http", "127.0.0.1:0", "--threads", 1));
    arguments.addAll(options);
    Node node = Node.pivotstream(directory, name, dataDir, arguments);
    nodes.add(node);
    return node;
  }

  void kill(Node node) {
    nodes.remove(node);
    node.close();
  }

  /** Sends SIGTERM, upon which an instance must leave its group and exit with 0. */
  void terminate(Node node) {
    node.launched().terminate().succeeded();
    nodes.remove(node);
    assertThat(node.hasLogged("Stopped cleanly")).as("%s stopped cleanly", node.name).isTrue();
  }

  /** Waits until these instances, and no others, share the partitions. */
  void settle() {
    await(
        "every instance has partitions",
        () -> {
          ConsumerGroupDescription group = graph.describeGroup();
          return group.groupState() == GroupState.STABLE
              && group.members().size() == nodes.size()
              && nodes.stream().noneMatch(node -> partitionsOf(node, group).isEmpty());
        });
  }

  boolean coordinates(Node node) {
    return partitionsOf(node, graph.describeGroup())
        .contains(new TopicPartition(graph.topics().control(), 0));
  }

  boolean isMember(Node node) {
    return graph.describeGroup().members().stream().anyMatch(member -> belongs(member, node));
  }

  /** How far the committed offsets are from the end of the edges topic. */
  long lag() {
    var committed = graph.committedOffsets();
    return graph.endOffsets(graph.topics().edges()).entrySet().stream()
        .mapToLong(end -> end.getValue() - committed.get(end.getKey()).offset())
        .sum();
  }

  /** Whether the coordinator has written to a topic, and the broker has not been told to commit. */
  boolean hasUncommitted(String topic) {
    String id = graph.names().coordinator();
    TransactionDescription transaction =
        KafkaFailures.await(
            "describe " + id, admin.describeTransactions(List.of(id)).description(id));
    return transaction.state() == TransactionState.ONGOING
        && transaction.topicPartitions().stream()
            .anyMatch(partition -> partition.topic().equals(topic));
  }

  void await(String what, Callable<Boolean> condition) {
    await(what, Duration.ofMillis(100), condition);
  }

  void await(String what, Duration interval, Callable<Boolean> condition) {
    Awaitility.await(what)
        .atMost(TIMEOUT)
        .pollInSameThread()
        .pollInterval(interval)
        .until(
            () -> {
              cluster.supervise();
              nodes.forEach(Node::supervise);
              return condition.call();
            });
  }

  @Override
  public void close() {
    nodes.forEach(Node::close);
  }

  private static Collection<TopicPartition> partitionsOf(
      Node node, ConsumerGroupDescription group) {
    return group.members().stream()
        .filter(member -> belongs(member, node))
        .flatMap(member -> member.assignment().topicPartitions().stream())
        .toList();
  }

  private static boolean belongs(MemberDescription member, Node node) {
    return member.clientId().startsWith(node.name + "-");
  }
}
