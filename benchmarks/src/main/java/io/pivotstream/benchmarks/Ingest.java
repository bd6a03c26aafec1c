package io.pivotstream.benchmarks;

import io.pivotstream.service.Instance;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.topology.InternalNames;
import io.pivotstream.topology.cuts.Barrier;
import java.net.URI;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Times the product taking in a topic, until every change is folded, sealed and committed. */
final class Ingest {
  private static final long CUT = 1;

  private Ingest() {}

  /** The seconds that a new instance takes, from its first record. */
  static double seconds(Testbed testbed, String topic, long changes) throws InterruptedException {
    return seconds(testbed, testbed.newGraph(topic).build(), changes);
  }

  static double seconds(Testbed testbed, ServiceConfig graph, long records)
      throws InterruptedException {
    try (Instance instance = Instance.start(graph)) {
      Testbed.until(() -> instance.changesRead() > 0);
      long start = System.nanoTime();
      Testbed.until(() -> instance.changesRead() >= records);
      awaitSealed(testbed, graph, instance.address());
      double seconds = Testbed.secondsSince(start);
      if (testbed.holdsRecords(graph.topics().rejects())) {
        throw new IllegalStateException("The benchmark sent a bad record.");
      }
      return seconds;
    } finally {
      testbed.discard(graph);
    }
  }

  /** Takes a cut as a coordinator would, so that nothing is left waiting in a buffer. */
  static void awaitSealed(Testbed testbed, ServiceConfig graph, URI instance)
      throws InterruptedException {
    InternalNames names = InternalNames.of(graph.graph());
    try (var producer = new KafkaProducer<byte[], byte[]>(testbed.kafka().producer())) {
      testbed.awaitCommitted(graph, graph.topics().edges());
      Barrier barrier = new Barrier(Barrier.Kind.TAKE, CUT, 0);
      for (int router = 0; router < Testbed.PARTITIONS; router++) {
        Testbed.await(
            producer.send(
                new ProducerRecord<>(names.barriers(), router, barrier.key(), barrier.toBytes())));
      }
    }
    Integer partitions = graph.partitions();
    for (int next = 0; next < (partitions == null ? Testbed.PARTITIONS : partitions); next++) {
      URI query = instance.resolve("/internal/partitions/" + next + "/adjacency?run=" + CUT);
      Testbed.until(() -> Testbed.answers(query));
    }
    testbed.awaitCommitted(graph, names.halfEdges());
  }
}
