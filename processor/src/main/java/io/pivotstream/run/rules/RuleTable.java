package io.pivotstream.run.rules;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.RuleRecords;
import io.pivotstream.run.gather.HeapBudget;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What the records of a rules topic come to. It refuses to outgrow the heap, since running out can
 * strike the stream threads as well.
 */
final class RuleTable {
  /** Past this many it stops reading. Up to here, rules can still be listed and withdrawn. */
  private static final int MOST_HELD = 2 * Limits.RULES;

  /** Measured, with the rule's part of a {@code RuleSet} and without its text. */
  private static final int BYTES_PER_RULE = 380;

  private final long heap;
  private final LinkedHashMap<String, Rule> rules;
  private final Object2LongMap<String> offsets;
  private long heapBytes;

  /** An empty table, which may take half of a heap of this many bytes. */
  RuleTable(long heap) {
    this.heap = heap;
    rules = new LinkedHashMap<>();
    offsets = new Object2LongOpenHashMap<>();
  }

  /** A copy, which shares the rules' text. */
  RuleTable(RuleTable original) {
    heap = original.heap;
    rules = new LinkedHashMap<>(original.rules);
    offsets = new Object2LongOpenHashMap<>(original.offsets);
    heapBytes = original.heapBytes;
  }

  /** By id, oldest first. */
  Map<String, Rule> rules() {
    return Collections.unmodifiableMap(rules);
  }

  /** The offset of the record that holds this rule. */
  long offsetOf(String id) {
    return offsets.getLong(id);
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Takes the topic's next record. After a {@link RefusedException}, the table is of no use. */
  void apply(ConsumerRecord<byte[], byte[]> record) {
    RuleRecords.Parsed parsed = RuleRecords.parse(record);
    String id = parsed.id();
    if (id == null) {
      return;
    }
    heapBytes += bytesOf(id, parsed.rule()) - bytesOf(id, rules.get(id));
    parsed.applyTo(rules);
    if (parsed.rule() != null) {
      offsets.put(id, record.offset());
    } else {
      offsets.removeLong(id);
    }
    if (rules.size() > MOST_HELD) {
      throw tooMany(record.topic(), String.format(Locale.ROOT, "over %,d", MOST_HELD));
    }
    if (heapBytes > heap / 2) {
      throw new RefusedException(
          String.format(
              Locale.ROOT,
              "The first %,d rules of topic \"%s\" take half of the heap of %,d MiB. %s.",
              rules.size(),
              record.topic(),
              heap >> 20,
              HeapBudget.advice(heap)));
    }
  }

  /** Whether the rules are too many for a run. */
  boolean exceedsLimit() {
    return rules.size() > Limits.RULES;
  }

  /** Refuses rules that are too many for a run. */
  void checkLimit(String topic) {
    if (exceedsLimit()) {
      throw tooMany(topic, String.format(Locale.ROOT, "%,d", rules.size()));
    }
  }

  private static long bytesOf(String id, @Nullable Rule rule) {
    if (rule == null) {
      return 0;
    }
    String note = rule.note();
    return BYTES_PER_RULE
        + bytesOf(id)
        + bytesOf(rule.u())
        + bytesOf(rule.v())
        + (note == null ? 0 : bytesOf(note));
  }

  /** Java keeps Latin-1 in a byte for each character. */
  private static long bytesOf(String text) {
    return text.chars().allMatch(unit -> unit <= 0xFF) ? text.length() : 2L * text.length();
  }

  private static RefusedException tooMany(String topic, String count) {
    return new RefusedException(
        String.format(
            Locale.ROOT,
            "Topic \"%s\" holds %s rules, and the limit is %,d. Withdraw some, and ask again.",
            topic,
            count,
            Limits.RULES));
  }
}
