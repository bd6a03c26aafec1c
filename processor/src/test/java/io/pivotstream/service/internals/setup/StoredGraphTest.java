package io.pivotstream.service.internals.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.Json;
import io.pivotstream.service.TopicRole;
import io.pivotstream.sketch.Budget;
import io.pivotstream.topology.EdgeSemantics;
import io.pivotstream.topology.GraphSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredGraphTest {
  private static final String GOLDEN =
      """
      {"format":1,"id":"i","applicationId":"g.streams","edgesTopic":"g.edges","edgesTopicId":"t",\
      "seed":7,"budget":"unlimited","trials":3,"edges":"set","partitions":4,"routers":2,\
      "firstOffsets":[0,9]}""";

  private static final String GOLDEN_REVISED =
      """
      {"format":3,"id":"i","applicationId":"g.streams","edgesTopic":"g.edges","edgesTopicId":"t",\
      "seed":7,"budget":"128","trials":1,"edges":"keyed","partitions":4,"routers":1,\
      "firstOffsets":[5],"edgeLog":true,"revision":{"number":2,"origin":"reset","input":"json",\
      "columns":["a","b","p"],"schemaRegistry":"http://localhost:8081","output":"avro",\
      "topics":{"labels":"entities"},"changelogIds":{"c":"x"}}}""";

  @Test
  void aRevisionIsReadAndWritten() {
    StoredGraph stored = StoredGraph.read(GOLDEN_REVISED.getBytes(UTF_8));

    assertThat(stored.columns()).containsExactly("a", "b", "p");
    assertThat(stored.topicNames()).containsEntry(TopicRole.LABELS, "entities");
    assertThat(Json.write(stored)).asString(UTF_8).isEqualTo(GOLDEN_REVISED);
  }

  @Test
  void formatOneIsReadAndWritten() {
    StoredGraph stored = StoredGraph.read(GOLDEN.getBytes(UTF_8));

    assertThat(stored.settings())
        .isEqualTo(
            new GraphSettings(
                7, Budget.UNLIMITED, 3, EdgeSemantics.SET, 4, 2, ScorePolicy.IGNORE, true));
    assertThat(Json.write(stored)).asString(UTF_8).isEqualTo(GOLDEN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{}", "{\"format\":1}", "{\"format\":1,\"seed\":\"x\"}"})
  void incompleteOrMalformedSettingsAreCalledDamaged(String value) {
    assertThatThrownBy(() -> StoredGraph.read(value.getBytes(UTF_8)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("damaged");
  }
}
