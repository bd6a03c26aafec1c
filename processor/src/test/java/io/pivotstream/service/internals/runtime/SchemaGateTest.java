package io.pivotstream.service.internals.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.internals.registry.RegistryClient;
import io.pivotstream.client.internals.registry.SchemaCache;
import io.pivotstream.testing.FakeRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SchemaGateTest {
  private final FakeRegistry registry = new FakeRegistry();
  private final SchemaCache cache =
      new SchemaCache(new RegistryClient(registry.url(), KafkaSettings.of("127.0.0.1:1")));
  private final SchemaGate gate = new SchemaGate(cache);

  SchemaGateTest() throws IOException {}

  @AfterEach
  void close() {
    cache.close();
    registry.close();
  }

  @Test
  void twoUnknownIdsThatTakeTurnsCostASlowRegistryOneLookUpEach() {
    assertThat(offerToASlowRegistry(0, 7, 7)).isZero();
    assertThat(offerToASlowRegistry(0, 7, 7)).isEqualTo(2);

    assertThat(offerToASlowRegistry(2, 8, 7, 8, 7, 8)).isZero();
    assertThat(offerToASlowRegistry(2, 8, 7, 8, 7, 8)).isEqualTo(5);
  }

  /** Returns how many of these records of a long backlog may pass, once any look-up has ended. */
  private int offerToASlowRegistry(long offset, int... ids) {
    List<ConsumerRecord<byte[], byte[]>> records =
        IntStream.range(0, ids.length)
            .mapToObj(
                index -> {
                  byte[] value = ByteBuffer.allocate(6).putInt(1, ids[index]).array();
                  return new ConsumerRecord<byte[], byte[]>(
                      "edges", 0, offset + index, null, value);
                })
            .toList();
    registry.failure = new FakeRegistry.Reply(503, "slow");
    int ready = gate.countReady(new TopicPartition("edges", 0), records, () -> 1_000);
    registry.failure = null;
    await().until(gate::waiting, List::isEmpty);
    return ready;
  }
}
