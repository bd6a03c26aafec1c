package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.client.internals.TopicReader;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.schemas.Operation;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sends a steady stream of changes that leaves a graph of the same size and kind: it removes random
 * edges, and puts each back some thousands of changes later. Among them are probes, each an edge
 * between two new vertices, and it times those until a {@code read_committed} consumer sees them.
 */
final class Churn implements AutoCloseable {
  private static final int PROBES_A_SECOND = 50;
  private static final int MOST_EDGES_OUT = 5_000;
  private static final Duration POLL = Duration.ofMillis(50);

  private final EdgeList edges;
  private final String topic;
  private final Random random = new Random(1);
  private final IntLinkedOpenHashSet out = new IntLinkedOpenHashSet();
  private final Deque<EdgeChange> probesIn = new ArrayDeque<>();
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Long> sentAt = new ConcurrentHashMap<>();
  private long probes;

  /** A probe has arrived once {@code output} has a record whose key starts with its first id. */
  Churn(Testbed testbed, EdgeList edges, String topic, String output) {
    this.edges = edges;
    this.topic = topic;
    producer = new KafkaProducer<>(testbed.kafka().producer());
    consumer = new KafkaConsumer<>(testbed.kafka().consumer());
    consumer.assign(TopicReader.partitions(consumer, output));
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
  }

  /** The probes' delays in seconds, ascending, once the last has arrived. */
  double[] run(int changesASecond, Duration length)
      throws InterruptedException, ExecutionException {
    FutureTask<Long> sending = new FutureTask<>(() -> send(changesASecond, length));
    new Thread(sending, "churn").start();
    double[] delays = receive(sending);
    sending.get();
    return delays;
  }

  /** The seconds that one probe takes. */
  double probe() {
    sendProbe();
    return receive(CompletableFuture.completedFuture(0L))[0];
  }

  static double percentile(double[] ascending, double percent) {
    return ascending[(int) Math.ceil(ascending.length * percent / 100) - 1];
  }

  /** Leaves the topic with the graph that it had. */
  @Override
  public void close() {
    out.forEach(edge -> send(ChangeStreams.change(Operation.ADD, edges.packed(edge))));
    probesIn.forEach(probe -> send(EdgeChange.remove(probe.u(), probe.v())));
    producer.close();
    consumer.close();
  }

  private double[] receive(Future<Long> sending) {
    DoubleArrayList delays = new DoubleArrayList();
    long heardAt = System.nanoTime();
    while (!sending.isDone() || !sentAt.isEmpty()) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        Long start = sentAt.remove(new String(record.key(), UTF_8).split("\t", 2)[0]);
        if (start != null) {
          delays.add(Testbed.secondsSince(start));
          heardAt = System.nanoTime();
        }
      }
      if (Testbed.secondsSince(heardAt) > Testbed.TIMEOUT.toSeconds()) {
        throw new IllegalStateException(sentAt.size() + " probes have not arrived.");
      }
    }
    return delays.doubleStream().sorted().toArray();
  }

  private long send(int changesASecond, Duration length) {
    long count = changesASecond * length.toSeconds();
    int probeEvery = Math.max(2, changesASecond / PROBES_A_SECOND);
    long start = System.nanoTime();
    for (long sent = 0; sent < count; sent++) {
      LockSupport.parkNanos(start + sent * 1_000_000_000L / changesASecond - System.nanoTime());
      if (sent % probeEvery == 0) {
        sendProbe();
      } else if (probesIn.size() > 1 && !sentAt.containsKey(probesIn.element().u())) {
        EdgeChange arrived = probesIn.remove();
        send(EdgeChange.remove(arrived.u(), arrived.v()));
      } else {
        changeAnEdge();
      }
    }
    return count;
  }

  private void sendProbe() {
    EdgeChange probe = EdgeChange.add("probe " + ++probes + " a", "probe " + probes + " b");
    probesIn.add(probe);
    sentAt.put(probe.u(), System.nanoTime());
    send(probe);
  }

  private void changeAnEdge() {
    int edge = random.nextInt(edges.size());
    if (out.size() < Math.min(MOST_EDGES_OUT, edges.size() / 10) && out.add(edge)) {
      send(ChangeStreams.change(Operation.REMOVE, edges.packed(edge)));
    } else {
      send(ChangeStreams.change(Operation.ADD, edges.packed(out.removeFirstInt())));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost probe fails the benchmark.
  private void send(EdgeChange change) {
    producer.send(new ProducerRecord<>(topic, EdgeSender.key(change), Json.write(change)));
  }
}
