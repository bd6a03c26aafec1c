package io.pivotstream.sketch;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** Short ways to fill a {@link Neighbourhood} and to look into it. */
final class Neighbourhoods {
  /** Makes every vertex interesting, so that a recovery shows all that is known. */
  static final Ranking EVERYONE = new Ranking(1, Budget.UNLIMITED, 1);

  private Neighbourhoods() {}

  static long[] fingerprints(SplittableRandom random, int count) {
    return random.longs().filter(f -> f > 0 || f < -(1L << 32)).limit(count).toArray();
  }

  static void apply(Neighbourhood vertex, long[] added, long[] removed) {
    vertex.apply(added.clone(), added.length, removed.clone(), removed.length);
  }

  static void add(Neighbourhood vertex, long... added) {
    apply(vertex, added, new long[0]);
  }

  static void remove(Neighbourhood vertex, long... removed) {
    apply(vertex, new long[0], removed);
  }

  static byte[] bytes(Neighbourhood vertex) {
    ByteBuffer buffer = ByteBuffer.allocate(vertex.byteSize());
    vertex.write(buffer);
    if (buffer.hasRemaining()) {
      throw new AssertionError("byteSize() is " + buffer.remaining() + " more than was written");
    }
    return buffer.array();
  }
}
