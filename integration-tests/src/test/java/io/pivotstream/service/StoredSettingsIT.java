package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pivotstream.client.LabelReader;
import io.pivotstream.client.RefusedException;
import io.pivotstream.input.InputFormat;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Method;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.schemas.Topics;
import io.pivotstream.service.internals.setup.GraphSetup;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.testing.TopicEdits;
import io.pivotstream.topology.EdgeSemantics;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The input, the columns and the names of topics are kept with the graph. */
class StoredSettingsIT {
  @TempDir Path directory;

  private LiveGraph graph;
  private TopicEdits edits;

  @BeforeEach
  void nameGraph() {
    graph = new LiveGraph(directory, config -> config.partitions(1));
    edits = new TopicEdits(graph);
  }

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @Test
  void aRestartWithoutItsOptionsStillAppliesDeletesAndWritesToTheSameTopics() {
    String renamed = graph.name() + "-clusters";
    Topics topics = TopicRole.topics(graph.name(), Map.of(TopicRole.LABELS, renamed));
    Instance first = graph.start(debezium("l", "r").topics(topics));
    row("c", "after", 1, 2);
    row("c", "after", 3, 4);
    graph.run(Method.PIVOT);
    first.close();

    graph.start("a");
    row("d", "before", 1, 2);

    assertThat(graph.run(Method.PIVOT).anomalies().rejectedRecords()).isZero();
    assertThat(LabelReader.read(graph.kafka(), topics)).containsOnlyKeys("3", "4");
    assertThat(edits.exists(graph.topics().labels())).isFalse();
  }

  @Test
  void aChangeIsRefusedUnlessItIsMeantAndThenItStays() {
    open(debezium("l", "r"));
    edits.rewriteSettings(settings -> settings.put("format", 1).remove("edgeLog"));
    String other = graph.name() + "-other";

    assertRefused(
        plain().input(InputFormat.JSON), "--input debezium, not json", "--change-settings");
    assertRefused(debezium("a", "b"), "--columns l,r, not a,b");
    assertRefused(plain().topic(TopicRole.CONTROL, other), "--control-topic", "not " + other);
    assertRefused(plain().topic(TopicRole.EDGES, other).changeSettings(true), "--edges-topic");
    assertRefused(plain().trials(2).changeSettings(true), "--trials 1, not 2", "reset");
    assertThat(edits.exists(other)).isFalse();
    assertThat(open(plain().changeSettings(true)).columns()).containsExactly("l", "r");
    assertThat(settings()).hasSize(1);

    open(debezium("a", "b").topic(TopicRole.CONTROL, other).changeSettings(true));

    ServiceConfig next = open(plain());
    assertThat(next.columns()).containsExactly("a", "b");
    assertThat(next.topics().control()).isEqualTo(other);
    assertRefused(debezium("l", "r"), "--columns a,b, not l,r");
    List<ObjectNode> asReleaseReadsThem = settings();
    asReleaseReadsThem.forEach(record -> record.remove("revision"));
    assertThat(asReleaseReadsThem).hasSize(2).containsOnly(asReleaseReadsThem.get(0));
    assertThat(asReleaseReadsThem.get(0).get("format").asInt()).isEqualTo(1);
  }

  @Test
  void scoresCannotBeTurnedOffWithoutAReset() {
    open(plain().weighted(true));

    assertRefused(plain().weighted(false), "was created with --weighted. Leave that on", "reset");
  }

  @Test
  void columnsARegistryAndAnOutputAreStoredAndShutTheFirstReleaseOut() {
    open(plain());
    assertThat(settings().get(0).get("format").asInt()).isEqualTo(1);
    assertRefused(plain().columns(List.of("a", "b")), "--columns u,v, not a,b");
    assertRefused(plain().output(OutputFormat.CONNECT), "--output json, not connect");
    assertRefused(plain().output(OutputFormat.AVRO).changeSettings(true), "Add --schema-registry");

    open(
        plain()
            .columns(List.of("a", "b"))
            .output(OutputFormat.AVRO)
            .schemaRegistry("http://user:secret@127.0.0.1:1/")
            .changeSettings(true));

    ServiceConfig next = open(plain());
    assertThat(next.columns()).containsExactly("a", "b");
    assertThat(next.output()).isEqualTo(OutputFormat.AVRO);
    assertThat(next.schemaRegistry()).isEqualTo("http://127.0.0.1:1");
    assertThat(settings().get(1).toString()).contains("\"format\":3").doesNotContain("secret");
    assertRefused(
        plain().schemaRegistry("http://127.0.0.1:2"), "--schema-registry", "--change-settings");
  }

  @Test
  void aReleasedGraphTakesOnlyAnInputThatItsRecordsBearOut() {
    open(debezium("l", "r"));
    edits.makeReleased();
    row("c", "after", 1, 2);
    row("d", "before", 1, 2);
    edits.write(graph.topics().edges(), "{\"u\":1,\"v\":2}");
    edits.write(graph.topics().edges(), "garbage");

    assertRefused(plain(), "--input debezium", "[\"l\",\"r\"]");
    assertRefused(plain().changeSettings(true), "--input debezium");
    assertRefused(plain().input(InputFormat.DEBEZIUM), "--columns");
    assertThat(settings()).hasSize(1);

    open(debezium("l", "r"));
    assertThat(open(plain()).columns()).containsExactly("l", "r");
  }

  @Test
  void aReleasedGraphDoesNotStoreDefaultsThatNothingBearsOut() {
    open(plain().edges(EdgeSemantics.SET));
    edits.makeReleased();
    assertThat(open(plain()).input()).isEqualTo(InputFormat.JSON);

    String renamed = graph.name() + "-clusters";
    open(debezium("l", "r").topic(TopicRole.LABELS, renamed));

    ServiceConfig next = open(plain());
    assertThat(next.input()).isEqualTo(InputFormat.DEBEZIUM);
    assertThat(next.topics().labels()).isEqualTo(renamed);
  }

  @Test
  void aReleasedGraphOfEdgeMessagesNeedsNoOption() {
    open(plain().edges(EdgeSemantics.SET));
    edits.makeReleased();
    edits.write(graph.topics().edges(), "{\"u\":1,\"v\":2}");

    assertRefused(debezium("l", "r"), "edge messages", "--input json");
    open(plain());
    assertRefused(debezium("l", "r"), "--input json, not debezium");
  }

  private ServiceConfig.Builder plain() {
    return graph.config("a");
  }

  private ServiceConfig.Builder debezium(String u, String v) {
    return plain().edges(EdgeSemantics.SET).input(InputFormat.DEBEZIUM).columns(List.of(u, v));
  }

  /** Does all that a start does before Streams, and returns the settings that then hold. */
  private ServiceConfig open(ServiceConfig.Builder config) {
    return new GraphSetup(config.build(), graph.admin()).open().config();
  }

  private void assertRefused(ServiceConfig.Builder config, String... parts) {
    assertThatThrownBy(() -> graph.launch(config))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll(parts);
  }

  private List<ObjectNode> settings() {
    return graph.records(graph.names().settings()).stream()
        .map(record -> Json.read(record.value(), ObjectNode.class))
        .toList();
  }

  private void row(String op, String side, int left, int right) {
    edits.write(
        graph.topics().edges(),
        "{\"op\":\"%s\",\"%s\":{\"l\":%d,\"r\":%d}}".formatted(op, side, left, right));
  }
}
