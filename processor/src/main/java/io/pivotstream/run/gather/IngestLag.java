package io.pivotstream.run.gather;

import io.pivotstream.client.RefusedException;
import io.pivotstream.run.GraphAdmin;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/**
 * Waits for the routers to read what the edges topic holds.
 *
 * <p>Their committed offsets need not reach the end, since transaction markers and aborted records
 * take offsets too. So when those stand still, a consumer probes what is left.
 */
public final class IngestLag implements AutoCloseable {
  /** How long offsets are watched to tell that they stand still, or that they race. */
  private static final Duration SAMPLE_INTERVAL = Duration.ofMillis(200);

  private static final Duration PROBE_POLL = Duration.ofMillis(250);

  /** More new records than this in one {@link #SAMPLE_INTERVAL} are a bulk load. */
  private static final int BULK_LOAD_RECORDS = 2_000;

  private final GraphAdmin graphAdmin;
  private final Peers peers;
  private final Duration stallLimit;
  private final KafkaConsumer<byte[], byte[]> probe;

  public IngestLag(GraphAdmin graphAdmin, Peers peers, Duration stallLimit) {
    this.peers = peers;
    this.stallLimit = stallLimit;
    this.graphAdmin = graphAdmin;
    Map<String, Object> config = graphAdmin.kafka().consumer();
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20);
    config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    this.probe = new KafkaConsumer<>(config);
  }

  /** Returns each partition's end as it was at the call, once no record below it is unread. */
  public Map<Integer, Long> awaitRead() throws InterruptedException {
    String topic = graphAdmin.topics().edges();
    graphAdmin.checkTopics();
    Map<TopicPartition, Long> ends = graphAdmin.endOffsets(topic);
    Map<TopicPartition, Long> unread = new HashMap<>(ends);
    Map<TopicPartition, Long> positions = new HashMap<>();
    Map<TopicPartition, Long> recordsSeen = new HashMap<>();
    ProgressDeadline deadline = new ProgressDeadline(stallLimit, peers::restores);
    while (true) {
      Map<TopicPartition, Long> committed = graphAdmin.committedOffsets();
      for (var entry : Map.copyOf(unread).entrySet()) {
        TopicPartition partition = entry.getKey();
        Long position = committed.get(partition);
        if (position == null) {
          position = graphAdmin.startOffsets(topic).getOrDefault(partition, 0L);
        }
        if (!position.equals(positions.put(partition, position))) {
          deadline.renew();
        }
        boolean shouldProbe =
            deadline.waited().compareTo(SAMPLE_INTERVAL) > 0
                && recordsSeen.getOrDefault(partition, -1L) < position;
        if (position >= entry.getValue()
            || (shouldProbe && holdsNoRecord(partition, position, entry.getValue(), recordsSeen))) {
          unread.remove(partition);
        }
      }
      if (unread.isEmpty()) {
        Map<Integer, Long> covered = new TreeMap<>();
        ends.forEach((partition, end) -> covered.put(partition.partition(), end));
        return covered;
      }
      deadline.pause(
          "Nothing is being read from %s: a producer's transaction is open, state is restoring, or the schema registry does not answer."
              .formatted(unread.keySet()));
    }
  }

  /** Whether the edges topic grows as it does in a bulk load. It takes a moment to tell. */
  public boolean isBulkLoading() throws InterruptedException {
    long before = length();
    Thread.sleep(SAMPLE_INTERVAL.toMillis());
    return length() - before > BULK_LOAD_RECORDS;
  }

  private long length() {
    return graphAdmin.endOffsets(graphAdmin.topics().edges()).values().stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  @Override
  public void close() {
    probe.close();
  }

  /** False if a record lies between the offsets, or if an open transaction hides the answer. */
  private boolean holdsNoRecord(
      TopicPartition partition, long from, long end, Map<TopicPartition, Long> recordsSeen) {
    probe.assign(List.of(partition));
    probe.seek(partition, from);
    try {
      long before;
      do {
        before = probe.position(partition);
        for (ConsumerRecord<byte[], byte[]> record : probe.poll(PROBE_POLL)) {
          recordsSeen.put(partition, record.offset());
          return record.offset() >= end;
        }
      } while (probe.position(partition) > before && probe.position(partition) < end);
      return probe.position(partition) >= end;
    } catch (OffsetOutOfRangeException e) {
      throw new RefusedException(graphAdmin.inputLost(partition), e);
    } finally {
      probe.assign(List.of());
    }
  }
}
