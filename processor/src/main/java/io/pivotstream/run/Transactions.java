package io.pivotstream.run;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The one producer through which a coordinator writes. Its transactional id is fixed, so opening it
 * fences any earlier coordinator and settles that one's last transaction.
 *
 * <p>After any failure it must be closed. Whether the commit took effect may be unknown until the
 * next one is opened.
 */
final class Transactions implements AutoCloseable {
  /** Long enough to publish 100 million labels. The next coordinator does not wait for it. */
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private final KafkaProducer<byte[], byte[]> producer;

  Transactions(Deployment deployment) {
    Map<String, Object> config = deployment.kafka().producer();
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, deployment.names().coordinator());
    config.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, (int) TIMEOUT.toMillis());
    config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 50);
    config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    config.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
    producer = new KafkaProducer<>(config);
    try {
      producer.initTransactions();
    } catch (RuntimeException e) {
      producer.close(Duration.ZERO);
      throw e;
    }
  }

  void begin() {
    producer.beginTransaction();
  }

  void send(String topic, byte[] key, byte @Nullable [] value) {
    send(new ProducerRecord<>(topic, key, value));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  void send(ProducerRecord<byte[], byte[]> record) {
    producer.send(record);
  }

  void flush() {
    producer.flush();
  }

  void commit() {
    producer.commitTransaction();
  }

  /** Aborts a transaction that is open, if the brokers answer soon. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(3));
  }
}
