package io.pivotstream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.client.EdgeSender;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.topology.cuts.Barrier;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.RouterMessage;
import io.pivotstream.topology.recent.RecentChanges;
import io.pivotstream.topology.routing.LeaderEpochs;
import io.pivotstream.topology.routing.Router;
import io.pivotstream.topology.routing.RouterOutput;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

/** What a router has sent at each barrier is one count for each key that holds an edge. */
class KeyedEdgesTest {
  private static final GraphSettings SETTINGS =
      new GraphSettings(
          1, Budget.UNLIMITED, 1, EdgeSemantics.KEYED, 1, 2, new ScorePolicy(true, 0.2, null));
  private static final Ranking RANKING = SETTINGS.ranking();

  private final MockProcessorContext<byte[], RouterOutput> context =
      MockTask.context(0, GraphTopology.ROUTER_STORE, GraphTopology.EDGE_STORE);
  private final TaskMetrics metrics = new TaskMetrics();
  private final Map<String, Integer> sent = new HashMap<>();
  private Router router = start();
  private long offset;

  @Test
  void theGraphFollowsATableThroughUpdatesDeletesAndRestarts() {
    Random random = new Random(1);
    Map<Integer, EdgeChange> table = new HashMap<>();
    for (int round = 0; round < 20; round++) {
      for (int change = 0; change < 1_000; change++) {
        int row = random.nextInt(300);
        EdgeChange edge =
            EdgeChange.add(
                "v" + random.nextInt(12), "v" + random.nextInt(12), random.nextInt(11) / 10.0);
        byte[] removal = random.nextBoolean() ? null : utf8("{\"op\":\"remove\"}");
        boolean deleted = random.nextInt(4) == 0;
        table.compute(row, (key, old) -> deleted ? null : edge);
        read(utf8("row" + row), deleted ? removal : Json.write(edge));
      }
      router.close();
      router = start();

      assertThat(sentAtBarrier()).isEqualTo(halfEdgesOf(table.values()));
    }
  }

  @Test
  void aRecordWithNoKeyIsKeyedByItsPairAsTheSenderWouldKeyIt() {
    List<EdgeChange> kept = List.of(EdgeChange.add("a\tb", "c"), EdgeChange.add("a", "b\tc"));
    kept.forEach(edge -> read(EdgeSender.key(edge), Json.write(edge)));
    read(null, Json.write(List.of(EdgeChange.add("x", "y"), EdgeChange.add("y", "z"))));
    read(utf8("x\ty"), null);
    read(null, Json.write(EdgeChange.remove("z", "y")));
    read(null, Json.write(EdgeChange.remove("z", "y")));
    read(utf8("x\ty"), null);

    assertThat(sentAtBarrier()).isEqualTo(halfEdgesOf(kept));
    assertThat(metrics.unmatchedRemovals()).isEqualTo(1);
    assertThat(metrics.unkeyedRecords()).isEqualTo(3);
  }

  @Test
  void aRowThatIsNoEdgeIsStillThereToDelete() {
    read(utf8("row"), Json.write(EdgeChange.add("a", "b")));
    read(utf8("row"), Json.write(EdgeChange.add("a", "b", 0.1)));
    read(utf8("row"), utf8("{\"op\":\"remove\"}"));

    assertThat(sentAtBarrier()).isEmpty();
    assertThat(metrics.unmatchedRemovals()).isZero();
  }

  @Test
  void anArrayMayFillTheRoutersBufferManyTimes() {
    List<EdgeChange> many =
        IntStream.range(0, 900).mapToObj(n -> EdgeChange.add("u".repeat(1_000) + n, "v")).toList();
    read(null, Json.write(many));
    router = start();

    assertThat(sentAtBarrier()).isEqualTo(halfEdgesOf(many));
  }

  private Router start() {
    EdgeParser parser = EdgeParser.json(SETTINGS.scores());
    return new Router(
        context,
        SETTINGS,
        "edges",
        parser,
        metrics,
        RecentChanges.NONE,
        new LeaderEpochs("edges", 2),
        false);
  }

  private void read(byte[] key, byte[] value) {
    context.setRecordMetadata("edges", 0, offset++);
    router.process(new Record<>(key, value, 0));
  }

  private Map<String, Integer> sentAtBarrier() {
    context.setRecordMetadata("barriers", 0, 0);
    router.process(new Record<>(null, new Barrier(Barrier.Kind.TAKE, 1, 0).toBytes(), 0));
    for (var forwarded : context.forwarded()) {
      byte[] message = ((RouterOutput.Message) forwarded.record().value()).bytes();
      if (RouterMessage.fromBytes(message).body() instanceof RouterMessage.Batch batch) {
        for (HalfEdges half = new HalfEdges(batch.halfEdges()); half.next(); ) {
          sent.merge(
              half.vertex(RANKING::fingerprint) + " " + half.neighbour(),
              half.removes() ? -1 : 1,
              (count, change) -> count + change == 0 ? null : count + change);
        }
      }
    }
    context.resetForwards();
    return sent;
  }

  private static Map<String, Integer> halfEdgesOf(Collection<EdgeChange> rows) {
    Map<String, Integer> halves = new HashMap<>();
    for (EdgeChange row : rows) {
      double score = row.score() == null ? 1 : row.score();
      long u = RANKING.fingerprint(row.u());
      long v = RANKING.fingerprint(row.v());
      if (score >= 0.2 && u != v) {
        halves.merge(u + " " + Scores.element(v, Scores.thousandths(score)), 1, Integer::sum);
        halves.merge(v + " " + Scores.element(u, Scores.thousandths(score)), 1, Integer::sum);
      }
    }
    return halves;
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }
}
