package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.internals.registry.SchemaCache;
import io.pivotstream.input.records.RegistryHeader;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Keeps a record from its router until the registry has answered for its schema. A router that
 * waited for the registry itself would hold up its thread's other tasks, and outstay its
 * transaction and its place in the group. A gate serves one consumer.
 */
final class SchemaGate {
  /** A registry that answers this soon saves fetching the records again. */
  private static final Duration BRIEF = Duration.ofMillis(50);

  /**
   * The last look-up for a partition.
   *
   * @param end every record below this offset was there before the look-up began
   */
  private record Asked(CompletableFuture<SchemaCache.Answer> answer, long end) {
    boolean isAnswered() {
      return answer.isDone() && !answer.isCompletedExceptionally();
    }

    /** Whether the id was unknown even after the record at this offset was written. */
    boolean rulesOut(int id, long offset) {
      return offset < end && answer.join().rulesOut(id);
    }
  }

  private final SchemaCache schemas;
  private final Map<TopicPartition, Asked> asked = new HashMap<>();

  SchemaGate(SchemaCache schemas) {
    this.schemas = schemas;
  }

  boolean isIdle() {
    return asked.isEmpty();
  }

  /** The partitions that are not worth fetching now. */
  List<TopicPartition> waiting() {
    return asked.entrySet().stream()
        .filter(one -> !one.getValue().isAnswered())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Gives up the look-ups of all other partitions. */
  void retain(Set<TopicPartition> assigned) {
    asked.forEach(
        (partition, lookUp) -> {
          if (!assigned.contains(partition)) {
            lookUp.answer.cancel(false);
          }
        });
    asked.keySet().retainAll(assigned);
  }

  /**
   * How many of the records, from the first, a router can read or reject without waiting.
   *
   * @param lag gives the offsets that the partition is known to have after these
   */
  int countReady(
      TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records, LongSupplier lag) {
    Asked before = asked.get(partition);
    if (before != null && !before.isAnswered()) {
      return 0; // Streams has resumed the partition in a rebalance.
    }
    Set<Integer> wanted = new HashSet<>();
    Set<Integer> ruledOut = new HashSet<>();
    int ready = records.size();
    int lastKnown = -1;
    for (int index = 0; index < records.size(); index++) {
      ConsumerRecord<byte[], byte[]> record = records.get(index);
      int id = RegistryHeader.isOn(record.value()) ? RegistryHeader.schemaId(record.value()) : -1;
      if (id == lastKnown || schemas.has(id)) {
        lastKnown = id;
      } else if (before != null && before.rulesOut(id, record.offset())) {
        schemas.noteUnknown(id);
        ruledOut.add(id);
      } else {
        wanted.add(id);
        ready = Math.min(ready, index);
      }
    }
    if (wanted.isEmpty()) {
      if (before != null && records.get(ready - 1).offset() + 1 >= before.end) {
        asked.remove(partition);
      }
      return ready;
    }
    // The new answer replaces the last. Without these, two ids could displace each other for ever.
    wanted.addAll(ruledOut);
    long behind = lag.getAsLong();
    long expected = wanted.size() * (records.size() + behind) / records.size();
    long end = records.get(records.size() - 1).offset() + 1 + behind;
    Asked now = new Asked(schemas.lookUp(wanted, expected), end);
    asked.put(partition, now);
    if (!answersSoon(now)) {
      return ready;
    }
    now.answer.join().unknown().forEach(schemas::noteUnknown);
    return records.size();
  }

  private static boolean answersSoon(Asked lookUp) {
    try {
      lookUp.answer.get(BRIEF.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException | ExecutionException e) {
      return false;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
