package io.pivotstream.run.publish;

import io.pivotstream.client.UnavailableException;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.TopicIdentity;
import io.pivotstream.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * The one producer through which a coordinator writes. Its transactional id is fixed, so opening it
 * fences any earlier coordinator and settles that one's last transaction.
 *
 * <p>After any failure it must be closed. Whether the commit took effect may be unknown until the
 * next one is opened. It is also good only for the topics as they were when it was opened: with a
 * partition count that is out of date, it would put one key into two partitions.
 */
public final class Transactions implements AutoCloseable {
  /** Long enough to publish 100 million labels. The next coordinator does not wait for it. */
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private final GraphAdmin graphAdmin;
  private final List<String> topics;
  private final Map<String, TopicIdentity> identities;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Duration timeout;
  private long begunAt;

  public Transactions(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
    Topics publicTopics = graphAdmin.topics();
    this.topics =
        List.of(
            publicTopics.labels(),
            publicTopics.events(),
            publicTopics.runs(),
            publicTopics.control(),
            graphAdmin.names().memory(),
            graphAdmin.names().barriers());
    this.identities = identify();
    Map<String, Object> config = graphAdmin.kafka().producer();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, graphAdmin.names().coordinator());
    config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 50);
    config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    config.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
    TransactionalProducer opened = TransactionalProducer.open(config, TIMEOUT);
    this.producer = opened.producer();
    this.timeout = opened.timeout();
  }

  /** What a topic is for this producer, which must partition by the same count. */
  TopicIdentity identity(String topic) {
    TopicIdentity identity = identities.get(topic);
    if (identity == null) {
      throw TopicIdentity.deleted(topic);
    }
    if (producer.partitionsFor(topic).size() != identity.partitions()) {
      throw changed(topic);
    }
    return identity;
  }

  /** Says which of the coordinator's topics was not there at the opening, if any. */
  public Optional<UnavailableException> missingTopic() {
    return topics.stream()
        .filter(topic -> !identities.containsKey(topic))
        .findFirst()
        .map(TopicIdentity::deleted);
  }

  /** Asks the brokers which of the coordinator's topics is no longer as it was, if any. */
  public Optional<UnavailableException> changedTopic() {
    Map<String, TopicIdentity> now = identify();
    return topics.stream()
        .filter(topic -> !Objects.equals(now.get(topic), identities.get(topic)))
        .findFirst()
        .map(Transactions::changed);
  }

  /** Throws if there is a {@link #changedTopic}. */
  void checkTopics() {
    Optional<UnavailableException> change = changedTopic();
    if (change.isPresent()) {
      throw change.get();
    }
  }

  public void begin() {
    begunAt = System.nanoTime();
    producer.beginTransaction();
  }

  void send(String topic, byte[] key, byte @Nullable [] value) {
    send(new ProducerRecord<>(topic, key, value));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  public void send(ProducerRecord<byte[], byte[]> record) {
    try {
      producer.send(record);
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  void flush() {
    producer.flush();
  }

  public void commit() {
    try {
      producer.commitTransaction();
    } catch (KafkaException e) {
      throw explain(e);
    }
  }

  /** Aborts a transaction that is open, if the brokers answer soon. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(3));
  }

  /** The client reports these two causes as a timeout and as being fenced. */
  private RuntimeException explain(KafkaException failure) {
    Optional<UnavailableException> missing = missingTopic();
    if (missing.isPresent()) {
      return new UnavailableException(String.valueOf(missing.get().getMessage()), failure);
    }
    if (System.nanoTime() - begunAt > timeout.toNanos()) {
      return new UnavailableException(
          ("Publishing outlasted its transaction's %d s. Unless Kafka was down, raise"
                  + " transaction.timeout.ms or the brokers' transaction.max.timeout.ms.")
              .formatted(timeout.toSeconds()),
          failure);
    }
    return failure;
  }

  private Map<String, TopicIdentity> identify() {
    Map<String, TopicIdentity> found = new HashMap<>();
    TopicIdentity.describe(graphAdmin.admin(), topics)
        .forEach((name, topic) -> found.put(name, TopicIdentity.of(topic)));
    return found;
  }

  private static UnavailableException changed(String topic) {
    return new UnavailableException(
        "Topic \"%s\" was deleted, created again or given more partitions.".formatted(topic));
  }
}
