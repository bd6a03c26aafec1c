package io.pivotstream.service.internals.runtime;

import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Gives Streams producers that start no transaction after they have aborted one.
 *
 * <p>A thread's tasks share one transaction. To close a corrupted task, Streams commits the others
 * and then aborts. During a rebalance it skips that commit (seen in 4.4.0), and the other tasks go
 * on as if their writes had been kept. A producer that then acts as if fenced makes the thread roll
 * all of its tasks back, and take a new producer.
 *
 * <p>A stream thread also gets its {@link EdgesConsumer} here.
 */
public class AbortAwareClients implements KafkaClientSupplier {
  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
      private volatile boolean aborted;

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
    };
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return config.get(EdgesConsumer.PROPERTY) instanceof EdgesConsumer.Source source
        ? new EdgesConsumer(config, source)
        : consumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return consumer(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return consumer(config);
  }

  private static Consumer<byte[], byte[]> consumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }
}
