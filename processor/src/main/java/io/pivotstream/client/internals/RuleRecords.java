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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all readers and writers of a rules topic agree on. */
public final class RuleRecords {
  private static final Logger LOG = LoggerFactory.getLogger(RuleRecords.class);

  private RuleRecords() {}

  /**
   * Applies a record to the rules before it, which are kept oldest first. A bad value takes its
   * id's rule away, as compaction will, so that the rules do not depend on when that happens.
   *
   * @return the id, or null if the key is none
   */
  @SuppressWarnings("NonApiType") // The order is the point.
  public static @Nullable String apply(
      ConsumerRecord<byte[], byte[]> record, LinkedHashMap<String, Rule> rules) {
    String id = null;
    try {
      id = RuleParser.id(record.key());
      rules.remove(id);
      if (record.value() != null) {
        rules.put(id, RuleParser.parse(record.value()));
      }
    } catch (MalformedException e) {
      LOG.debug("Passing over offset {}, which the coordinator rejects", record.offset(), e);
    }
    return id;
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
