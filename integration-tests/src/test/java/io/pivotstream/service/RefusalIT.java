package io.pivotstream.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.pivotstream.cli.InThisJvm;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.Command;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.sketch.Budget;
import io.pivotstream.testing.Launched;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.state.HostInfo;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each refusal is one line with the cause and the remedy, and leaves the graph as it was. */
@Tag("slow")
class RefusalIT {
  @TempDir Path directory;

  private LiveGraph graph;
  private TopicEdits edits;
  private Instance first;
  private TopicPartition edges;

  /** A graph of one edge, with one run behind it. */
  @BeforeEach
  void startGraph() {
    graph = new LiveGraph(directory, config -> config.partitions(1).seed(5L));
    edits = new TopicEdits(graph);
    edges = new TopicPartition(graph.topics().edges(), 0);
    first = graph.start("a");
    add("a", "b");
    graph.run(Method.PIVOT);
  }

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @Test
  void settingsThatDoNotFitTheGraphOrTheMachineAreRefused() {
    assertRefused(graph.config("b").seed(6L), "--seed 5, not 6", "Use 5");
    assertRefused(graph.config("b").budget(new Budget(256)), "--budget 128, not 256", "--graph");
    assertRefused(graph.config("b").trials(2), "--trials 1, not 2");
    assertRefused(graph.config("b").edges(EdgeSemantics.SET), "--edges counted, not set");
    assertRefused(
        graph.config("b").input(InputFormat.DEBEZIUM), "--edges counted", "reset --input debezium");
    assertRefused(graph.config("b").partitions(2), "--partitions 1, not 2");
    assertRefused(graph.config("a"), "another instance", "--data-dir");
    HostInfo taken = new HostInfo("127.0.0.1", first.address().getPort());
    assertRefused(graph.config("b").http(taken), "in use", "--http");
    assertRefused(with("processing.guarantee", "at_least_once"), "exactly_once_v2");
    assertRefused(with("processing.exception.handler", "any.Handler"), "lose changes");
    assertThatThrownBy(
            () -> graph.launch(with("bootstrap.servers", "127.0.0.1:" + Launched.freePort())))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContainingAll("nothing listens", "--bootstrap-servers");

    graph.start("b");
    assertGraphIs("a", "b");
  }

  @Test
  void stateInANewerFormatIsRefused() throws Exception {
    first.close();
    String changelog = graph.names().routerChangelog();
    ConsumerRecord<byte[], byte[]> stored =
        graph.records(changelog).stream()
            .filter(record -> record.value() != null)
            .reduce((earlier, later) -> later)
            .orElseThrow();
    byte[] newer = stored.value().clone();
    newer[0] = 99;
    edits.write(changelog, stored.key(), newer);

    assertStops(graph.launch(withShortTimeouts()), "format 99", "newer release");

    edits.write(changelog, stored.key(), stored.value());
    Instance restored = graph.start("b");
    assertGraphIs("a", "b");

    restored.close();
    String settings = graph.names().settings();
    edits.write(settings, utf8("next"), utf8("{\"format\":99,\"seed\":{}}"));
    assertRefused(graph.config("b"), "format 99", "newer release");
    // A client that went by its defaults would use other topics, columns or scores than the graph.
    Path file = Files.writeString(directory.resolve("edges.csv"), "u,v\nc,d\n");
    for (List<String> command :
        List.of(List.of("send", file.toString()), List.of("recluster"), List.of("labels"))) {
      Stream<String> target =
          Stream.of("--graph=" + graph.name(), "--bootstrap-servers=" + graph.kafka());
      Object[] arguments = Stream.concat(command.stream(), target).toArray();
      assertThat(InThisJvm.run(arguments).failedWith(2)).contains("format 99", "newer release");
    }
  }

  @Test
  void inputDeletedUnreadWhileStoppedIsRefusedUntilTheLossIsAccepted() throws Exception {
    first.close();
    add("lost", "edge");
    long start = expireEdges();
    add("c", "d");

    assertRefused(graph.config("a"), "Retention deleted", "accept the loss", graph.group());
    graph.admin().deleteConsumerGroups(List.of(graph.group())).all().get();
    assertRefused(graph.config("a"), "Retention deleted");

    edits.resetOffset(edges, start);
    graph.start("a");
    assertGraphIs("a", "b", "c", "d");
  }

  @Test
  void inputDeletedUnreadWhileRunningStopsTheInstance() throws Exception {
    first.close();
    Instance doomed = graph.start(withShortTimeouts());
    long start;
    try (var upstream = graph.producer(Map.of("transactional.id", graph.name() + "-upstream"))) {
      // An open transaction keeps the instance from reading on.
      upstream.initTransactions();
      upstream.beginTransaction();
      upstream.send(new ProducerRecord<>(edges.topic(), utf8("{\"u\":1,\"v\":2}"))).get();
      start = expireEdges();
      upstream.commitTransaction();
    }

    assertStops(doomed, "Retention deleted", "accept the loss");

    edits.resetOffset(edges, start);
    graph.start("a");
    assertGraphIs("a", "b");
  }

  @Test
  void offsetsThatExpireOrAreRewoundCountNothingTwice() throws Exception {
    edits.write(edges.topic(), null, utf8("bad"));
    add("c", "d");
    graph.run(Method.PIVOT);
    first.close();
    edits.resetOffset(edges, 0);
    Instance second = graph.start("a");
    assertGraphIs("a", "b", "c", "d");

    second.close();
    expireEdges(); // All of it was read, so this is no loss.
    add("e", "f");
    graph.admin().deleteConsumerGroups(List.of(graph.group())).all().get();
    graph.start("b");

    assertGraphIs("a", "b", "c", "d", "e", "f");
    assertThat(graph.records(graph.topics().rejects())).hasSize(1);
  }

