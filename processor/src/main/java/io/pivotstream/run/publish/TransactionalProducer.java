package io.pivotstream.run.publish;

import static org.apache.kafka.clients.producer.ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;

import io.pivotstream.client.RefusedException;
import io.pivotstream.client.internals.KafkaFailures;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnTimeoutException;

/**
 * A producer whose transactions are initialised, with a timeout that the brokers allow. It finds
 * that by asking for less and less, since reading the brokers' limit takes a cluster-wide ACL.
 */
public record TransactionalProducer(KafkaProducer<byte[], byte[]> producer, Duration timeout) {
  private static final String LIMIT = "transaction.max.timeout.ms";

  /** The default of Kafka Streams. Less leaves a fold no room. */
  private static final Duration SHORTEST = Duration.ofSeconds(10);

  /**
   * Fences earlier producers of the transactional id in {@code config}.
   *
   * @param wanted the timeout to try first, unless {@code config} sets one
   * @throws RefusedException if the brokers allow no timeout that will do
   */
  public static TransactionalProducer open(Map<String, Object> config, Duration wanted) {
    Object given = config.get(TRANSACTION_TIMEOUT_CONFIG);
    Duration timeout = wanted;
    while (true) {
      Map<String, Object> attempt = new HashMap<>(config);
      attempt.putIfAbsent(TRANSACTION_TIMEOUT_CONFIG, (int) timeout.toMillis());
      try {
        KafkaProducer<byte[], byte[]> producer = initialise(attempt);
        String millis = String.valueOf(attempt.get(TRANSACTION_TIMEOUT_CONFIG)).strip();
        return new TransactionalProducer(producer, Duration.ofMillis(Long.parseLong(millis)));
      } catch (KafkaException e) {
        if (!isTimeoutRefused(e)) {
          throw e;
        }
        if (given != null) {
          throw new RefusedException(
              "%s=%s is above the brokers' %s. Lower it, or remove it from the Kafka settings."
                  .formatted(TRANSACTION_TIMEOUT_CONFIG, given, LIMIT),
              e);
        }
        if (timeout.compareTo(SHORTEST) <= 0) {
          throw new RefusedException(
              "The brokers' %s is under %d, which is too short for a commit. Raise it."
                  .formatted(LIMIT, SHORTEST.toMillis()),
              e);
        }
        timeout = shorter(timeout);
      }
    }
  }

  /** The client passes this error on as a bare {@link KafkaException} with the broker's text. */
  public static boolean isTimeoutRefused(Throwable failure) {
    return KafkaFailures.causes(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof InvalidTxnTimeoutException
                    || String.valueOf(cause.getMessage()).contains(LIMIT));
  }

  /** The next of the values that brokers are commonly given. */
  private static Duration shorter(Duration refused) {
    return Stream.of(300, 180, 120, 60, 30, 20, 15)
        .map(Duration::ofSeconds)
        .filter(step -> step.compareTo(refused) < 0)
        .findFirst()
        .orElse(SHORTEST);
  }

  private static KafkaProducer<byte[], byte[]> initialise(Map<String, Object> config) {
    KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(config);
    try {
      producer.initTransactions();
      return producer;
    } catch (RuntimeException e) {
      producer.close(Duration.ZERO);
      throw e;
    }
  }
}
