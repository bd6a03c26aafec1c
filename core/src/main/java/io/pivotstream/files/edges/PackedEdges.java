package io.pivotstream.files.edges;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A growing list of edge changes between numbered vertices, in one long each.
 *
 * <pre>
 * 0      u        v        flag
 * 1 bit  31 bits  31 bits  1 bit
 * </pre>
 *
 * Among changes the flag marks a removal. In a set it marks ends that were swapped to put the lower
 * first, so that sorting brings both directions together and the file's own can still be told.
 *
 * <p>Scores take a second long each, and only once {@link #keepScores} has asked for them.
 */
public final class PackedEdges {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private long[] packed = new long[256];

  /** The bits of each one's score, as longs so that they can be sorted along with the edges. */
  private long @Nullable [] scores;

  private int size;
  private boolean set;

  public int size() {
    return size;
  }

  public boolean isSet() {
    return set;
  }

  public int u(int index) {
    return set && flag(packed[index]) ? second(packed[index]) : first(packed[index]);
  }

  public int v(int index) {
    return set && flag(packed[index]) ? first(packed[index]) : second(packed[index]);
  }

  public boolean removes(int index) {
    return !set && flag(packed[index]);
  }

  public boolean hasScores() {
    return scores != null;
  }

  /** NaN if it has none. */
  public double score(int index) {
    return scores == null ? Double.NaN : Double.longBitsToDouble(scores[index]);
  }

  /** Call this before the first edge is added. */
  void keepScores() {
    scores = new long[packed.length];
  }

  /**
   * Makes room at once, before the first edge is added. Growing needs the old array beside the new
   * one, and gaps in the heap for both. The rows may be mostly repeats, so they get no more than
   * two fifths of the heap.
   */
  void reserve(long rows) {
    long affordable = Runtime.getRuntime().maxMemory() / 5 * 2 / (scores == null ? 8 : 16);
    if (rows > packed.length && rows <= Math.min(affordable, MAX_SIZE)) {
      packed = new long[(int) rows];
      scores = scores == null ? null : new long[packed.length];
    }
  }

  void add(boolean remove, int u, int v, double score) {
    if (size == packed.length) {
      makeRoom();
    }
    if (scores != null) {
      scores[size] = Double.doubleToRawLongBits(score);
    }
    packed[size++] = set ? ordered(u, v) : pack(u, v, remove);
  }

  /**
   * Takes every change so far, and from now on, as an edge. Self-loops then go, and repeats leave
   * only their highest score.
   */
  void becomeSet() {
    if (!set) {
      for (int i = 0; i < size; i++) {
        packed[i] = ordered(first(packed[i]), second(packed[i]));
      }
      set = true;
    }
    if (scores == null) {
      Arrays.sort(packed, 0, size);
    } else {
      LongArrays.radixSort(packed, scores, 0, size);
    }
    int kept = 0;
    for (int i = 0; i < size; i++) {
      boolean repeat = kept > 0 && packed[i] >>> 1 == packed[kept - 1] >>> 1;
      if (first(packed[i]) == second(packed[i])) {
        continue;
      }
      if (!repeat) {
        packed[kept++] = packed[i];
      }
      if (scores != null) {
        // A row with no score is a sure match, and NaN wins a maximum too.
        scores[kept - 1] =
            repeat ? Double.doubleToRawLongBits(Math.max(score(kept - 1), score(i))) : scores[i];
      }
    }
    size = kept;
  }

  /** The same number for both directions of an edge. */
  long pair(int index) {
    return ordered(u(index), v(index)) >>> 1;
  }

  /** Sorting costs more than memory does, until the list is a fair part of the heap. */
  private void makeRoom() {
    if (set && (long) size * Long.BYTES > Runtime.getRuntime().maxMemory() / 8) {
      becomeSet();
    }
    if (size == MAX_SIZE) {
      throw new OutOfMemoryError("More edges than an array holds");
    }
    if (size > packed.length - packed.length / 4) {
      packed = Arrays.copyOf(packed, (int) Math.min(MAX_SIZE, packed.length * 3L / 2));
      scores = scores == null ? null : Arrays.copyOf(scores, packed.length);
    }
  }

  private static long ordered(int u, int v) {
    return pack(Math.min(u, v), Math.max(u, v), u > v);
  }

  private static long pack(int u, int v, boolean flag) {
    return ((long) u << 32) | ((long) v << 1) | (flag ? 1 : 0);
  }

  private static int first(long edge) {
    return (int) (edge >>> 32);
  }

  private static int second(long edge) {
    return (int) edge >>> 1;
  }

  private static boolean flag(long edge) {
    return (edge & 1) != 0;
  }
}
