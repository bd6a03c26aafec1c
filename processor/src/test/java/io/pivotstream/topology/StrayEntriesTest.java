package io.pivotstream.topology;

import static io.pivotstream.topology.GraphTopology.EDGE_STORE;
import static io.pivotstream.topology.GraphTopology.ROUTER_STORE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.client.RefusedException;
import io.pivotstream.input.EdgeParser;
import io.pivotstream.input.ScorePolicy;
import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Json;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import io.pivotstream.testing.Changes;
import io.pivotstream.topology.cuts.Seal;
import io.pivotstream.topology.edges.RecordPerEdgeSet;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.recent.RecentChanges;
import io.pivotstream.topology.routing.LeaderEpochs;
import io.pivotstream.topology.routing.Router;
import io.pivotstream.topology.routing.RouterBuffer;
import io.pivotstream.topology.routing.RouterOutput;
import io.pivotstream.topology.tasks.InconsistentStoreException;
import io.pivotstream.topology.tasks.StoreRecovery;
import io.pivotstream.topology.vertices.Chunks;
import io.pivotstream.topology.vertices.Inbox;
import io.pivotstream.topology.vertices.VertexPages;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores that have every value of their changelog, and have missed every tombstone. */
class StrayEntriesTest {
  private static final GraphSettings SETTINGS =
      new GraphSettings(1, Budget.UNLIMITED, 1, EdgeSemantics.SET, 1, 1, ScorePolicy.IGNORE, true);
  private static final Ranking RANKING = SETTINGS.ranking();
  private static final Record<byte[], byte[]> ADD =
      new Record<>(null, Json.write(EdgeChange.add("a", "b")), 0);

  private final KeyValueStore<Bytes, byte[]> store =
      MockTask.context(0, "store").getStateStore("store");
  private final MockProcessorContext<byte[], RouterOutput> routerContext =
      MockTask.context(0, ROUTER_STORE, EDGE_STORE);
  private final StoreRecovery recovery = new StoreRecovery();

  @Test
  void strayChunksAndPagesAreNoEdges() throws Exception {
    VertexPages pages = new VertexPages(store, RANKING, false);
    List<EdgeChange> changes = new ArrayList<>();
    Map<Bytes, byte[]> everything = new HashMap<>();
    for (int round = 0; round < 12; round++) {
      int first = round * 3_000;
      List<EdgeChange> some =
          IntStream.range(first, first + 3_000)
              .mapToObj(n -> EdgeChange.add("u" + n, "v" + n))
              .toList();
      changes.addAll(some);
      pages.fold(halfEdges(some), VertexPages.Merging.LAZY, Duration.ofDays(1));
      everything.putAll(entries(store));
    }
    List<EdgeChange> removals =
        changes.stream().skip(3).map(add -> EdgeChange.remove(add.u(), add.v())).toList();
    pages.fold(halfEdges(removals), VertexPages.Merging.EAGER, Duration.ofDays(1));
    seal();
    int rightEntries = entries(store).size();
    everything.forEach(store::putIfAbsent);

    assertThat(entries(store)).hasSizeGreaterThan(rightEntries + 10);
    assertThat(Sealed.gather(store, RANKING, 1).adjacency())
        .isEqualTo(Changes.adjacency(changes.subList(0, 3)));
  }

