package io.pivotstream.service.internals.setup;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.RefusedException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KafkaVersionsTest {
  @ParameterizedTest
  @CsvSource({
    "4.0.0, 4.0.0",
    "4.2.1, 4.2.0",
    "4.2.0, 4.10.0",
    "5.0.0-SNAPSHOT, 5.0.0-SNAPSHOT",
    "8.0.0-ccs, 4.0.0",
    "'', ''",
    "4.4.0, unknown"
  })
  void librariesThatFitOrHaveNoVersionPass(String streams, String clients) {
    assertThatCode(() -> KafkaVersions.checkLibraries(streams, clients)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "3.9.1, 4.4.0, class path has 3.9.1",
    "7.9.0-ccs, 7.9.0-ccs, class path has 7.9.0-ccs",
    "4.4.0, 4.2.0, Streams 4.4.0 cannot run on kafka-clients 4.2.0",
    "'', 3.9.1, kafka-clients 3.9.1"
  })
  void olderLibrariesAreRefusedByName(String streams, String clients, String message) {
    assertThatThrownBy(() -> KafkaVersions.checkLibraries(streams, clients))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(message);
  }
}
