package io.pivotstream.topology;

import static io.pivotstream.testing.Hex.fields;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Neighbourhood;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.Hex;
import io.pivotstream.topology.cuts.Barrier;
import io.pivotstream.topology.cuts.RouterProgress;
import io.pivotstream.topology.cuts.Seal;
import io.pivotstream.topology.cuts.SealedPages;
import io.pivotstream.topology.cuts.SetAnomalies;
import io.pivotstream.topology.edges.EdgeLog;
import io.pivotstream.topology.edges.EdgeSet;
import io.pivotstream.topology.edges.KeyedEdges;
import io.pivotstream.topology.edges.LoggedEdgeSet;
import io.pivotstream.topology.edges.RecordPerEdgeSet;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.format.RouterMessage;
import io.pivotstream.topology.format.SequenceNumbers;
import io.pivotstream.topology.routing.RouterBuffer;
import io.pivotstream.topology.routing.RouterStats;
import io.pivotstream.topology.vertices.Chunks;
import io.pivotstream.topology.vertices.Inbox;
import io.pivotstream.topology.vertices.MessageDeduplicator;
import io.pivotstream.topology.vertices.VertexIds;
import io.pivotstream.topology.vertices.VertexPages;
import io.pivotstream.topology.vertices.VertexPages.Merging;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;

/**
 * Format 1, field by field. Graphs in the field hold these bytes, so a failure here calls for a new
 * format version, not for new values. Fingerprints and sketches are pinned in their own package.
 */
class GoldenBytesTest {
  private static final Ranking RANKING = new Ranking(1, Budget.UNLIMITED, 1);
  private static final RouterProgress PROGRESS = new RouterProgress(300, 2, 1);
  private static final RouterMessage.Take TAKE =
      new RouterMessage.Take(9, PROGRESS, SetAnomalies.NONE);
  private static final String SEAL = "0000000000000009 01 00000000000003e8 05 01 03 ac02 02 01";

  private final KeyValueStore<Bytes, byte[]> store =
      MockTask.context(0, "store").getStateStore("store");

  @Test
  void barriers() {
    Barrier take = new Barrier(Barrier.Kind.TAKE, 9, 300);
    Barrier release = new Barrier(Barrier.Kind.RELEASE, 9, 0);

    assertThat(Hex.of(take.key()) + Hex.of(release.key())).isEqualTo("0001");
    assertThat(Hex.of(take.toBytes())).isEqualTo(fields("01 00 0000000000000009 ac02"));
    assertThat(Hex.of(release.toBytes())).isEqualTo(fields("01 01 0000000000000009 00"));
    assertThat(Barrier.fromBytes(take.toBytes())).isEqualTo(take);
  }

  @Test
  void routerMessages() {
    Map.of(
            new RouterMessage.Batch(halfEdge(true, "ab", 7)),
            "00 05 6162 0000000000000007",
            TAKE,
            "01 0000000000000009 ac02 02 01",
            new RouterMessage.Release(9),
            "02 0000000000000009")
        .forEach(
            (body, golden) -> {
              RouterMessage message = new RouterMessage(3, 128, body);
              assertThat(Hex.of(message.toBytes())).isEqualTo(fields("01 03 8001 " + golden));
              assertThat(RouterMessage.fromBytes(Hex.bytes("01 03 8001 " + golden)))
                  .isEqualTo(message);
            });
  }

  @Test
  void eachPartitionHasARangeOfFingerprints() {
    GraphSettings three = new GraphSettings(1, Budget.DEFAULT, 1, EdgeSemantics.COUNTED, 3, 1);
    long third = 0x5555_5556L << 32;

    assertThat(
            LongStream.of(0, third - 1, third, -1)
                .mapToObj(fromLowest -> three.partitionOf(Long.MIN_VALUE + fromLowest)))
        .containsExactly(0, 0, 1, 2);
  }

  @Test
  void aRoutersLogAndMessageCounts() {
    RouterBuffer log = new RouterBuffer(store);
    byte[] ids = ("a".repeat(510) + "b").getBytes(UTF_8);
    log.append(true, ids, 0, 510, ids, 510, 1, Scores.MAX);
    log.countReject();
    log.advanceTo(300);
    log.save();
    SequenceNumbers sequences = new SequenceNumbers(store, 2);
    sequences.advance(1);
    sequences.save();

    assertThat(stored())
        .containsExactly(
            record("00", "01 ac02 01 00 01 6162"),
            record("01", "01 00 01"),
            record("02 00", "01 fd07 01 " + "61".repeat(509)));
  }

