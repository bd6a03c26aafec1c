package io.pivotstream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaSettingsTest {
  @Test
  void aPrefixedPropertyReachesOnlyItsKindOfClient() {
    KafkaSettings kafka =
        KafkaSettings.of(
            Map.of(
                "bootstrap.servers", "127.0.0.1:9092",
                "request.timeout.ms", "1000",
                "producer.request.timeout.ms", "2000",
                "consumer.group.instance.id", "first",
                "ssl.key.password", "secret"));

    assertThat(kafka.producer()).containsEntry("request.timeout.ms", "2000");
    assertThat(kafka.admin()).containsEntry("request.timeout.ms", "1000");
    assertThat(kafka.consumer())
        .containsEntry("ssl.key.password", "secret")
        .doesNotContainKey("group.instance.id");
    assertThat(kafka.streams()).containsEntry("consumer.group.instance.id", "first");
    assertThat(kafka.toString()).doesNotContain("secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "localhost", ":9092", "localhost:99999", "localhost:9092,"})
  void refusesWhatIsNotAnAddress(String servers) {
    assertThatThrownBy(() -> KafkaSettings.of(servers))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("HOST:PORT");
  }

  @Test
  void saysSoWhenNothingListens() throws Exception {
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress("127.0.0.1", 0));
      String address = "127.0.0.1:" + reserved.getLocalPort();
      assertThatThrownBy(KafkaSettings.of(address)::connect)
          .isInstanceOf(UnavailableException.class)
          .hasMessageContainingAll(address, "nothing listens", "--bootstrap-servers");
    }
  }
}
