package io.pivotstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Operation;
import io.pivotstream.schemas.Rule;
import io.pivotstream.schemas.Topics;
import io.pivotstream.testing.Changes;
import io.pivotstream.testing.LiveGraph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * An endless stream that adds and removes the edges of one planted graph, with a bad record now and
 * then. It trickles unless it is paused, so cuts go through moving input.
 */
final class Traffic implements AutoCloseable {
  static final byte[] BAD_RECORD = "{\"u\":".getBytes(UTF_8);

  /** Long ids make a modest burst fill the routers' logs, and spread vertices over many pages. */
  private static final String PADDING = "-".repeat(120);

  private static final int BURST = 3_000;
  private static final int DRIP = 20;

  private final String topic;
  private final String rulesTopic;
  private final boolean rich;
  private final Random random;
  private final List<EdgeChange> edges = new ArrayList<>();
  private final BitSet present = new BitSet();
  private final KafkaProducer<byte[], byte[]> producer;
  private final ScheduledExecutorService trickle = Executors.newSingleThreadScheduledExecutor();
  private boolean paused;

  /** {@code rich} adds scores, and rules that come and go. */
  Traffic(LiveGraph graph, long seed, boolean rich) {
    this.rich = rich;
    rulesTopic = Topics.rules(graph.name());
    topic = graph.topics().edges();
    random = new Random(seed);
    for (EdgeChange edge : Changes.planted(seed, 1_200, 20, 0.8, 0.002)) {
      edges.add(EdgeChange.add(edge.u() + PADDING, edge.v() + PADDING));
    }
    for (int leaf = 0; leaf < 300; leaf++) {
      edges.add(EdgeChange.add("leaf " + leaf, edges.get(leaf).u()));
    }
    producer = graph.producer(Map.of("compression.type", "lz4", "batch.size", 64 << 10));
    trickle.scheduleWithFixedDelay(this::trickle, 0, 400, TimeUnit.MILLISECONDS);
  }

  /** Returns once the broker has it. */
  void burst() {
    send(BURST);
    producer.flush();
  }

  /** So few changes that a vertex task appends them to its pages, and merges none. */
  void drip() {
    send(DRIP);
    producer.flush();
  }

  synchronized void setPaused(boolean paused) {
    this.paused = paused;
  }

  void end() throws InterruptedException {
    trickle.shutdown();
    assertThat(trickle.awaitTermination(1, TimeUnit.MINUTES)).as("the trickle has ended").isTrue();
    producer.flush();
  }

  @Override
  public void close() {
    trickle.shutdownNow();
    producer.close(Duration.ZERO);
  }

  private synchronized void trickle() {
    if (!paused) {
      send(DRIP);
      if (rich && random.nextInt(3) == 0) {
        changeARule();
      }
    }
  }

  private void changeARule() {
    EdgeChange pair = edges.get(random.nextInt(200));
    Rule rule =
        random.nextBoolean()
            ? Rule.different(pair.u(), pair.v())
            : Rule.same(pair.u(), "kept " + random.nextInt(4));
    byte[] id = ("rule " + random.nextInt(12)).getBytes(UTF_8);
    producer.send(
        new ProducerRecord<>(rulesTopic, id, random.nextInt(4) == 0 ? null : Json.write(rule)));
  }

  private synchronized void send(int count) {
    for (int sent = 0; sent < count; sent++) {
      int index = random.nextInt(edges.size());
      EdgeChange edge = edges.get(index);
      EdgeChange change = present.get(index) ? EdgeChange.remove(edge.v(), edge.u()) : edge;
      if (rich && (!present.get(index) || random.nextInt(3) == 0)) {
        change = new EdgeChange(Operation.ADD, edge.u(), edge.v(), random.nextInt(300, 1001) / 1e3);
      }
      present.set(index, change.op() == Operation.ADD);
      producer.send(new ProducerRecord<>(topic, EdgeSender.key(change), Json.write(change)));
      if (random.nextInt(100) == 0) {
        producer.send(new ProducerRecord<>(topic, EdgeSender.key(change), BAD_RECORD));
      }
    }
  }
}
