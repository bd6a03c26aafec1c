package io.pivotstream.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Method;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Topics that somebody else has created or altered. */
class ExistingTopicsIT {
  private static final String POLICY = "cleanup.policy";

  @TempDir Path directory;

  private LiveGraph graph;
  private TopicEdits edits;

  @BeforeEach
  void nameGraph() {
    graph = new LiveGraph(directory, config -> config.partitions(1).edges(EdgeSemantics.SET));
    edits = new TopicEdits(graph);
  }

  @AfterEach
  void closeGraph() {
    graph.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          streams-pivotstream-pages-changelog        | 1 | delete         | cleanup.policy=delete. Set cleanup.policy=compact
          streams-pivotstream-edges-changelog        | 1 | compact,delete | cleanup.policy=compact,delete. Set cleanup.policy=compact
          streams-pivotstream-router-changelog       | 2 | compact        | 2 partitions and needs 1
          streams-pivotstream-half-edges-repartition | 1 | compact        | cleanup.policy=compact. Set cleanup.policy=delete
          streams-pivotstream-half-edges-repartition | 1 | delete         | retention.ms=604800000. Set retention.ms=-1
          memory                                     | 1 | delete,compact | cleanup.policy=delete,compact. Set cleanup.policy=compact
          settings                                   | 1 | delete         | cleanup.policy=delete. Set cleanup.policy=compact
          settings                                   | 3 | compact        | 3 partitions and needs 1
          barriers                                   | 2 | compact        | 2 partitions and needs 1
          rejects                                    | 1 | compact        | cleanup.policy=compact. Set cleanup.policy=delete
          control                                    | 1 | compact,delete | cleanup.policy=compact,delete. Set cleanup.policy=delete
          """)
  void anUnfitTopicIsRefusedBeforeAnythingIsCreated(
      String suffix, int partitions, String policy, String finding) {
    String topic = graph.name() + "." + suffix;
    edits.create(topic, partitions, Map.of(POLICY, policy));

    assertRefused("Topic \"" + topic + "\" has " + finding);
    assertThat(edits.exists(graph.topics().edges())).isFalse();
  }

  @Test
  void aReleasedGraphGoesOnWithUnfitTopicsUntilStateIsLost() {
    Instance first = graph.start("a");
    graph.send(List.of(EdgeChange.add("a", "b")));
    graph.run(Method.PIVOT);
    first.close();
    String changelog = graph.names().routerChangelog();
    edits.set(changelog, POLICY, "compact,delete");
    edits.set(graph.topics().rejects(), POLICY, "compact");
    assertRefused(changelog, graph.topics().rejects());

    edits.makeReleased();
    open(graph.config("a"));
    open(graph.config("a"));

    edits.expire(changelog, 1);
    assertRefused(changelog, "already deleted state", "pivotstream reset");

    edits.delete(changelog);
    edits.create(changelog, 1, Map.of(POLICY, "compact"));
    assertRefused(changelog, "was deleted", "pivotstream reset");
    edits.makeReleased();
    assertRefused(changelog, "was deleted", "pivotstream reset");
  }

  @Test
  void whatStreamsIsToldAboutItsTopicsStillHolds() {
    Map<String, Object> properties = graph.kafka().streams();
    properties.put("topic.retention.ms", "2592000000");
    properties.put("topic.cleanup.policy", "delete");

    open(ServiceConfig.builder(KafkaSettings.of(properties), graph.name(), directory));

    assertThat(edits.config(graph.names().halfEdges(), "retention.ms")).isEqualTo("2592000000");
    assertThat(edits.config(graph.names().routerChangelog(), POLICY)).isEqualTo("compact");
    assertThat(edits.config(graph.names().routerChangelog(), "segment.bytes"))
        .isEqualTo("67108864");
  }

  private void open(ServiceConfig.Builder config) {
    new GraphSetup(config.build(), graph.admin()).open();
  }

  private void assertRefused(String... parts) {
    assertThatThrownBy(() -> graph.launch(graph.config("a")))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll(parts);
  }
}
