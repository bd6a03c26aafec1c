package io.pivotstream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.state.HostInfo;
import org.awaitility.Awaitility;

/**
 * The instances of one graph, each known by its data directory. Those of a release are processes
 * that its own launcher starts, and those of this build are in this JVM.
 */
final class MixedGroup implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(5);
  private static final String LEAN_JVM = "-Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1";

  private final Path directory;
  private final LiveGraph graph;
  private final Build release;
  private final List<Object> options;
  private final Map<String, List<Object>> commands = new HashMap<>();
  private final Map<String, Launched> released = new HashMap<>();
  private final Map<String, Instance> current = new HashMap<>();
  private final List<CompletableFuture<Void>> ends = new ArrayList<>();

  /** The release gets the {@code options}. This build must find them stored with the graph. */
  MixedGroup(Path directory, LiveGraph graph, Build release, List<Object> options) {
    this.directory = directory;
    this.graph = graph;
    this.release = release;
    this.options = options;
  }

  void startReleased(String name) throws IOException {
    Path config = directory.resolve(name + ".properties");
    Files.write(
        config,
        kafka(name).entrySet().stream().map(one -> one.getKey() + "=" + one.getValue()).toList());
    List<Object> command = new ArrayList<>(List.of(release.launcher(), "serve"));
    command.addAll(List.of("--graph", graph.name(), "--data-dir", directory.resolve(name)));
    command.addAll(List.of("--kafka-config", config, "--bootstrap-servers", graph.kafka()));
    command.addAll(List.of("--http", "127.0.0.1:0", "--threads", 1));
    command.addAll(options);
    commands.put(name, command);
    launch(name);
  }

  void startCurrent(String name) {
    Instance instance =
        graph.launch(
            ServiceConfig.builder(
                    KafkaSettings.of(kafka(name)), graph.name(), directory.resolve(name))
                .threads(1)
                .http(new HostInfo("127.0.0.1", 0)));
    current.put(name, instance);
    ends.add(CompletableFuture.runAsync(instance::awaitStop, wait -> new Thread(wait).start()));
  }

  void stop(String name) {
    if (released.containsKey(name)) {
      released.get(name).terminate().succeeded();
      released.remove(name);
    } else {
      current.remove(name).close();
    }
  }

  /** Waits until each instance has a vertex task, so that a run must gather from all. */
  void settle() {
    await(
        "every instance has a vertex task",
        () -> {
          ConsumerGroupDescription group = graph.describeGroup();
          return group.groupState() == GroupState.STABLE
              && group.members().size() == names().size()
              && names().stream().allMatch(name -> reads(name, graph.names().halfEdges(), group));
        });
    current.values().forEach(instance -> instance.awaitReady(TIMEOUT));
  }

  List<String> names() {
    List<String> names = new ArrayList<>(released.keySet());
    names.addAll(current.keySet());
    return names;
  }

  String coordinator() {
    ConsumerGroupDescription group = graph.describeGroup();
    return names().stream()
        .filter(name -> reads(name, graph.topics().control(), group))
        .findFirst()
        .orElseThrow();
  }

  boolean isReleased(String name) {
    return released.containsKey(name);
  }

  URI addressOfReleased(String name) {
    return URI.create(released.get(name).awaitErr("Listening on (\\S+)").group(1));
  }

  /** Fails at once if an instance does. */
  void await(String what, Callable<Boolean> condition) {
    Awaitility.await(what)
        .atMost(TIMEOUT)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(200))
        .ignoreExceptionsInstanceOf(RuntimeException.class)
        .failFast(this::checkNoneHasFailed)
        .until(condition);
  }

  /** The others would take over its tasks, and so hide it. */
  void checkNoneHasFailed() {
    List.copyOf(released.keySet()).forEach(this::supervise);
    ends.forEach(end -> assertThatCode(() -> end.getNow(null)).doesNotThrowAnyException());
  }

  @Override
  public void close() {
    released.values().forEach(Launched::close);
  }

  private void launch(String name) {
    Object[] command = commands.get(name).toArray();
    released.put(name, Launched.start(directory, Map.of("JAVA_OPTS", LEAN_JVM), command));
  }

  /** One that found Kafka too slow while it started, as on a crowded machine, is started again. */
  private void supervise(String name) {
    Launched launched = released.get(name);
    if (!launched.process().isAlive()) {
      assertThat(launched.err()).as("%s has exited", name).startsWith("Cannot reach Kafka");
      launch(name);
    }
  }

  /** Partitions move to a new instance without waiting for a warm-up. */
  private Map<String, Object> kafka(String name) {
    return Map.of(
        "bootstrap.servers",
        graph.kafka().bootstrapServers(),
        "client.id",
        graph.name() + "-" + name,
        "heartbeat.interval.ms",
        "300",
        "acceptable.recovery.lag",
        "1000000000");
  }

  private boolean reads(String name, String topic, ConsumerGroupDescription group) {
    return group.members().stream()
        .filter(member -> member.clientId().startsWith(graph.name() + "-" + name + "-"))
        .map(member -> member.assignment().topicPartitions())
        .flatMap(Collection::stream)
        .map(TopicPartition::topic)
        .anyMatch(topic::equals);
  }
}
