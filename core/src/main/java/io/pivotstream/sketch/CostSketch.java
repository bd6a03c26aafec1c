package io.pivotstream.sketch;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A one-row CountSketch (Charikar, Chen and Farach-Colton) of the edge set: each pair of vertices
 * adds its count, with a hashed sign, to one hashed counter. It is linear, so it takes deletions,
 * and the sketches of the parts of a stream add up to the sketch of the whole. Not thread-safe.
 *
 * <pre>
 * version  seed check  counters, in order; zeros at the end are left out
 * 1 byte   4 bytes     a zigzag varint each, or for a run of zeros 0 and its length as a varint
 * </pre>
 *
 * That is about one byte a counter up to a hundred million edges, and two up to a trillion.
 */
public final class CostSketch {
  /** The number of counters. A squared length is estimated with a standard error of 0.55%. */
  public static final int WIDTH = 1 << 16;

  private static final byte VERSION = 1;
  private static final int HEADER_BYTES = 1 + Integer.BYTES;
  private static final int LONGEST_COUNTER_BYTES = 5;

  private final long key;
  private final int[] counters = new int[WIDTH];

  /** An empty sketch. Only sketches with one seed can be added up. */
  public CostSketch(long seed) {
    this.key = SplitMix.mix(seed + 0x9E37_79B9_7F4A_7C15L);
  }

  /** Changes the count of the edge between two fingerprints, given in either order. */
  public void add(long u, long v, int delta) {
    // Fingerprints are hashes already. The sum and the product are symmetric without a branch.
    long hash = SplitMix.mix((u ^ key) * (v ^ key) + Long.rotateLeft(u + v, 32));
    int sign = (int) (hash >> 63) | 1;
    counters[(int) hash & (WIDTH - 1)] += sign * delta;
  }

  /**
   * Counts one half of a change. Of an edge's two halves, the one at the lower fingerprint stands
   * for it. On a weighted graph only the upper half of each fingerprint names the pair: an
   * {@linkplain Scores element} shares that with its fingerprint, but for one vertex in four
   * million.
   */
  public void addHalfEdge(long vertex, long element, boolean weighted, int delta) {
    if (vertex < element) {
      int shift = weighted ? Integer.SIZE : 0;
      add(vertex >>> shift, element >>> shift, delta);
    }
  }

  /** Counts both halves of a change to the edge between two fingerprints. */
  public void addEdge(long u, long v, int score, boolean weighted, int delta) {
    if (weighted) {
      addHalfEdge(u, Scores.element(v, score), true, delta);
      addHalfEdge(v, Scores.element(u, score), true, delta);
    } else {
      add(u, v, delta);
    }
  }

  /** Adds every change that {@code other} has seen. */
  public void addAll(CostSketch other) {
    if (other.key != key) {
      throw new IllegalArgumentException("Cost sketches with different seeds cannot be added.");
    }
    for (int i = 0; i < WIDTH; i++) {
      counters[i] += other.counters[i];
    }
  }

  /** A copy of the counters. */
  public int[] counters() {
    return counters.clone();
  }

  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_BYTES + LONGEST_COUNTER_BYTES * WIDTH);
    out.put(VERSION).putInt(seedCheck());
    int zeros = 0;
    for (int counter : counters) {
      if (counter == 0) {
        zeros++;
        continue;
      }
      if (zeros > 0) {
        Varints.putSigned(out, 0);
        Varints.put(out, zeros);
        zeros = 0;
      }
      Varints.putSigned(out, counter);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException if the bytes are corrupt, or of another version or seed
   */
  public static CostSketch fromBytes(long seed, byte[] bytes) {
    CostSketch sketch = new CostSketch(seed);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      byte version = in.get();
      if (version != VERSION) {
        throw new IllegalArgumentException(
            "The cost sketch has format " + version + ", and this release reads " + VERSION + ".");
      }
      if (in.getInt() != sketch.seedCheck()) {
        throw new IllegalArgumentException("The cost sketch was made with another seed.");
      }
      sketch.readCounters(in);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("The cost sketch is cut short.", e);
    }
    return sketch;
  }

  private void readCounters(ByteBuffer in) {
    int next = 0;
    while (in.hasRemaining()) {
      long counter = Varints.getSigned(in);
      long length = counter == 0 ? Varints.get(in) : 1;
      if (counter != (int) counter || length < 1 || length > WIDTH - next) {
        throw new IllegalArgumentException("The cost sketch is corrupt at counter " + next + ".");
      }
      counters[next] = (int) counter;
      next += (int) length;
    }
  }

  private int seedCheck() {
    return (int) (key >>> 32);
  }
}