  @Test
  void aChunkThatTheDirectoryDoesNotAccountForFailsTheGather() {
    VertexPages pages = new VertexPages(store, RANKING, false);
    pages.fold(
        halfEdges(List.of(EdgeChange.add("a", "b"))), VertexPages.Merging.LAZY, Duration.ZERO);
    seal();
    Bytes key = Chunks.page(Long.MIN_VALUE).key(0);
    Output longer = new Output(0).put(ByteBuffer.wrap(store.get(key)));
    store.put(key, longer.put(halfEdges(List.of(EdgeChange.add("c", "d")))).toBytes());

    assertThatThrownBy(() -> Sealed.gather(store, RANKING, 1))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("damaged");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 255_998, 255_999, 256_000})
  void aSequenceThatHasShrunkEndsWhereItShould(int bytes) {
    Chunks.DIRECTORY.write(store, ByteBuffer.allocate(800_000));
    Map<Bytes, byte[]> before = entries(store);
    Chunks.DIRECTORY.write(store, ByteBuffer.allocate(bytes));
    before.forEach(store::putIfAbsent);

    assertThat(Chunks.DIRECTORY.read(store).remaining()).isEqualTo(bytes);
  }

  @Test
  void aBatchThatWasTakenDoesNotComeBackToTheInbox() {
    Inbox inbox = new Inbox(store);
    inbox.add(halfEdges(List.of(EdgeChange.add("behind", "cut"))), 7);
    inbox.add(halfEdges(List.of(EdgeChange.add("in", "cut"))), 0);
    Map<Bytes, byte[]> before = entries(store);
    inbox.take(1_000, 7);
    assertThat(new Inbox(store).bytes()).isEqualTo(inbox.bytes());
    before.forEach(store::putIfAbsent);

    assertThatThrownBy(() -> new Inbox(store)).isInstanceOf(InconsistentStoreException.class);
  }

  @Test
  void anEdgeSetWithAStrayIsWipedOnceAndThenBlamedOnItsChangelog() {
    startRouter().process(ADD);
    assertThat(startRouter()).isInstanceOf(Router.class);
    new RecordPerEdgeSet(routerContext.getStateStore(EDGE_STORE)).replace(1, 2, Scores.MAX);

    assertThatThrownBy(() -> startRouter().process(ADD)).isInstanceOf(TaskCorruptedException.class);
    assertThatThrownBy(this::startRouter)
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("has 2 edges where it should have 1", "pivotstream reset");
  }

  @Test
  void anEdgeSetThatAnEarlierReleaseChangedIsRestoredOnce() {
    startRouter().process(ADD);
    RouterBuffer earlierRelease = new RouterBuffer(routerContext.getStateStore(ROUTER_STORE));
    earlierRelease.advanceTo(2);
    earlierRelease.save();

    assertThatThrownBy(() -> startRouter().process(ADD)).isInstanceOf(TaskCorruptedException.class);
    routerContext.scheduledPunctuators().forEach(MockProcessorContext.CapturedPunctuator::cancel);
    assertThat(startRouter()).isInstanceOf(Router.class);
    for (int tick = 0; tick < 2; tick++) {
      routerContext.scheduledPunctuators().stream()
          .filter(punctuator -> !punctuator.cancelled())
          .forEach(punctuator -> punctuator.getPunctuator().punctuate(0));
    }
    assertThat(startRouter()).isInstanceOf(Router.class);
  }

  private Processor<byte[], byte[], byte[], RouterOutput> startRouter() {
    routerContext.setRecordMetadata("edges", 0, 0);
    LeaderEpochs epochs = new LeaderEpochs("edges", 1);
    return recovery.start(
        routerContext,
        (context, afresh) ->
            new Router(
                context,
                SETTINGS,
                "edges",
                EdgeParser.json(),
                new TaskMetrics(),
                RecentChanges.NONE,
                epochs,
                afresh));
  }

  private void seal() {
    Chunks.SEAL.write(store, Seal.closing(1, 0).sealed(0).toStored());
  }

  private static ByteBuffer halfEdges(List<EdgeChange> changes) {
    return HalfEdgeBatches.of(RANKING, changes);
  }

  private static Map<Bytes, byte[]> entries(KeyValueStore<Bytes, byte[]> store) {
    Map<Bytes, byte[]> entries = new HashMap<>();
    try (var all = store.all()) {
      all.forEachRemaining(entry -> entries.put(entry.key, entry.value));
    }
    return entries;
  }
}
