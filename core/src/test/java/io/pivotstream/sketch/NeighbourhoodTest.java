package io.pivotstream.sketch;

import static io.pivotstream.sketch.Neighbourhoods.EVERYONE;
import static io.pivotstream.sketch.Neighbourhoods.add;
import static io.pivotstream.sketch.Neighbourhoods.apply;
import static io.pivotstream.sketch.Neighbourhoods.bytes;
import static io.pivotstream.sketch.Neighbourhoods.fingerprints;
import static io.pivotstream.sketch.Neighbourhoods.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pivotstream.sketch.Recovery.Miscount;
import io.pivotstream.sketch.Recovery.Standing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NeighbourhoodTest {
  /** 1 and −1, the ends of the signed order, and a root of unity. */
  private static final long[] AWKWARD = {1, -(1L << 32), Long.MAX_VALUE, Long.MIN_VALUE, 1L << 48};

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 6, 10})
  void everySmallSetOfCountsIsRecoveredOrReported(int capacity) {
    long[] filler = fingerprints(random, 2 * capacity + 1);
    for (int code = 0; code < 1 << (2 * AWKWARD.length); code++) {
      NaiveNeighbourhood naive = new NaiveNeighbourhood();
      Neighbourhood vertex = Neighbourhood.empty(capacity);
      add(vertex, filler);
      for (int i = 0; i < AWKWARD.length; i++) {
        int count = ((code >> (2 * i)) & 3) - 1;
        long[] copies = new long[Math.abs(count)];
        Arrays.fill(copies, AWKWARD[i]);
        vertex.apply(copies, Math.max(0, count), copies, Math.max(0, -count));
        if (count != 0) {
          naive.change(AWKWARD[i], count);
        }
      }
      assertTrue(vertex.sketched());
      remove(vertex, filler);

      boolean decodable = naive.net() == naive.positive() && naive.net() <= capacity;
      assertEquals(!decodable, vertex.sketched(), "case " + code);
      assertMatches(vertex, naive, capacity);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyShortStreamMatchesAMapAtEachStep(int capacity) {
    explore(bytes(Neighbourhood.empty(capacity)), new NaiveNeighbourhood(), capacity, 5);
  }

  private static void explore(byte[] state, NaiveNeighbourhood naive, int capacity, int steps) {
    for (int move = 0; steps > 0 && move < 8; move++) {
      long[] neighbour = {AWKWARD[move / 2]};
      int by = move % 2 == 0 ? 1 : -1;
      Neighbourhood vertex = Neighbourhood.read(ByteBuffer.wrap(state), capacity);
      vertex.apply(neighbour, Math.max(0, by), neighbour, Math.max(0, -by));
      naive.change(neighbour[0], by);
      assertMatches(vertex, naive, capacity);
      explore(bytes(vertex), naive, capacity, steps - 1);
      naive.change(neighbour[0], -by);
    }
  }

  @Test
  void randomBatchesWithRepeatsAndStrayRemovalsMatchAMap() {
    for (int trial = 0; trial < 150; trial++) {
      int capacity = 1 + random.nextInt(40);
      long[] universe = fingerprints(random, 1 + random.nextInt(3 * capacity));
      Neighbourhood vertex = Neighbourhood.empty(capacity);
      NaiveNeighbourhood naive = new NaiveNeighbourhood();
      for (int batch = 0; batch < 8; batch++) {
        long[] added = sample(universe, random.nextInt(capacity + 2));
        long[] removed = sample(universe, random.nextInt(capacity / 2 + 2));
        apply(vertex, added, removed);
        Arrays.stream(added).forEach(f -> naive.change(f, 1));
        Arrays.stream(removed).forEach(f -> naive.change(f, -1));
        assertMatches(vertex, naive, capacity);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 17, 64, 127, 128, 129, 300, 513, 1024, 2500, 8192})
  void aFullSketchGivesItsNeighboursBackAndOneMoreIsTooMany(int capacity) {
    long[] kept = fingerprints(random, capacity);
    long[] noise = fingerprints(random, capacity + 2);
    Neighbourhood vertex = Neighbourhood.empty(capacity);
    add(vertex, noise);
    add(vertex, Arrays.copyOf(kept, capacity / 2));
    apply(
        vertex,
        Arrays.copyOfRange(kept, capacity / 2, capacity),
        Arrays.copyOfRange(noise, 1, noise.length));

    assertThat(vertex.sketched()).isTrue();
    assertThat(vertex.degree()).isEqualTo(capacity + 1);
    assertThat(vertex.byteSize()).isLessThanOrEqualTo(8 * (capacity + 6));
    assertThat(vertex.recover(EVERYONE, 1).neighbours()).isEmpty();

    remove(vertex, noise[0]);

    Arrays.sort(kept);
    assertThat(vertex.sketched()).isFalse();
    assertArrayEquals(kept, vertex.recover(EVERYONE, 1).neighbours());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 200})
  void repeatedEdgesComeBackWithTheirCounts(int distinct) {
    int capacity = 600;
    long[] noise = fingerprints(random, 2 * capacity);
    long[] few = fingerprints(random, distinct);
    long[] kept =
        LongStream.concat(
                Arrays.stream(sample(few, capacity / 2)),
                LongStream.generate(() -> few[0]).limit(capacity / 2))
            .toArray();
    NaiveNeighbourhood naive = new NaiveNeighbourhood();
    Arrays.stream(kept).forEach(f -> naive.change(f, 1));
    Neighbourhood vertex = Neighbourhood.empty(capacity);
    add(vertex, kept);
    add(vertex, noise);
    assertThat(vertex.sketched()).isTrue();

    remove(vertex, noise);

    assertThat(vertex.sketched()).isFalse();
    assertMatches(vertex, naive, capacity);
  }

  @Test
  void theResultDependsOnlyOnTheFinalEdges() {
    Ranking ranking = new Ranking(7, new Budget(6), 1);
    int cameBack = 0;
    for (int trial = 0; trial < 300; trial++) {
      long self = ranking.fingerprint("v" + trial);
      long capacity = ranking.capacity(self);
      long[] kept = fingerprints(random, random.nextInt(30));
      List<long[]> changes = new ArrayList<>();
      Arrays.stream(kept).forEach(f -> changes.add(new long[] {f, 1}));
      for (long f : fingerprints(random, random.nextInt(80))) {
        changes.add(new long[] {f, 1});
        changes.add(new long[] {f, -1});
      }
      Collections.shuffle(changes, new Random(trial));
      Neighbourhood vertex = Neighbourhood.empty(capacity);
      boolean wasSketched = false;
      for (int from = 0; from < changes.size(); ) {
        int to = Math.min(changes.size(), from + 1 + random.nextInt(20));
        apply(vertex, side(changes.subList(from, to), 1), side(changes.subList(from, to), -1));
        vertex = Neighbourhood.read(ByteBuffer.wrap(bytes(vertex)), capacity);
        wasSketched |= vertex.sketched();
        from = to;
      }
      cameBack += wasSketched && !vertex.sketched() ? 1 : 0;

      NaiveNeighbourhood naive = new NaiveNeighbourhood();
      Arrays.stream(kept).forEach(f -> naive.change(f, 1));
      boolean interesting = kept.length * ranking.rank(self, 0) < 6;
      Recovery recovery = vertex.recover(ranking, self);
      assertThat(recovery.degree()).isEqualTo(kept.length);
      assertThat(recovery.hash()).isEqualTo(naive.hash());
      assertThat(recovery.miscounts()).isEmpty();
      assertThat(recovery.standing())
          .isEqualTo(interesting ? Standing.INTERESTING : Standing.UNINTERESTING);
      assertThat(recovery.neighbours()).isEqualTo(interesting ? naive.neighbours() : new long[0]);
      assertThat(vertex.isEmpty()).isEqualTo(kept.length == 0);
    }
    assertThat(cameBack).isGreaterThan(50);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 5, 50})
  void removingAbsentEdgesIsReportedAndHealsWhenTheyAreAdded(int strays) {
    long[] kept = fingerprints(random, 100 + strays);
    long[] absent = fingerprints(random, strays);
    long[] noise = fingerprints(random, 200);
    Neighbourhood vertex = Neighbourhood.empty(100);
    add(vertex, noise);
    apply(vertex, kept, absent);
    remove(vertex, noise);

    assertThat(vertex.degree()).isEqualTo(100);
    assertThat(vertex.recover(EVERYONE, 1).standing()).isEqualTo(Standing.UNRECOVERED);
    assertThat(vertex.recover(EVERYONE, 1).neighbours()).isEmpty();

    apply(vertex, absent, Arrays.copyOfRange(kept, 100, kept.length));

    assertThat(vertex.recover(EVERYONE, 1).neighbours())
        .containsExactly(Arrays.stream(kept, 0, 100).sorted().toArray());
  }

  @Test
  void aListKeepsANegativeCountWithoutLosingItsNeighbours() {
    Neighbourhood vertex = Neighbourhood.empty(10);
    apply(vertex, new long[] {5, 3, 5}, new long[] {4});

    Recovery recovery = vertex.recover(EVERYONE, 1);
    assertThat(recovery.degree()).isEqualTo(3);
    assertThat(recovery.neighbours()).containsExactly(3, 5);
    assertThat(recovery.miscounts()).containsExactly(new Miscount(4, -1), new Miscount(5, 2));
  }

  @Test
  void aVertexChangesFormOnlyPastAGap() {
    long[] neighbours = fingerprints(random, 126);
    Neighbourhood vertex = Neighbourhood.empty(100);
    add(vertex, Arrays.copyOf(neighbours, 125));
    assertThat(vertex.sketched()).isFalse();
    add(vertex, neighbours[125]);
    assertThat(vertex.sketched()).isTrue();
    remove(vertex, Arrays.copyOf(neighbours, 25));
    assertThat(vertex.sketched()).isTrue();
    remove(vertex, neighbours[25]);
    assertThat(vertex.sketched()).isFalse();
  }

  @Test
  void halfAMillionNeighboursStayAListAtUnlimitedCapacity() {
    long[] neighbours = fingerprints(random, 500_100);
    Neighbourhood vertex = Neighbourhood.empty(Long.MAX_VALUE);
    add(vertex, Arrays.copyOf(neighbours, 300_000));
    add(vertex, Arrays.copyOfRange(neighbours, 300_000, 500_000));
    apply(vertex, Arrays.copyOfRange(neighbours, 500_000, 500_100), Arrays.copyOf(neighbours, 100));
    byte[] bytes = bytes(vertex);

    assertThat(bytes.length).isEqualTo(3 + 8 * 500_000);
    assertArrayEquals(
        Arrays.stream(neighbours).skip(100).sorted().toArray(),
        Neighbourhood.read(ByteBuffer.wrap(bytes), Long.MAX_VALUE)
            .recover(EVERYONE, 1)
            .neighbours());
  }

  @Test
  void onlyTheCountedPartOfABatchIsAppliedAndNoArrayIsShared() {
    long[] added = {9, 2, 0};
    Neighbourhood vertex = Neighbourhood.empty(10);
    vertex.apply(added, 2, new long[] {2}, 0);
    Arrays.fill(added, 7);
    Arrays.fill(vertex.recover(EVERYONE, 1).neighbours(), 7);

    assertThat(vertex.recover(EVERYONE, 1).neighbours()).containsExactly(2, 9);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -1, -(1L << 32) + 1})
  void aBatchWithAValueThatIsNoFingerprintIsRefusedWhole(long value) {
    Neighbourhood vertex = Neighbourhood.empty(10);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> apply(vertex, new long[] {3}, new long[] {value}))
        .withMessageContaining(value + " is not a fingerprint");
    assertThat(vertex.isEmpty()).isTrue();
  }

  /** Plain assertions, because this runs some hundred thousand times. */
  private static void assertMatches(Neighbourhood vertex, NaiveNeighbourhood naive, int capacity) {
    Recovery recovery = vertex.recover(EVERYONE, 1);
    assertEquals(naive.hash(), recovery.hash());
    assertEquals(naive.entries() == 0, vertex.isEmpty());
    assertEquals(vertex.sketched(), recovery.sketched());
    if (vertex.sketched()) {
      assertTrue(naive.net() > capacity || naive.net() < naive.positive());
      assertEquals(Math.max(0, naive.net()), recovery.degree());
      assertEquals(Standing.UNRECOVERED, recovery.standing());
      assertEquals(0, recovery.neighbours().length);
      byte[] bytes = bytes(vertex);
      long[] series = new long[capacity + 5];
      series[0] = 1;
      ByteBuffer.wrap(bytes)
          .position(bytes.length - 8 * (capacity + 4))
          .asLongBuffer()
          .get(series, 1, capacity + 4);
      assertArrayEquals(naive.series(capacity + 5), series);
    } else {
      assertTrue(naive.entries() <= Math.ceil(1.25 * capacity));
      assertEquals(naive.positive(), recovery.degree());
      assertArrayEquals(naive.neighbours(), recovery.neighbours());
      assertEquals(naive.miscounts(), recovery.miscounts());
    }
  }

  private long[] sample(long[] universe, int count) {
    return random.ints(count, 0, universe.length).mapToLong(i -> universe[i]).toArray();
  }

  private static long[] side(List<long[]> changes, int sign) {
    return changes.stream().filter(c -> c[1] == sign).mapToLong(c -> c[0]).toArray();
  }
}
