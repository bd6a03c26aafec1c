package io.pivotstream.service.internals.runtime;

import io.pivotstream.client.internals.registry.SchemaCache;
import io.pivotstream.topology.tasks.FetchedOffsets;
import io.pivotstream.topology.tasks.RecordBundle;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * A stream thread's consumer. It hands over the edges topic's records in {@linkplain RecordBundle
 * bundles}, and none before the {@link SchemaGate} lets it pass. To Streams, a partition that waits
 * for a schema merely ends there for a while. Other topics are left alone.
 */
public final class EdgesConsumer extends KafkaConsumer<byte[], byte[]> {
  /** The consumer property that carries a {@link Source} to the client supplier. */
  public static final String PROPERTY = "pivotstream.edges.source";

  /** What the consumers are told of the graph. */
  public static final class Source {
    private final @Nullable SchemaCache schemas;
    private volatile @Nullable String topic;

    /** {@code schemas} is null if the graph has no registry. */
    public Source(@Nullable SchemaCache schemas) {
      this.schemas = schemas;
    }

    /** Says that routers read this topic. Nothing else could take a bundle apart. */
    public void routersRead(String edgesTopic) {
      topic = edgesTopic;
    }
  }

  private final Source source;
  private final @Nullable SchemaGate gate;

  /** Paused for the length of one poll, and not by Streams. */
  private final Set<TopicPartition> held = new HashSet<>();

  EdgesConsumer(Map<String, Object> config, Source source) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.source = source;
    this.gate = source.schemas == null ? null : new SchemaGate(source.schemas);
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    if (gate == null || gate.isIdle()) {
      return handOver(super.poll(timeout));
    }
    gate.retain(assignment());
    held.addAll(gate.waiting());
    held.removeAll(paused());
    super.pause(held);
    try {
      return handOver(super.poll(timeout));
    } finally {
      if (!held.isEmpty()) {
        held.retainAll(assignment());
        super.resume(held);
        held.clear();
      }
    }
  }

  /** Streams may call this from inside a poll, in a rebalance. */
  @Override
  public void pause(Collection<TopicPartition> partitions) {
    partitions.forEach(held::remove);
    super.pause(partitions);
  }

  /** Streams does this when a thread gives all its tasks up, and when it ends. */
  @Override
  public void unsubscribe() {
    if (gate != null) {
      gate.retain(Set.of());
    }
    super.unsubscribe();
  }

  private ConsumerRecords<byte[], byte[]> handOver(ConsumerRecords<byte[], byte[]> fetched) {
    if (fetched.isEmpty()) {
      return fetched;
    }
    Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> given = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(fetched.nextOffsets());
    for (TopicPartition partition : fetched.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = fetched.records(partition);
      if (!partition.topic().equals(source.topic)) {
        given.put(partition, records);
        continue;
      }
      int ready =
          gate == null
              ? records.size()
              : gate.countReady(partition, records, () -> currentLag(partition).orElse(0));
      if (ready < records.size()) {
        // With the epoch, the consumer still notices a log that is cut short.
        ConsumerRecord<byte[], byte[]> waiting = records.get(ready);
        OffsetAndMetadata position =
            new OffsetAndMetadata(waiting.offset(), waiting.leaderEpoch(), "");
        seek(partition, position);
        FetchedOffsets.keptBack(partition, waiting.offset());
        next.put(partition, position);
      }
      if (ready > 0) {
        given.put(partition, RecordBundle.of(records.subList(0, ready)));
      }
    }
    return new ConsumerRecords<>(given, next);
  }
}
