package io.pivotstream.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pivotstream.input.ChangeSink;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.MalformedException;
import io.pivotstream.service.Pivotstream;
import io.pivotstream.service.ServiceConfig;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;

/**
 * The Streams applications that ingest is compared with. Both get the product's own parser and all
 * of its Streams properties: exactly-once, the commit interval, the cache and the RocksDB memory.
 * As for the product, the clock starts at the first record.
 */
final class Baselines {
  private static final Ranking RANKING = new Ranking(1, Budget.DEFAULT, 1);
  private static final ThreadLocal<EdgeParser> PARSER = ThreadLocal.withInitial(EdgeParser::json);

  @FunctionalInterface
  private interface Finish {
    void await(ServiceConfig graph) throws InterruptedException;
  }

  private Baselines() {}

  /** The seconds until the last record is parsed. It does not wait for the commit. */
  static double readOnly(Testbed testbed, String topic, long changes) throws InterruptedException {
    LongAdder parsed = new LongAdder();
    ChangeSink count =
        (remove, u, uOffset, uLength, v, vOffset, vLength, score) -> parsed.increment();
    return seconds(
        testbed,
        topic,
        records -> records.foreach((key, value) -> parse(value, count)),
        graph -> Testbed.until(() -> parsed.sum() >= changes));
  }

  /** The seconds until each vertex's list of 8-byte neighbours is committed. */
  static double textbook(Testbed testbed, String topic) throws InterruptedException {
    return seconds(
        testbed,
        topic,
        records ->
            records
                .flatMap((key, value) -> halfEdges(value))
                .groupByKey(Grouped.with("half-edges", Serdes.String(), Serdes.ByteArray()))
                .aggregate(
                    () -> new byte[0],
                    (vertex, halfEdge, neighbours) -> apply(halfEdge, neighbours),
                    Materialized.with(Serdes.String(), Serdes.ByteArray())),
        graph -> {
          testbed.awaitCommitted(graph, topic);
          testbed.awaitCommitted(graph, testbed.topicsOf(graph, "-repartition").get(0));
        });
  }

  /** A half-edge is the neighbour, then a byte that is 1 for a removal. */
  private static byte[] apply(byte[] halfEdge, byte[] neighbours) {
    if (halfEdge[Long.BYTES] == 0) {
      byte[] longer = Arrays.copyOf(neighbours, neighbours.length + Long.BYTES);
      System.arraycopy(halfEdge, 0, longer, neighbours.length, Long.BYTES);
      return longer;
    }
    long removed = ByteBuffer.wrap(halfEdge).getLong();
    ByteBuffer list = ByteBuffer.wrap(neighbours);
    int last = neighbours.length - Long.BYTES;
    for (int at = 0; at <= last; at += Long.BYTES) {
      if (list.getLong(at) == removed) {
        byte[] shorter = Arrays.copyOf(neighbours, last);
        if (at < last) {
          System.arraycopy(neighbours, last, shorter, at, Long.BYTES);
        }
        return shorter;
      }
    }
    return neighbours;
  }

  private static double seconds(
      Testbed testbed, String topic, Consumer<KStream<byte[], byte[]>> topology, Finish finish)
      throws InterruptedException {
    ServiceConfig graph = testbed.newGraph(topic).build();
    StreamsBuilder builder = new StreamsBuilder();
    AtomicBoolean begun = new AtomicBoolean();
    Deserializer<byte[]> noticing =
        (from, value) -> {
          if (!begun.get()) {
            begun.set(true);
          }
          return value;
        };
    Serde<byte[]> values = Serdes.serdeFrom(new ByteArraySerializer(), noticing);
    topology.accept(builder.stream(topic, Consumed.with(Serdes.ByteArray(), values)));
    try (Pivotstream settings = Pivotstream.open(graph);
        KafkaStreams streams = new KafkaStreams(builder.build(), settings.streamsProperties())) {
      streams.start();
      Testbed.until(begun::get);
      long start = System.nanoTime();
      finish.await(graph);
      return Testbed.secondsSince(start);
    } finally {
      testbed.discard(graph);
    }
  }

  private static List<KeyValue<String, byte[]>> halfEdges(byte[] value) {
    List<KeyValue<String, byte[]>> halves = new ArrayList<>(2);
    parse(
        value,
        (remove, u, uOffset, uLength, v, vOffset, vLength, score) -> {
          long toU = RANKING.fingerprint(u, uOffset, uLength);
          long toV = RANKING.fingerprint(v, vOffset, vLength);
          halves.add(halfEdge(new String(u, uOffset, uLength, UTF_8), toV, remove));
          halves.add(halfEdge(new String(v, vOffset, vLength, UTF_8), toU, remove));
        });
    return halves;
  }

  private static KeyValue<String, byte[]> halfEdge(String vertex, long neighbour, boolean remove) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES + 1).putLong(neighbour);
    return KeyValue.pair(vertex, bytes.put((byte) (remove ? 1 : 0)).array());
  }

  private static void parse(byte[] value, ChangeSink sink) {
    try {
      PARSER.get().parse(value, sink);
    } catch (MalformedException e) {
      throw new IllegalStateException("The benchmark sent a bad record.", e);
    }
  }
}
