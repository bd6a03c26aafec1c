package io.pivotstream.service.internals.runtime;

import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A stream thread's producer, which starts no transaction after it has aborted one.
 *
 * <p>A thread's tasks share one transaction. To close a corrupted task, Streams commits the others
 * and then aborts. During a rebalance it skips that commit (seen in 4.4.0), and the other tasks go
 * on as if their writes had been kept. A producer that then acts as if fenced makes the thread roll
 * all of its tasks back, and take a new producer.
 */
final class AbortAwareProducer extends KafkaProducer<byte[], byte[]> {
  private volatile boolean aborted;

  AbortAwareProducer(Map<String, Object> config) {
    super(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public void abortTransaction() {
    aborted = true;
    super.abortTransaction();
  }

  @Override
  public void beginTransaction() {
    if (aborted) {
      throw new ProducerFencedException(
          "The last transaction was aborted, so every task that wrote to it must start over.");
    }
    super.beginTransaction();
  }
}
