package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pivotstream.client.internals.TopicCreator;
import io.pivotstream.testing.LiveGraph;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class BrokerCrashIT {
  private static final String TOPIC = "commits";

  private final AtomicInteger commits = new AtomicInteger();

  /** With this many producers, some commit is all but sure to be half done. */
  @Test
  void aKilledEmbeddedBrokerFinishesItsCommits(@TempDir Path directory) throws Exception {
    try (Cluster cluster = new Cluster(directory, 1);
        LiveGraph clients = new LiveGraph(cluster.kafka(), "unused", directory, config -> config)) {
      cluster.start();
      new TopicCreator(clients.admin(), 1).ensure(TOPIC, 1, Map.of());
      List<KafkaProducer<byte[], byte[]>> producers = new ArrayList<>();
      try {
        for (int id = 0; id < 8; id++) {
          var producer =
              clients.producer(
                  Map.of("transactional.id", "p" + id, "transaction.timeout.ms", 8_000));
          producers.add(producer);
          new Thread(() -> commitUntilClosed(producer)).start();
        }
        await().atMost(Fleet.TIMEOUT).until(() -> commits.get() >= 100);
        cluster.broker(1).kill();
      } finally {
        producers.forEach(producer -> producer.close(Duration.ZERO));
      }

      cluster.start();

      // Reading to the end fails if a transaction stays open.
      assertThat(clients.records(TOPIC).size()).isGreaterThanOrEqualTo(commits.get());
    }
  }

  private void commitUntilClosed(KafkaProducer<byte[], byte[]> producer) {
    try {
      producer.initTransactions();
      while (true) {
        producer.beginTransaction();
        producer.send(new ProducerRecord<>(TOPIC, new byte[1]));
        producer.commitTransaction();
        commits.incrementAndGet();
      }
    } catch (RuntimeException closed) {
      return;
    }
  }
}
