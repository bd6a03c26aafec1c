package io.pivotstream.sketch;

import static io.pivotstream.sketch.Neighbourhoods.EVERYONE;
import static io.pivotstream.sketch.Neighbourhoods.add;
import static io.pivotstream.sketch.Neighbourhoods.apply;
import static io.pivotstream.sketch.Neighbourhoods.bytes;
import static io.pivotstream.sketch.Neighbourhoods.fingerprints;
import static io.pivotstream.sketch.Neighbourhoods.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.pivotstream.sketch.Recovery.Miscount;
import io.pivotstream.sketch.Recovery.Standing;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored state has these bytes, so a test here that fails means old graphs no longer open. */
class NeighbourhoodBytesTest {
  private static final String LIST = "0c 8000000000000000 0000000000000002 0000000000000003";

  private static final String COUNTED_LIST =
      "0d 8000000000000000 0000000000000002 0000000000000003 02 00 01 01 04";

  /** (1 − 2x)(1 − 3x)(1 − 2⁶³x) at capacity 1. */
  private static final String SKETCH =
      "16 06 1fe8062a970de704 7ffffffefffffffc 8000000200000004 fffffffc00000004"
          + " 0000000000000000 0000000000000000";

  /** The same over 1 − 7x. */
  private static final String SKETCH_WITH_A_STRAY_REMOVAL =
      "16 04 0d39d6071bf607f0 7fffffff00000003 fffffffe00000016 fffffff500000097"
          + " ffffffb90000041b fffffe1500001cb7";

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void listsKeepTheirLayout() {
    Neighbourhood vertex = Neighbourhood.empty(10);
    assertThat(bytes(vertex)).isEqualTo(hex("00"));
    add(vertex, 3, Long.MIN_VALUE, 2);
    assertThat(bytes(vertex)).isEqualTo(hex(LIST));
    apply(vertex, new long[] {3}, new long[] {Long.MIN_VALUE, Long.MIN_VALUE});
    assertThat(bytes(vertex)).isEqualTo(hex(COUNTED_LIST));

    assertThat(read(hex(LIST), 10).recover(EVERYONE, 1).neighbours())
        .containsExactly(Long.MIN_VALUE, 2, 3);
    assertThat(read(hex(COUNTED_LIST), 10).recover(EVERYONE, 1).miscounts())
        .containsExactly(new Miscount(Long.MIN_VALUE, -1), new Miscount(3, 2));
  }

  @Test
  void sketchesKeepTheirLayout() {
    Neighbourhood vertex = Neighbourhood.empty(1);
    add(vertex, 3, Long.MIN_VALUE, 2);
    assertThat(bytes(vertex)).isEqualTo(hex(SKETCH));
    remove(vertex, 7);
    assertThat(bytes(vertex)).isEqualTo(hex(SKETCH_WITH_A_STRAY_REMOVAL));

    Neighbourhood stored = read(hex(SKETCH_WITH_A_STRAY_REMOVAL), 1);
    apply(stored, new long[] {7}, new long[] {2, Long.MIN_VALUE});
    assertThat(stored.recover(EVERYONE, 1).neighbours()).containsExactly(3);
  }

  @Test
  void aHugeCountBecomesASketchWithoutBeingSpelledOut() {
    Neighbourhood vertex = read(hex("05 0000000000000005 01 00 808080808040"), 1);
    add(vertex, 1, 2);

    assertThat(vertex.sketched()).isTrue();
    assertThat(vertex.degree()).isEqualTo((1L << 40) + 2);
    assertThat(vertex.recover(EVERYONE, 1).hash()).isEqualTo(5 * (1L << 40) + 3);
  }

  @Test
  void neighbourhoodsFollowEachOtherInABufferOfEitherKind() {
    Neighbourhood[] vertices = new Neighbourhood[60];
    Arrays.setAll(vertices, i -> randomVertex(40));
    for (ByteBuffer buffer :
        new ByteBuffer[] {ByteBuffer.allocate(1 << 16), ByteBuffer.allocateDirect(1 << 16)}) {
      Arrays.stream(vertices).forEach(vertex -> vertex.write(buffer));
      buffer.flip();
      for (Neighbourhood vertex : vertices) {
        ByteBuffer skipped = buffer.duplicate();
        Neighbourhood.skip(skipped);
        assertThat(bytes(Neighbourhood.read(buffer, 40))).isEqualTo(bytes(vertex));
        assertThat(skipped.position()).isEqualTo(buffer.position());
      }
      assertThat(buffer.hasRemaining()).isFalse();
    }
  }

