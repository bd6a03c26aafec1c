package io.pivotstream.files.edges;

import java.util.Arrays;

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
 */
public final class PackedEdges {
  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private long[] packed = new long[256];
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

  void add(boolean remove, int u, int v) {
    if (size == packed.length) {
      makeRoom();
    }
    packed[size++] = set ? ordered(u, v) : pack(u, v, remove);
  }

  /** Takes every change so far, and from now on, as an edge. Repeats and self-loops then go. */
  void becomeSet() {
    if (!set) {
      for (int i = 0; i < size; i++) {
        packed[i] = ordered(first(packed[i]), second(packed[i]));
      }
      set = true;
    }
    Arrays.sort(packed, 0, size);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      boolean repeat = kept > 0 && packed[i] >>> 1 == packed[kept - 1] >>> 1;
      if (!repeat && first(packed[i]) != second(packed[i])) {
        packed[kept++] = packed[i];
      }
    }
    size = kept;
  }

  /** The set of edges that these changes leave. */
  public PackedEdges outcome(boolean lastChangeWins) {
    long[] pairs = new long[size];
    Arrays.setAll(pairs, i -> ordered(u(i), v(i)) >>> 1);
    Arrays.sort(pairs);
    int[] counts = new int[size];
    for (int i = 0; i < size; i++) {
      // A search for one key always ends at the same one of its repeats.
      int slot = Arrays.binarySearch(pairs, ordered(u(i), v(i)) >>> 1);
      counts[slot] = (lastChangeWins ? 0 : counts[slot]) + (removes(i) ? -1 : 1);
    }
    PackedEdges present = new PackedEdges();
    for (int slot = 0; slot < size; slot++) {
      if (counts[slot] > 0) {
        present.add(false, first(pairs[slot] << 1), second(pairs[slot] << 1));
      }
    }
    present.becomeSet();
    return present;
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
