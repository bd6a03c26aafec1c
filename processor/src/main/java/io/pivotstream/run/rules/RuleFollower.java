package io.pivotstream.run.rules;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.UnavailableException;
import io.pivotstream.client.internals.Consumers;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.TopicIdentity;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Reads on in the rules topic from the rules of a full run, so that an update need not read it
 * whole. It is polled all the time, and so sees each withdrawal before compaction can drop it.
 */
public final class RuleFollower implements AutoCloseable {
  private final GraphAdmin graphAdmin;
  private final RuleBook book;
  private final TopicPartition partition;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private RuleBook.Version version = RuleBook.Version.NONE;
  private long checkedAt = System.nanoTime();

  /** Set while this user may not read the topic, whose end then tells whether the rules hold. */
  private boolean denied;

  public RuleFollower(GraphAdmin graphAdmin, RuleBook book) {
    this.graphAdmin = graphAdmin;
    this.book = book;
    this.partition = new TopicPartition(graphAdmin.rulesTopic(), 0);
    Map<String, Object> config = TopicReader.lowLatencyConfig(graphAdmin.kafka());
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    this.consumer = new KafkaConsumer<>(config);
  }

  public void startAfter(RuleBook.Version obeyed) {
    version = obeyed;
    denied = false;
    consumer.assign(obeyed.topicId() == null ? List.of() : List.of(partition));
    if (obeyed.topicId() != null) {
      consumer.seek(partition, obeyed.offset());
    }
  }

  /**
   * The rules as far as they have come, which is the same object as before if nothing has. It is
   * empty if only a full run can tell, as when the topic has been replaced or holds too many.
   */
  public Optional<RuleBook.Version> poll() {
    try {
      if (isOutdated()) {
        return Optional.empty();
      }
      if (version.topicId() != null && !denied) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ZERO);
        if (!records.isEmpty()) {
          version = book.extend(version, records, consumer.position(partition));
        }
      }
    } catch (AuthorizationException e) {
      denied = true;
    } catch (InvalidOffsetException | RefusedException e) {
      return Optional.empty();
    }
    return version.exceedsLimit() ? Optional.empty() : Optional.of(version);
  }

  @Override
  public void close() {
    Consumers.closeAtOnce(consumer);
  }

  private boolean isOutdated() {
    if (System.nanoTime() - checkedAt < TopicIdentity.CHECK_INTERVAL.toNanos()) {
      return false;
    }
    try {
      LogEnd end = LogEnd.of(graphAdmin).orElse(null);
      return end == null
          ? version.topicId() != null
          : !end.topicId().equals(version.topicId())
              || (denied && end.offset() != version.offset());
    } catch (UnavailableException e) {
      return false; // While Kafka is down, nothing changes.
    } finally {
      checkedAt = System.nanoTime();
    }
  }
}