  @Test
  void partitionsAddedToTheEdgesTopicStopTheInstance() throws Exception {
    first.close();
    Instance watchful = graph.start(with("metadata.max.age.ms", "200"));

    graph.admin().createPartitions(Map.of(edges.topic(), NewPartitions.increaseTo(2))).all().get();

    assertStops(watchful, "had 1 partitions", "--edges-topic");
    assertRefused(graph.config("a"), "had 1 partitions", "--edges-topic");
    assertThat(graph.labels()).containsOnlyKeys("a", "b");
  }

  @Test
  void anEdgesTopicThatWasCreatedAgainStopsTheInstance() {
    first.close();
    Instance doomed = graph.start(withShortTimeouts());

    recreate(edges.topic());

    assertStops(doomed, edges.topic(), "was deleted", "--graph");
    assertRefused(graph.config("a"), edges.topic(), "was deleted", "--graph");
    assertThat(graph.labels()).containsOnlyKeys("a", "b");
  }

  @Test
  void aLabelsTopicWithNewPartitionsFailsRunsUntilItIsCreatedAgain() throws Exception {
    String labels = graph.topics().labels();
    Map<String, String> before = graph.labels();
    graph.admin().createPartitions(Map.of(labels, NewPartitions.increaseTo(2))).all().get();
    await().until(() -> graph.endOffsets(labels).size() == 2);

    assertThat(graph.request(Command.cluster("refused")).error())
        .contains(labels, "new partitions", "Create it again");

    recreate(labels);
    add("c", "d");
    assertGraphIs("a", "b", "c", "d");
    assertThat(graph.labels()).containsAllEntriesOf(before);
  }

  @Test
  void aGraphThatLostAnInternalTopicIsRefused() throws Exception {
    first.close();
    List<String> changelogs = graph.names().changelogs(EdgeSemantics.COUNTED);
    assertThat(graph.admin().listTopics().names().get())
        .filteredOn(topic -> topic.startsWith(graph.group()) && topic.endsWith("-changelog"))
        .containsExactlyInAnyOrderElementsOf(changelogs);
    String changelog = changelogs.get(changelogs.size() - 1);
    edits.delete(changelog);
    assertRefused(graph.config("a"), changelog, "was deleted", "--graph");
    edits.delete(graph.names().settings());
    assertRefused(graph.config("a"), graph.names().settings(), "--graph");
  }

  @Test
  void aRunTooBigForTheHeapFailsAndTheInstanceGoesOn() {
    first.close();
    try (Launched small =
        Launched.start(
            directory,
            Map.of("JAVA_OPTS", "-Xmx128m -XX:+UseSerialGC -XX:TieredStopAtLevel=1"),
            Launched.PIVOTSTREAM,
            "serve",
            "--graph=" + graph.name(),
            "--bootstrap-servers=" + graph.kafka(),
            "--http=127.0.0.1:0",
            "--threads=1")) {
      List<Integer> pairs = IntStream.range(0, 330_000).boxed().toList();
      graph.send(pairs.stream().map(pair -> EdgeChange.add("u" + pair, "v" + pair)).toList());

      Summary refused = graph.request(Command.cluster("big"));

      assertThat(refused.status()).isEqualTo(Summary.Status.FAILED);
      assertThat(refused.error()).contains("too big", "-Xmx", "--budget");
      assertThat(graph.labels()).containsOnlyKeys("a", "b");
      graph.send(pairs.stream().map(pair -> EdgeChange.remove("u" + pair, "v" + pair)).toList());
      assertGraphIs("a", "b");
      assertThat(small.terminate().succeeded().err()).contains("Stopped cleanly");
    }
  }

  private void assertRefused(ServiceConfig.Builder config, String... parts) {
    assertSays(assertThrows(RefusedException.class, () -> graph.launch(config)), parts);
  }

  private static void assertStops(Instance instance, String... parts) {
    assertSays(
        assertTimeoutPreemptively(
            LiveGraph.TIMEOUT, () -> assertThrows(RefusedException.class, instance::awaitStop)),
        parts);
    instance.close();
  }

  private static void assertSays(RefusedException refusal, String... parts) {
    assertThat(refusal.getMessage()).contains(parts).hasLineCount(1);
  }

  /** A run finds these vertices, in pairs, with no edge counted twice. */
  private void assertGraphIs(String... vertices) {
    Summary summary = graph.run(Method.PIVOT);
    assertThat(summary.edges()).isEqualTo(vertices.length / 2);
    assertThat(summary.anomalies().examples()).isEmpty();
    assertThat(graph.labels()).containsOnlyKeys(vertices);
  }

  /** An instance that fails keeps its place in the group until its session ends. */
  private ServiceConfig.Builder withShortTimeouts() {
    return with(Map.of("session.timeout.ms", "3000", "max.block.ms", "5000"));
  }

  private ServiceConfig.Builder with(String property, String value) {
    return with(Map.of(property, value));
  }

  private ServiceConfig.Builder with(Map<String, String> more) {
    Map<String, Object> properties = graph.kafka().streams();
    properties.putAll(more);
    return ServiceConfig.builder(KafkaSettings.of(properties), graph.name(), directory.resolve("c"))
        .threads(1)
        .http(new HostInfo("127.0.0.1", 0));
  }

  private void add(String u, String v) {
    graph.send(List.of(EdgeChange.add(u, v)));
  }

  /** Deletes every change as retention would, and returns where the partition then starts. */
  private long expireEdges() {
    long end = graph.endOffsets(edges.topic()).get(edges);
    edits.expire(edges.topic(), end);
    return end;
  }

  private void recreate(String topic) {
    edits.delete(topic);
    edits.create(topic, 1, Map.of());
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }
}
