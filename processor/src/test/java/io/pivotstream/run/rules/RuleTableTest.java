package io.pivotstream.run.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.RefusedException;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Rule;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class RuleTableTest {
  private static final Rule LONG_RULE = Rule.same("a", "b").withNote("x".repeat(2_000));

  private final RuleTable table = new RuleTable(1 << 20);

  @Test
  void rulesThatWouldFillTheHeapAreRefused() {
    assertThatThrownBy(
            () -> {
              for (int rule = 0; rule < 500; rule++) {
                table.apply(record("r" + rule, LONG_RULE));
              }
            })
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("people.rules", "heap of 1 MiB", "-Xmx2m");
  }

  @Test
  void rulesThatAreReplacedOrWithdrawnGiveTheirHeapBack() {
    for (int rule = 0; rule < 500; rule++) {
      table.apply(record("kept", LONG_RULE));
      table.apply(record("r" + rule, LONG_RULE));
      table.apply(record("r" + rule, null));
    }
    RuleTable emptied = new RuleTable(table);
    emptied.apply(record("kept", null));

    assertThat(table.rules()).containsOnlyKeys("kept");
    assertThat(table.heapBytes()).isBetween(2_000L, 3_000L);
    assertThat(emptied.heapBytes()).isZero();
  }

  private static ConsumerRecord<byte[], byte[]> record(String id, Rule rule) {
    return new ConsumerRecord<>(
        "people.rules", 0, 0, id.getBytes(UTF_8), rule == null ? null : Json.write(rule));
  }
}
