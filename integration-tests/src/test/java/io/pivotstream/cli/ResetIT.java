package io.pivotstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.cli.broker.EmbeddedBroker;
import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.Summary;
import io.pivotstream.service.Instance;
import io.pivotstream.service.Pivotstream;
import io.pivotstream.service.internals.setup.GraphReset;
import io.pivotstream.service.internals.setup.SettingsTopic;
import io.pivotstream.service.internals.setup.StoredGraph;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.Launched.Outcome;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.SequentialPivot;
import io.pivotstream.testing.TestBroker;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ResetIT {
  private static final Ranking RANKING = new Ranking(5, Budget.DEFAULT, 1);
  private static final List<EdgeChange> CHANGES = Changes.random(1, 60, 200, 0.2);
  private static final List<EdgeChange> PAIRS =
      List.of(EdgeChange.add("a", "b"), EdgeChange.add("c", "d"), EdgeChange.add("e", "f"));

  @TempDir Path directory;

  private LiveGraph graph;
  private TopicEdits edits;
  private Map<String, String> before;

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @Test
  void itAsksFirstAndThenRebuildsTheSameLabelsOnAnOldDirectory() {
    Instance instance = serve(CHANGES, Map.of());
    assertThat(reset("--yes").failedWith(2)).contains("is being served");
    instance.close();
    String id = stored().id();
    String changelog = graph.names().routerChangelog();
    edits.set(changelog, "max.message.bytes", "2000000");

    Outcome unasked = reset();
    assertThat(unasked.exitCode()).isEqualTo(2);
    assertThat(unasked.err()).contains("no terminal", "--yes");
    assertThat(unasked.err().lines().filter(line -> line.startsWith("  ")).map(String::strip))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.of(
                        graph.names().settings(),
                        graph.names().barriers(),
                        graph.names().halfEdges()),
                    graph.names().changelogs(EdgeSemantics.COUNTED).stream())
                .toList());
    assertThat(InThisJvm.runTyping("\n", arguments()).err()).endsWith("Nothing was changed.\n");
    assertThat(
            InThisJvm.run(
                    "reset", "--yes", "--graph=absent", "--bootstrap-servers=" + graph.kafka())
                .failedWith(2))
        .contains("There is no graph");
    assertThat(stored().id()).isEqualTo(id);

    InThisJvm.runTyping("y\n", arguments()).succeeded();

    assertThat(stored().id()).isNotEqualTo(id);
    assertThat(edits.config(changelog, "max.message.bytes")).isEqualTo("2000000");
    assertThat(rebuild(CHANGES, RANKING).labelsChanged()).isZero();
    assertThat(graph.labels()).isEqualTo(before);
  }

  @Test
  void itChangesFixedSettingsAndKeepsClusterIdsUnderAnotherSeed() {
    serve(PAIRS, Map.of()).close();
    graph.send(List.of(EdgeChange.add("a", "b"), EdgeChange.remove("a", "b")));

    assertThat(reset("--yes", "--seed=6", "--partitions=2", "--edges=set").succeeded().err())
        .contains("--seed changes from 5 to 6", "--edges changes from counted to set");

    assertThat(rebuild(PAIRS.subList(1, 3), new Ranking(6, Budget.DEFAULT, 1)).labelsChanged())
        .isEqualTo(2);
    assertThat(before).containsAllEntriesOf(graph.labels());
    assertThat(graph.endOffsets(graph.names().halfEdges())).hasSize(2);
  }

  @Test
  void aCountedGraphThatTakesUpDebeziumBecomesKeyedAndReadsWhatItRejected() {
    serve(List.of(), Map.of()).close();
    // Every event has the same key, so they are all of one row.
    edits.write(graph.topics().edges(), "{\"op\":\"c\",\"after\":{\"l\":\"x\",\"r\":\"y\"}}");
    edits.write(graph.topics().edges(), "{\"op\":\"u\",\"after\":{\"l\":\"a\",\"r\":\"b\"}}");
    edits.write(graph.topics().edges(), "{\"op\":\"r\",\"after\":{\"l\":\"a\",\"r\":\"b\"}}");
    Instance counted = graph.start("a");
    assertThat(graph.run(Method.PIVOT).anomalies().rejectedRecords()).isEqualTo(3);
    counted.close();

    assertThat(reset("--yes", "--input=debezium", "--columns=l,r").succeeded().err())
        .contains("--edges changes from counted to keyed", "--input changes from json to debezium");

    assertThat(rebuild(PAIRS.subList(0, 1), RANKING).anomalies().rejectedRecords()).isZero();
  }

  @Test
  void itWorksWithoutTheSettingsAChangelogAndTheMemory() {
    serve(PAIRS, Map.of()).close();
    graph.send(List.of(EdgeChange.remove("a", "b")));
    edits.delete(graph.names().routerChangelog());
    edits.delete(graph.names().settings());
    edits.delete(graph.names().memory());

    assertThat(reset("--yes").succeeded().err()).contains("settings are lost");

    rebuild(PAIRS.subList(1, 3), new Ranking(stored().seed(), Budget.DEFAULT, 1));
    assertThat(before).containsAllEntriesOf(graph.labels());
  }

  @Test
  void itSaysWhatTheEdgesTopicNoLongerHolds() throws Exception {
    serve(PAIRS, Map.of()).close();
    String edges = graph.topics().edges();
    // As after an unclean election: the group has read further than the log now goes.
    commit(new TopicPartition(edges, 0), 9);
    assertThat(reset().err()).contains("lost its newest records");

    edits.expire(edges, 1);
    assertThat(reset("--yes").failedWith(2)).contains("oldest records", "--accept-loss");
    reset("--yes", "--accept-loss").succeeded();
    rebuild(PAIRS.subList(1, 3), RANKING);
    graph.close();

    edits.delete(edges);
    assertThat(reset().err()).contains("does not exist");
    edits.create(edges, 2, Map.of());
    graph.send(PAIRS.subList(2, 3));
    assertThat(reset("--yes").succeeded().err()).contains("was created again");
    rebuild(PAIRS.subList(2, 3), RANKING);
    assertThat(before).containsAllEntriesOf(graph.labels());
  }

  @Test
  void brokenOffAtAnyStepItShutsInstancesOutAndCanBeRunAgain() {
    serve(CHANGES, Map.of()).close();
    int shutOut = 0;
    for (int step = 1; !resetBreakingAt(step); step++) {
      if (SettingsTopic.find(graph.kafka(), graph.admin(), graph.names()).isEmpty()) {
        shutOut++;
        assertThatThrownBy(() -> graph.launch(graph.config("a")))
            .isInstanceOf(RefusedException.class)
            .hasMessageContaining("has not finished");
        assertThat(resetBreakingAt(0)).isTrue();
      }
      assertThat(stored().seed()).isEqualTo(RANKING.seed());
    }

    assertThat(shutOut).isGreaterThan(5);
    assertThat(edits.exists(graph.names().reset())).isFalse();
    assertThat(rebuild(CHANGES, RANKING).labelsChanged()).isZero();
  }

  @Test
  void anApplicationKeepsItsOwnTopicsAndOffsets() throws Exception {
    String application = "app-" + TestBroker.shared().newGraph();
    String stateDir = directory.resolve("own").toString();
    serve(CHANGES, Map.of("application.id", application, "state.dir", stateDir)).close();
    TopicPartition own = new TopicPartition(application + "-totals-changelog", 0);
    edits.create(own.topic(), 1, Map.of());
    edits.write(own.topic(), "kept");
    commit(own, 1);

    assertThat(reset("--yes").succeeded().err()).contains(application + "-pivotstream-pages");

    assertThat(graph.records(own.topic())).hasSize(1);
    assertThat(
            graph
                .admin()
                .listConsumerGroupOffsets(application)
                .partitionsToOffsetAndMetadata()
                .get())
        .containsEntry(own, new OffsetAndMetadata(1));
    assertThat(rebuild(CHANGES, RANKING).labelsChanged()).isZero();
    assertThat(Path.of(stateDir, stored().id())).isDirectory();
  }

  @Test
  void itStartsTheEmbeddedBrokerThatServeLeft() {
    try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0)) {
      graph =
          new LiveGraph(broker.kafka(), "own", directory, config -> config.partitions(1).seed(7L));
      Pivotstream.open(graph.config("a").build()).close();
    }

    assertThat(
            InThisJvm.run("reset", "--graph=own", "--data-dir", directory, "--yes")
                .succeeded()
                .err())
        .contains("is reset, with --seed 7 --budget 128");
  }

  /** Starts a new graph, and has it publish the labels of these changes. */
  private Instance serve(List<EdgeChange> changes, Map<String, String> more) {
    Map<String, Object> properties = TestBroker.shared().kafka().streams();
    properties.putAll(more);
    String name = TestBroker.shared().newGraph();
    graph =
        new LiveGraph(KafkaSettings.of(properties), name, directory, config -> config.seed(null));
    edits = new TopicEdits(graph);
    Instance instance = graph.start(graph.config("a").partitions(1).seed(RANKING.seed()));
    graph.send(changes);
    graph.run(Method.PIVOT);
    before = graph.labels();
    return instance;
  }

  /** Starts on the directory from before the reset, and checks a run against the oracle. */
  private Summary rebuild(List<EdgeChange> changes, Ranking ranking) {
    graph.start("a");
    Summary summary = graph.run(Method.PIVOT);
    assertThat(summary.edges()).isEqualTo(Changes.edges(changes).size());
    assertThat(summary.anomalies().examples()).isEmpty();
    assertThat(graph.clusters()).isEqualTo(SequentialPivot.cluster(changes, ranking));
    return summary;
  }

  /**
   * Loses the connection before the given one of the calls that change the cluster, if it comes.
   */
  private boolean resetBreakingAt(int step) {
    Set<String> writes = Set.of("createTopics", "deleteTopics", "alterConsumerGroupOffsets");
    AtomicInteger calls = new AtomicInteger();
    Admin failing =
        (Admin)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Admin.class},
                (proxy, method, arguments) -> {
                  if (writes.contains(method.getName()) && calls.incrementAndGet() == step) {
                    throw new UnavailableException("Broken off.");
                  }
                  return method.invoke(graph.admin(), arguments);
                });
    try {
      new GraphReset(graph.config("a").build(), failing).run();
      return true;
    } catch (UnavailableException e) {
      assertThat(e).hasMessage("Broken off.");
      return false;
    }
  }

  private void commit(TopicPartition partition, long offset) throws Exception {
    var offsets = Map.of(partition, new OffsetAndMetadata(offset));
    graph.admin().alterConsumerGroupOffsets(stored().applicationId(), offsets).all().get();
  }

  private StoredGraph stored() {
    return SettingsTopic.find(graph.kafka(), graph.admin(), graph.names()).orElseThrow();
  }

  private Outcome reset(String... options) {
    return InThisJvm.run(arguments(options));
  }

  private Object[] arguments(String... options) {
    Stream<String> where =
        Stream.of("reset", "--graph=" + graph.name(), "--bootstrap-servers=" + graph.kafka());
    return Stream.concat(where, Stream.of(options)).toArray();
  }
}
