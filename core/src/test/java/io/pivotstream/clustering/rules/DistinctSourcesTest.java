package io.pivotstream.clustering.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistinctSourcesTest {
  @Test
  void aSourceIsWhatComesBeforeTheFirstColon() {
    DistinctSources some = DistinctSources.parse("crm, shop");

    assertThat(some.sourceOf("crm:1:2")).isEqualTo("crm");
    assertThat(some.sourceOf("web:1")).isNull();
    assertThat(some).hasToString("crm,shop").isEqualTo(DistinctSources.parse("shop,crm"));
    assertThat(DistinctSources.parse("all").sourceOf("web:1")).isEqualTo("web");
    assertThat(DistinctSources.parse("all").sourceOf("web")).isNull();
    assertThat(DistinctSources.parse("").isEmpty()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,,b", "a,", "crm:"})
  void refusesWhatCannotBeASource(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DistinctSources.parse(text))
        .withMessageContaining(text);
  }
}
