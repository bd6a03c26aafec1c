package io.pivotstream.client.internals;

import io.pivotstream.client.KafkaSettings;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/** Makes the writes that are too rare for a producer to be worth keeping. */
public final class TopicWriter {
  private TopicWriter() {}

  public static void write(KafkaSettings kafka, ProducerRecord<byte[], byte[]> record) {
    write(kafka, List.of(record));
  }

  /** Writes records of one topic in order, and returns once the brokers have them all. */
  public static void write(KafkaSettings kafka, List<ProducerRecord<byte[], byte[]>> records) {
    if (records.isEmpty()) {
      return;
    }
    String action = "write to topic \"" + records.get(0).topic() + "\"";
    try (var producer = new KafkaProducer<byte[], byte[]>(kafka.producer())) {
      for (var sent : records.stream().map(producer::send).toList()) {
        KafkaFailures.await(action, sent);
      }
    } catch (KafkaException e) {
      throw KafkaFailures.explain(action, e);
    }
  }
}