  @Test
  void whatEarlierReleasesPassOver() {
    SetAnomalies anomalies = new SetAnomalies(5, 300);
    RouterMessage.Take take = new RouterMessage.Take(9, PROGRESS, anomalies);
    RouterStats stats = new RouterStats(300, 0, 7, anomalies);
    Seal seal = Seal.closing(9, 1_000).with(3, take).sealed(5);
    new MessageDeduplicator(store, 0, 2).isNew(new RouterMessage(1, 0, take), 128);

    assertThat(Hex.of(new RouterMessage(3, 0, take).toBytes()))
        .isEqualTo(fields("01 03 00 01 0000000000000009 ac02 02 01 05 ac02"));
    assertThat(Hex.of(RouterStats.KEY.get()) + Hex.of(stats.toBytes()))
        .isEqualTo(fields("03 01 ac02 01 08 05 ac02"));
    assertThat(RouterStats.fromBytes(stats.toBytes())).isEqualTo(stats);
    assertThat(Hex.of(seal.toStored())).isEqualTo(fields(SEAL + " 05 ac02"));
    assertThat(Seal.fromStored(seal.toStored())).isEqualTo(seal);
    assertThat(stored()).containsExactly(record("01", "01 00 01"), record("03", "01 8001 01"));
    assertThat(Hex.of(Barrier.progress(300).key()) + Hex.of(Barrier.progress(300).toBytes()))
        .isEqualTo(fields("02 01 01 0000000000000000 ac02"));
  }

  @Test
  void theEdgeSet() {
    new RecordPerEdgeSet(store).replace(7, -2, Scores.MAX);

    assertThat(stored()).containsExactly(record("fffffffffffffffe 0000000000000007", "01"));
  }

  @Test
  void scoresUnderOneInARoutersLogAndInTheEdgeSet() {
    RouterBuffer log = new RouterBuffer(store);
    log.append(false, new byte[] {'a'}, 0, 1, new byte[] {'b'}, 0, 1, 750);
    log.save();
    new RecordPerEdgeSet(store).replace(7, -2, 750);

    assertThat(stored())
        .containsExactly(
            record("00", "01 00 00 00 00 02 81a01f 61 62"),
            record("fffffffffffffffe 0000000000000007", "01 ee05"));
  }

  @Test
  void aSetInALog() {
    try (EdgeLog log = new EdgeLog(store, MockTask.TEMPORARY)) {
      EdgeSet set = new LoggedEdgeSet(log);
      set.replace(7, -2, Scores.MAX);
      set.replace(7, -2, 750);
      log.save();
    }

    assertThat(stored())
        .containsExactly(
            record(
                "04",
                "01 00 00 01 13 2d"
                    + " 01 fffffffffffffffe 0000000000000007"
                    + " 00 8e81d07200000000"
                    + " 03 fffffffffffffffe 0000000000000007 ee05"));
  }

  @Test
  void aKeysEdge() throws Exception {
    GraphSettings settings =
        new GraphSettings(
            1, Budget.DEFAULT, 1, EdgeSemantics.KEYED, 1, 5, new ScorePolicy(true, null, null));
    try (EdgeLog keys = new EdgeLog(store, MockTask.TEMPORARY)) {
      new KeyedEdges(keys, settings, (remove, u, uAt, uLength, v, vAt, vLength, score) -> {}, null)
          .read(
              EdgeParser.json(settings.scores()),
              new byte[] {'k'},
              Json.write(EdgeChange.add("a", "b", 0.75)));
      keys.save();
    }
    assertThat(stored())
        .containsExactly(
            record("04", "01 00 00 01 17 17 07 94ccb25c479c265b fe24b3698b5c3c0e 02 81a01f 61 62"));
  }

  @Test
  void anInbox() {
    new Inbox(store).add(halfEdge(false, "ab", 7), 9);

    assertThat(stored())
        .containsExactly(
            record("00", "01 00 01 0b"),
            record("02 0000000000000000", "01 0000000000000009 04 6162 0000000000000007"));
  }

