package io.pivotstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TopicsTest {
  @Test
  void topicsNeedLegalAndDistinctNames() {
    assertThat(Topics.of("people").rejects()).isEqualTo("people.rejects");
    assertThatThrownBy(() -> Topics.of("my graph")).hasMessageContaining("is not a topic name");
    assertThatThrownBy(() -> new Topics("a", "b", "c", "d", "e", "a"))
        .hasMessageContaining("two purposes");
  }
}
