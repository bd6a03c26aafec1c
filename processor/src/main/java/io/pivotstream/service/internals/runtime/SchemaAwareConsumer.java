package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.internals.registry.SchemaCache;
import io.pivotstream.input.records.RegistryHeader;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * A stream thread's consumer, which gives it no record of the edges topic before the registry has
 * answered for its schema. To Streams, the partition merely ends there for a while.
 *
 * <p>A router that waited for the registry itself would hold up its thread's other tasks, and
 * outstay its transaction and its place in the group.
 */
public final class SchemaAwareConsumer extends KafkaConsumer<byte[], byte[]> {
  /** The consumer property that carries a {@link Source} to the client supplier. */
  public static final String PROPERTY = "pivotstream.schema.source";

  /** A registry that answers this soon saves fetching the records again. */
  private static final Duration BRIEF = Duration.ofMillis(50);

  /** The topic whose records need schemas, and where those are. */
  public record Source(String topic, SchemaCache schemas) {}

  /**
   * The last look-up for a partition.
   *
   * @param last the offset up to which it asked for every schema
   * @param end every record below this was there before it began
   */
  private record Asked(CompletableFuture<SchemaCache.Answer> answer, long last, long end) {
    /** Whether it shows that the id was unknown when the record at this offset was written. */
    boolean rulesOut(int id, long offset) {
      Set<Integer> all = answer.join().all();
      return (offset <= last && answer.join().unknown().contains(id))
          || (all != null && offset < end && !all.contains(id));
    }
  }

  private final Source source;
  private final Map<TopicPartition, Asked> asked = new HashMap<>();

  /** Paused for the length of one poll, and not by Streams. */
  private final Set<TopicPartition> held = new HashSet<>();

  SchemaAwareConsumer(Map<String, Object> config, Source source) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.source = source;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    asked.forEach(
        (partition, lookUp) -> {
          if (!lookUp.answer.isDone()
              && assignment().contains(partition)
              && !paused().contains(partition)) {
            held.add(partition);
          }
        });
    super.pause(held);
    try {
      return withSchemas(super.poll(timeout));
    } finally {
      if (!asked.isEmpty()) {
        Set<TopicPartition> assigned = assignment();
        held.retainAll(assigned);
        super.resume(held);
        held.clear();
        Set.copyOf(asked.keySet()).stream()
            .filter(one -> !assigned.contains(one))
            .forEach(this::forget);
      }
    }
  }

  /** Streams may call this from inside a poll, in a rebalance. */
  @Override
  public void pause(Collection<TopicPartition> partitions) {
    partitions.forEach(held::remove);
    super.pause(partitions);
  }

  /** Streams leaves the group when it gives its tasks up, and before it closes. */
  @Override
  public void unsubscribe() {
    Set.copyOf(asked.keySet()).forEach(this::forget);
    super.unsubscribe();
  }

  private void forget(TopicPartition partition) {
    Asked old = asked.remove(partition);
    if (old != null) {
      old.answer.cancel(false);
    }
  }

  private ConsumerRecords<byte[], byte[]> withSchemas(ConsumerRecords<byte[], byte[]> fetched) {
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> given = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
    for (TopicPartition partition : fetched.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
      int ready =
          partition.topic().equals(source.topic) ? countReady(partition, records) : records.size();
      if (ready < records.size()) {
        ConsumerRecord<byte[], byte[]> waiting = records.get(ready);
        // With the epoch, the consumer still notices a log that is cut short.
        OffsetAndMetadata position =
            new OffsetAndMetadata(waiting.offset(), waiting.leaderEpoch(), "");
        seek(partition, position);
        next.put(partition, position);
      }
      if (ready > 0) {
        given.put(partition, records.subList(0, ready));
      }
    }
    return new ConsumerRecords<>(given, next);
  }

  /** How many of the records, from the first, a router can read or reject without waiting. */
  private int countReady(TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records) {
    Asked before = asked.get(partition);
    if (before != null && !isAnswered(before)) {
      return 0; // Streams has resumed the partition in a rebalance.
    }
    Set<Integer> wanted = new HashSet<>();
    int ready = records.size();
    int lastKnown = -1;
    for (int index = 0; index < records.size(); index++) {
      ConsumerRecord<byte[], byte[]> record = records.get(index);
      int id = RegistryHeader.isOn(record.value()) ? RegistryHeader.schemaId(record.value()) : -1;
      if (id == lastKnown || source.schemas.has(id)) {
        lastKnown = id;
      } else if (before != null && before.rulesOut(id, record.offset())) {
        source.schemas.noteUnknown(id);
      } else {
        wanted.add(id);
        ready = Math.min(ready, index);
      }
    }
    if (wanted.isEmpty()) {
      return ready;
    }
    long last = records.get(records.size() - 1).offset();
    long behind = currentLag(partition).orElse(0);
    long expected = wanted.size() * (records.size() + behind) / records.size();
    Asked now = new Asked(source.schemas.lookUp(wanted, expected), last, last + 1 + behind);
    asked.put(partition, now);
    if (!answersSoon(now)) {
      return ready;
    }
    now.answer.join().unknown().forEach(source.schemas::noteUnknown);
    return records.size();
  }

  private static boolean isAnswered(Asked lookUp) {
    return lookUp.answer.isDone() && !lookUp.answer.isCompletedExceptionally();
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
