package io.pivotstream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Summary;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import io.pivotstream.topology.EdgeSemantics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Keeps adding and removing the edges of a planted graph, and remembers where each change went. To
 * a set, it also sends changes that repeat the last.
 */
final class SteadyProducer implements AutoCloseable {
  /** With long ids, a modest burst overflows the routers' logs into the inboxes. */
  private static final String PADDING = "-".repeat(120);

  private final String topic;
  private final EdgeSemantics semantics;
  private final Random random = new Random(1);
  private final List<EdgeChange> pairs = Changes.planted(1, 300, 15, 0.8, 0.005);
  private final BitSet present = new BitSet();
  private final List<Sent> sent = new ArrayList<>();
  private final KafkaProducer<byte[], byte[]> producer;
  private final ScheduledExecutorService trickle = Executors.newSingleThreadScheduledExecutor();

  private record Sent(EdgeChange edge, boolean added, Future<RecordMetadata> place) {}

  SteadyProducer(LiveGraph graph, EdgeSemantics semantics) {
    this.topic = graph.topics().edges();
    this.semantics = semantics;
    this.producer = graph.producer(Map.of());
    trickle.scheduleWithFixedDelay(() -> send(5), 0, 250, TimeUnit.MILLISECONDS);
  }

  void burst() {
    send(1_500);
    producer.flush();
  }

  void endTrickle() throws InterruptedException {
    trickle.shutdown();
    assertThat(trickle.awaitTermination(1, TimeUnit.MINUTES)).as("the trickle has ended").isTrue();
    producer.flush();
  }

  /** The edges that the changes below a run's offsets leave. */
  synchronized List<EdgeChange> graphAt(Summary run)
      throws ExecutionException, InterruptedException {
    Map<EdgeChange, Boolean> latest = new HashMap<>();
    for (Sent one : sent) {
      RecordMetadata place = one.place().get();
      if (place.offset() < run.offsets().get(place.partition())) {
        latest.put(one.edge(), one.added());
      }
    }
    return latest.keySet().stream().filter(latest::get).toList();
  }

  @Override
  public void close() {
    trickle.shutdownNow();
    producer.close(Duration.ZERO);
  }

  private synchronized void send(int changes) {
    for (int i = 0; i < changes; i++) {
      int pair = random.nextInt(pairs.size());
      EdgeChange edge =
          EdgeChange.add(pairs.get(pair).u() + PADDING, pairs.get(pair).v() + PADDING);
      if (semantics == EdgeSemantics.COUNTED || random.nextInt(5) > 0) {
        present.flip(pair);
      }
      boolean adds = present.get(pair);
      EdgeChange change = adds ? edge : EdgeChange.remove(edge.v(), edge.u());
      var record = new ProducerRecord<>(topic, EdgeSender.key(change), Json.write(change));
      sent.add(new Sent(edge, adds, producer.send(record)));
    }
  }
}