  /** At capacity 1, any damage to the first term leaves a polynomial with a perfectly good root. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 12})
  void aSketchWithAnyBitFlippedGivesNoNeighbours(int capacity) {
    long[] neighbours = fingerprints(random, 2 * capacity + 1);
    long[] surplus = Arrays.copyOf(neighbours, capacity + 1);
    Neighbourhood vertex = Neighbourhood.empty(capacity);
    add(vertex, neighbours);
    byte[] good = bytes(vertex);
    remove(vertex, surplus);
    assertThat(vertex.recover(EVERYONE, 1).neighbours()).hasSize(capacity);

    // The first byte frames the rest, and the top bit of the second is the length of the degree.
    for (int bit = 8; bit < 8 * good.length; bit += bit == 14 ? 2 : 1) {
      byte[] damaged = good.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      Neighbourhood read = read(damaged, capacity);
      remove(read, surplus);

      Recovery recovery = read.recover(EVERYONE, 1);
      assertEquals(Standing.UNRECOVERED, recovery.standing(), "bit " + bit);
      assertEquals(0, recovery.neighbours().length);
    }
  }

  @Test
  void damagedBytesAreRefusedOrReadAsExactlyWhatTheySay() {
    int refused = 0;
    int trials = 20_000;
    for (int trial = 0; trial < trials; trial++) {
      int capacity = 1 + random.nextInt(6);
      byte[] bytes = bytes(randomVertex(capacity));
      for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
        int nearAnEnd = Math.floorMod(random.nextInt(-5, 3), bytes.length);
        bytes[random.nextBoolean() ? nearAnEnd : random.nextInt(bytes.length)] =
            (byte) random.nextInt(256);
      }
      ByteBuffer in = ByteBuffer.wrap(bytes);
      Neighbourhood vertex;
      try {
        vertex = Neighbourhood.read(in, capacity);
      } catch (IllegalArgumentException | BufferUnderflowException e) {
        refused++;
        continue;
      }
      assertArrayEquals(Arrays.copyOf(bytes, in.position()), bytes(vertex));
      ByteBuffer skipped = ByteBuffer.wrap(bytes);
      Neighbourhood.skip(skipped);
      assertEquals(in.position(), skipped.position());
      apply(vertex, new long[] {1}, new long[] {2});
      assertEquals(vertex.degree(), vertex.recover(EVERYONE, 1).degree());
    }
    assertThat(refused).isBetween(trials / 10, trials * 9 / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {LIST, COUNTED_LIST, SKETCH})
  void bytesThatEndEarlyAreRefused(String text) {
    byte[] whole = hex(text);
    for (int length = 0; length < whole.length; length++) {
      assertEndsEarly(Arrays.copyOf(whole, length));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fcffffff1f", "fcffffffffffffffff01"})
  void aHeaderThatClaimsBillionsOfNeighboursIsRefusedBeforeTheyAreAllocated(String header) {
    assertEndsEarly(hex(header));
  }

  @ParameterizedTest
  @CsvSource({
    "03, kind is unknown",
    "04 0000000000000000, ascending fingerprints",
    "04 ffffffff00000001, ascending fingerprints",
    "08 0000000000000002 0000000000000002, ascending fingerprints",
    "05 0000000000000002 00, 0 counts for 1 neighbours",
    "05 0000000000000002 01 01 04, past the end",
    "05 0000000000000002 01 00 00, count of 0",
    "05 0000000000000002 01 00 ffffffffffffffffff01, count of -9223372036854775808",
    SKETCH + ", 'capacity 1, not 2'"
  })
  void aRefusalNamesItsCause(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(hex(text), 2))
        .withMessageContaining(cause);
  }

  private static void assertEndsEarly(byte[] bytes) {
    assertThatExceptionOfType(BufferUnderflowException.class).isThrownBy(() -> read(bytes, 1));
    assertThatExceptionOfType(BufferUnderflowException.class)
        .isThrownBy(() -> Neighbourhood.skip(ByteBuffer.wrap(bytes)));
  }

  private Neighbourhood randomVertex(int capacity) {
    Neighbourhood vertex = Neighbourhood.empty(capacity);
    apply(
        vertex,
        fingerprints(random, random.nextInt(2 * capacity + 2)),
        fingerprints(random, random.nextInt(3)));
    return vertex;
  }

  private static Neighbourhood read(byte[] bytes, long capacity) {
    return Neighbourhood.read(ByteBuffer.wrap(bytes), capacity);
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }
}