  @Test
  void idsThatShareAFingerprint() {
    Output out = new Output(0);
    new VertexIds(new byte[] {'b'}, null).meet(new byte[] {'a'}).write(out);

    assertThat(Hex.of(out.view())).isEqualTo(fields("03 61 01 62"));
  }

  @Test
  void aLongSequenceIsCutIntoChunks() {
    Chunks.page(5).write(store, ByteBuffer.allocate(256_000));

    assertThat(stored())
        .containsExactly(
            record("03 8000000000000005 00000000", "01" + "00".repeat(255_999)),
            record("03 8000000000000005 00000001", "01 00"));
  }

  @Test
  void aSealedPageWithATailAndWhatAGatherGetsOfIt() throws Exception {
    long vertex = RANKING.fingerprint("ab");
    long last = Long.MAX_VALUE;
    Neighbourhood body = Neighbourhood.empty(RANKING.capacity(vertex));
    body.apply(new long[] {last}, 1, new long[0], 0);
    ByteBuffer list = ByteBuffer.allocate(body.byteSize());
    body.write(list);
    String bodyBytes = "%02x".formatted(8 + 3 + body.byteSize());
    body.apply(new long[] {last}, 1, new long[0], 0);
    CostSketch cost = new CostSketch(RANKING.seed());
    cost.add(vertex, last, 2);

    VertexPages pages = new VertexPages(store, RANKING, false);
    pages.fold(halfEdge(false, "ab", last), Merging.EAGER, Duration.ofDays(1));
    pages.fold(halfEdge(false, "ab", last), Merging.LAZY, Duration.ofDays(1));
    Seal seal = Seal.closing(9, 1_000).with(3, TAKE).sealed(5);
    Chunks.SEAL.write(store, seal.toStored());

    String entry = Hex.of(vertex) + " 04 6162 ";
    assertThat(stored())
        .containsExactly(
            record("00 8000000000000000 00000000", "01 " + SEAL),
            record("01 8000000000000000 00000000", "01 8000000000000000 02 " + bodyBytes + " 0b"),
            record("02 8000000000000000 00000000", "01 " + Hex.of(cost.toBytes())),
            record(
                "03 0000000000000000 00000000", "01 " + bodyBytes + entry + Hex.of(list.array())),
            record("03 0000000000000000 00000001", "01 04 6162 7fffffffffffffff"));

    List<String> frames = new ArrayList<>();
    try (SealedPages sealed = SealedPages.open(store, RANKING, 9)) {
      sealed.send(frame -> frames.add(Hex.of(frame)));
    }
    String hash = Hex.of(body.recover(RANKING, vertex).hash());
    long storedBytes = 5 + String.join("", stored().keySet()).length() / 2;
    storedBytes += String.join("", stored().values()).length() / 2;
    Output end = new Output(0).putVarint(storedBytes).putSized(cost.toBytes());
    assertThat(frames)
        .containsExactly(
            fields(
                "01 00 " + entry + "04 " + hash + " 00 01 7fffffffffffffff 01 7fffffffffffffff 04"),
            fields("01 01 " + SEAL + Hex.of(end.view())));
  }

  @Test
  void enumsKeepTheNumbersThatTheyAreStoredUnder() {
    assertThat(Seal.Stage.values())
        .extracting(Enum::name)
        .containsExactly("CLOSING", "SEALED", "RELEASED");
    assertThat(Recovery.Standing.values())
        .extracting(Enum::name)
        .containsExactly("INTERESTING", "UNINTERESTING", "UNRECOVERED");
  }

  private static ByteBuffer halfEdge(boolean remove, String id, long neighbour) {
    Output out = new Output(0);
    HalfEdges.write(out, remove, id.getBytes(UTF_8), 0, id.length(), neighbour);
    return out.view();
  }

  private static Map.Entry<String, String> record(String key, String value) {
    return entry(fields(key), fields(value));
  }

  private Map<String, String> stored() {
    Map<String, String> records = new TreeMap<>();
    try (var all = store.all()) {
      all.forEachRemaining(one -> records.put(Hex.of(one.key.get()), Hex.of(one.value)));
    }
    return records;
  }
}
