package io.pivotstream.client.internals;

import io.pivotstream.client.KafkaSettings;
import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a topic's committed records from its start.
 *
 * <p>The end is the high watermark, not the last stable offset. A commit returns before its markers
 * are written, so the stable offset can still lie before a transaction that its producer, or a
 * reader of another topic, already knows to be committed. Progress is judged by the consumer's
 * position, because markers and aborted records take offsets that no record shows.
 */
public final class TopicReader {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration STALL = Duration.ofMinutes(2);

  private TopicReader() {}

  /**
   * Passes on at least every record that was committed before the call, waiting for transactions
   * that were open then.
   *
   * @throws RefusedException if the topic does not exist
   */
  public static void readToEnd(
      KafkaSettings kafka, String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    read(kafka, topic, 0, Long.MAX_VALUE, each, false);
  }

  /** As {@link #readToEnd}, but from an offset, for a topic of one partition. */
  public static void readFrom(
      KafkaSettings kafka, String topic, long from, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    read(kafka, topic, from, Long.MAX_VALUE, each, false);
  }

  /** Passes on the committed records among the last so many offsets of each partition. */
  public static void readLast(
      KafkaSettings kafka,
      String topic,
      long offsets,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    read(kafka, topic, 0, offsets, each, false);
  }

  /**
   * Reads on until it finds the topic at rest, so that each transaction is passed on whole or not
   * at all. Only for a topic that is written in bursts.
   */
  public static void readUntilAtRest(
      KafkaSettings kafka, String topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    read(kafka, topic, 0, Long.MAX_VALUE, each, true);
  }

  /** Settings under which a consumer that is told its partitions answers and closes promptly. */
  public static Map<String, Object> lowLatencyConfig(KafkaSettings kafka) {
    Map<String, Object> config = kafka.consumer();
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    config.putIfAbsent(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000);
    return config;
  }

  /** Asks with a new consumer, which knows of no former leader. */
  public static Map<TopicPartition, Long> highWatermarks(
      KafkaSettings kafka, List<TopicPartition> partitions) {
    try (KafkaConsumer<byte[], byte[]> watermarks = uncommitted(kafka)) {
      return watermarks.endOffsets(partitions);
    } catch (KafkaException e) {
      throw KafkaFailures.explain("read the offsets of " + partitions, e);
    }
  }

  private static KafkaConsumer<byte[], byte[]> uncommitted(KafkaSettings kafka) {
    Map<String, Object> config = kafka.consumer();
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
    return new KafkaConsumer<>(config);
  }

  public static List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer, String topic) {
    return consumer.partitionsFor(topic).stream()
        .map(partition -> new TopicPartition(topic, partition.partition()))
        .toList();
  }

  private static void read(
      KafkaSettings kafka,
      String topic,
      long from,
      long last,
      Consumer<ConsumerRecord<byte[], byte[]>> each,
      boolean untilAtRest) {

    try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(lowLatencyConfig(kafka));
        KafkaConsumer<byte[], byte[]> watermarks = uncommitted(kafka)) {
      List<TopicPartition> partitions = partitions(consumer, topic);
      if (partitions.isEmpty()) {
        throw new RefusedException(
            "Topic \"%s\" does not exist at %s. Check --graph, or start an instance first."
                .formatted(topic, kafka.bootstrapServers()));
      }
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      if (from > 0) {
        partitions.forEach(one -> consumer.seek(one, Math.max(consumer.position(one), from)));
      }
      if (last < Long.MAX_VALUE) {
        // Up to the stable offsets: a sample need not wait for a producer's open transaction.
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        ends.forEach(
            (one, end) -> consumer.seek(one, Math.max(consumer.position(one), end - last)));
        readTo(consumer, ends, topic, each);
        return;
      }
      boolean moved;
      do {
        moved = readTo(consumer, watermarks.endOffsets(partitions), topic, each);
      } while (moved && untilAtRest);
    } catch (KafkaException e) {
      throw KafkaFailures.explain("read topic \"" + topic + "\"", e);
    }
  }

  /** Returns whether there was anything to read. */
  private static boolean readTo(
      KafkaConsumer<byte[], byte[]> consumer,
      Map<TopicPartition, Long> ends,
      String topic,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    Map<TopicPartition, Long> unread = new HashMap<>(ends);
    long left = offsetsLeft(consumer, unread);
    boolean moved = left > 0;
    long lastProgress = System.nanoTime();
    while (left > 0) {
      consumer.poll(POLL).forEach(each);
      long before = left;
      left = offsetsLeft(consumer, unread);
      if (left < before) {
        lastProgress = System.nanoTime();
      } else if (System.nanoTime() - lastProgress > STALL.toNanos()) {
        throw new UnavailableException(
            "Cannot read topic \"%s\" to its end: a transaction is still open, or a broker is down."
                .formatted(topic));
      }
    }
    return moved;
  }

  private static long offsetsLeft(KafkaConsumer<?, ?> consumer, Map<TopicPartition, Long> unread) {
    unread.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    return unread.entrySet().stream()
        .mapToLong(end -> end.getValue() - consumer.position(end.getKey()))
        .sum();
  }
}
