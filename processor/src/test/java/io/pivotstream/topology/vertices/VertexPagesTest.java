package io.pivotstream.topology.vertices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.EdgeChange;
import io.pivotstream.schemas.Operation;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.testing.Changes;
import io.pivotstream.topology.HalfEdgeBatches;
import io.pivotstream.topology.MockTask;
import io.pivotstream.topology.Sealed;
import io.pivotstream.topology.cuts.CutUnavailableException;
import io.pivotstream.topology.cuts.Seal;
import io.pivotstream.topology.format.Format;
import io.pivotstream.topology.format.HalfEdges;
import io.pivotstream.topology.format.Output;
import io.pivotstream.topology.vertices.VertexPages.Merging;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;

class VertexPagesTest {
  private static final Ranking RANKING = new Ranking(3, Budget.UNLIMITED, 1);
  private static final Duration AMPLE = Duration.ofHours(1);

  private final KeyValueStore<Bytes, byte[]> store =
      MockTask.context(0, "pages").getStateStore("pages");

  @Test
  void pagesHoldTheGraphThroughAppendsMergesAndSplits() throws Exception {
    List<EdgeChange> changes = Changes.random(1, 9_000, 120_000, 0.25);
    Random random = new Random(1);
    boolean sawTails = false;
    for (int from = 0, folds = 1; from < changes.size(); folds++) {
      int to = Math.min(changes.size(), from + random.nextInt(6_000));
      fold(
          changes.subList(from, to),
          folds % 9 == 0 ? Merging.EAGER : Merging.LAZY,
          folds % 2 == 0 ? AMPLE : Duration.ZERO);
      from = to;
      sawTails |= directory().stream().anyMatch(page -> page.chunks() > 2);
      if (folds % 15 == 0 || to == changes.size()) {
        assertThat(gather().adjacency().equals(Changes.adjacency(changes.subList(0, to)))).isTrue();
      }
    }
    assertThat(sawTails).isTrue();
    assertThat(directory()).hasSizeGreaterThan(5);
  }

  @Test
  void aHubHasAPageToItselfInValuesThatFitARecord() throws Exception {
    fold(star(Operation.ADD), Merging.EAGER, AMPLE);

    assertThat(gather().adjacency().get("hub")).hasSize(70_000);
    assertThat(directory())
        .filteredOn(page -> page.chunks() > 1)
        .extracting(PageInfo::start)
        .containsExactly(RANKING.fingerprint("hub"));
    assertThat(stored())
        .allSatisfy(entry -> assertThat(entry.value.length).isLessThanOrEqualTo(Format.MAX_BYTES));
  }

  @Test
  void removingEveryEdgeFreesThePages() throws Exception {
    fold(star(Operation.ADD), Merging.EAGER, AMPLE);
    fold(star(Operation.REMOVE), Merging.EAGER, AMPLE);

    assertThat(stored().stream().mapToInt(entry -> entry.value.length).sum()).isLessThan(200);
    fold(List.of(EdgeChange.add("a", "b")), Merging.LAZY, AMPLE);
    assertThat(gather().adjacency()).containsOnlyKeys("a", "b");
  }

  @Test
  void aSmallChangeRewritesNoBody() {
    fold(star(Operation.ADD), Merging.EAGER, AMPLE);
    List<Integer> bodies = directory().stream().map(PageInfo::bodyBytes).toList();

    fold(List.of(EdgeChange.add("hub", "newcomer")), Merging.EAGER, AMPLE);

    assertThat(directory()).extracting(PageInfo::bodyBytes).isEqualTo(bodies);
    assertThat(directory()).filteredOn(page -> page.tailBytes() > 0).hasSize(2);
  }

  @Test
  void twoIdsWithOneFingerprintAreBothKept() {
    Output page = new Output(64).putVarint(0);
    for (String id : List.of("c", "a", "c", "b")) {
      HalfEdges.write(page, false, id.getBytes(UTF_8), 0, 1, RANKING.fingerprint("to " + id));
    }
    PageCursor merging = new PageCursor(page.view(), RANKING, (bytes, offset, length) -> 77);
    ByteBuffer merged = PageCursor.pageOf(PageSplit.of(0, merging).get(0).body());

    PageCursor cursor = new PageCursor(merged, RANKING, RANKING::fingerprint);
    assertThat(cursor.next()).isTrue();
    assertThat(cursor.ids().id()).asString(UTF_8).isEqualTo("a");
    assertThat(cursor.ids().other()).asString(UTF_8).isEqualTo("b");
    assertThat(cursor.next()).isFalse();
  }

  private static List<EdgeChange> star(Operation op) {
    return IntStream.range(0, 70_000)
        .mapToObj(leaf -> new EdgeChange(op, "hub", "" + leaf))
        .toList();
  }

  /** Opens the pages anew each time, so that all they know comes from the store. */
  private void fold(List<EdgeChange> changes, Merging merging, Duration mergeTime) {
    new VertexPages(store, RANKING, false)
        .fold(HalfEdgeBatches.of(RANKING, changes), merging, mergeTime);
  }

  private Sealed gather() throws CutUnavailableException {
    Chunks.SEAL.write(store, Seal.closing(1, 0).sealed(0).write(new Output(64)).view());
    return Sealed.gather(store, RANKING, 1);
  }

  private List<PageInfo> directory() {
    return PageInfo.read(Chunks.DIRECTORY.read(store));
  }

  private List<KeyValue<Bytes, byte[]>> stored() {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
      all.forEachRemaining(entries::add);
    }
    return entries;
  }
}
