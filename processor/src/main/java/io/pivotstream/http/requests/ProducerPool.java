package io.pivotstream.http.requests;

import io.pivotstream.client.internals.KafkaFailures;
import io.pivotstream.run.GraphAdmin;
import io.pivotstream.run.publish.TransactionalProducer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Writes requests to Kafka, each in one transaction, from a few producers that are kept open. */
public final class ProducerPool implements AutoCloseable {
  private static final int ANSWER_MILLIS = 15_000;
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(1);

  /** Well short of the time after which a broker forgets a transactional id. */
  private static final Duration LONGEST_IDLE = Duration.ofHours(1);

  /** Takes the keys and values of one transaction. A null value is a tombstone. */
  @FunctionalInterface
  public interface Records {
    void add(byte[] key, byte @Nullable [] value);
  }

  private record Idle(KafkaProducer<byte[], byte[]> producer, long since) {}

  private final GraphAdmin graphAdmin;
  private final Deque<Idle> idle = new ArrayDeque<>();
  private boolean closed;

  public ProducerPool(GraphAdmin graphAdmin) {
    this.graphAdmin = graphAdmin;
  }

  /**
   * Returns once all that {@code content} adds is committed. A 504 means that nobody knows.
   *
   * @return for each partition that got any, the offset after the last record
   */
  public Map<Integer, Long> write(String topic, Consumer<Records> content) {
    Map<Integer, Long> ends = new ConcurrentHashMap<>();
    try {
      KafkaProducer<byte[], byte[]> producer = borrow();
      try {
        producer.beginTransaction();
        send(producer, topic, content, ends);
        commit(producer, topic);
      } catch (RuntimeException | Error e) {
        // Closing aborts the transaction, which would otherwise hold up readers until it times out.
        producer.close(Duration.ofSeconds(2));
        throw e;
      }
      giveBack(producer);
      return ends;
    } catch (KafkaException e) {
      throw explain(topic, e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    idle.forEach(one -> one.producer().close(Duration.ZERO));
    idle.clear();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the outcome.
  private static void send(
      KafkaProducer<byte[], byte[]> producer,
      String topic,
      Consumer<Records> content,
      Map<Integer, Long> ends) {
    AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    content.accept(
        (key, value) -> {
          producer.send(
              new ProducerRecord<>(topic, key, value),
              (sent, error) -> {
                if (error == null) {
                  ends.merge(sent.partition(), sent.offset() + 1, Math::max);
                } else {
                  failure.compareAndSet(null, error);
                }
              });
          throwIfFailed(topic, failure.get());
        });
    producer.flush();
    throwIfFailed(topic, failure.get());
  }

  private static void commit(KafkaProducer<byte[], byte[]> producer, String topic) {
    try {
      producer.commitTransaction();
    } catch (org.apache.kafka.common.errors.TimeoutException | InterruptException e) {
      throw new Problem(
          504,
          "Kafka did not confirm the commit, so \"%s\" may get all of this request or none of it."
              .formatted(topic));
    }
  }

  private static void throwIfFailed(String topic, @Nullable Exception failure) {
    if (failure != null) {
      throw explain(topic, failure);
    }
  }

  private static RuntimeException explain(String topic, Exception failure) {
    return KafkaFailures.explain("write to topic \"" + topic + "\"", failure);
  }

  private KafkaProducer<byte[], byte[]> borrow() {
    synchronized (this) {
      long stale = System.nanoTime() - LONGEST_IDLE.toNanos();
      while (!idle.isEmpty() && idle.getLast().since() - stale < 0) {
        idle.removeLast().producer().close(Duration.ZERO);
      }
      if (!idle.isEmpty()) {
        return idle.pop().producer();
      }
    }
    return open();
  }

  private synchronized void giveBack(KafkaProducer<byte[], byte[]> producer) {
    if (closed) {
      producer.close(Duration.ZERO);
    } else {
      idle.push(new Idle(producer, System.nanoTime()));
    }
  }

  private KafkaProducer<byte[], byte[]> open() {
    Map<String, Object> config = graphAdmin.kafka().producer();
    // No setting is sure to differ between instances, and two with one id would fence each other.
    config.put(
        ProducerConfig.TRANSACTIONAL_ID_CONFIG,
        graphAdmin.names().graph() + ".http." + UUID.randomUUID());
    config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 4 << 20);
    config.put(ProducerConfig.BATCH_SIZE_CONFIG, 64 << 10);
    config.put(ProducerConfig.LINGER_MS_CONFIG, 20);
    config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, ANSWER_MILLIS);
    config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, ANSWER_MILLIS);
    config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 2 * ANSWER_MILLIS);
    config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    config.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 10);
    return TransactionalProducer.open(config, TRANSACTION_TIMEOUT).producer();
  }
}
