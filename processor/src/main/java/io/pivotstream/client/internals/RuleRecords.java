package io.pivotstream.client.internals;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.MalformedException;
import io.pivotstream.input.RuleParser;
import io.pivotstream.schemas.Limits;
import io.pivotstream.schemas.Rule;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What all readers and writers of a rules topic agree on. */
public final class RuleRecords {
  /**
   * What one record says.
   *
   * @param id null if the key is no id
   * @param rule null for a tombstone, and if there is a fault
   * @param fault why the record is rejected, or null if it is good
   */
  public record Parsed(@Nullable String id, @Nullable Rule rule, @Nullable String fault) {
    /**
     * Changes the rules that came before, which are kept oldest first. A bad value takes its id's
     * rule away, as compaction will, so that the rules do not depend on when that happens.
     */
    @SuppressWarnings("NonApiType") // The order is the point.
    public void applyTo(LinkedHashMap<String, Rule> rules) {
      if (id != null) {
        rules.remove(id);
        if (rule != null) {
          rules.put(id, rule);
        }
      }
    }
  }

  private RuleRecords() {}

  public static Parsed parse(ConsumerRecord<byte[], byte[]> record) {
    String id = null;
    try {
      id = RuleParser.id(record.key());
      return new Parsed(id, record.value() == null ? null : RuleParser.parse(record.value()), null);
    } catch (MalformedException e) {
      return new Parsed(id, null, e.reason());
    }
  }

  /** Refuses new ids that would take a graph past the limit. */
  public static void checkRoom(Set<String> present, Set<String> coming) {
    long added = coming.stream().filter(id -> !present.contains(id)).count();
    if (added > 0 && present.size() + added > Limits.RULES) {
      throw new RefusedException(
          String.format(
              Locale.ROOT,
              "The graph has %,d rules, and %,d more would pass the limit of %,d. Withdraw some first.",
              present.size(),
              added,
              Limits.RULES));
    }
  }
}
