package io.pivotstream.clustering.graph;

import io.pivotstream.clustering.storage.IntArray;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntUnaryOperator;

/**
 * Looks up a value for each neighbour of each of many vertices, some way ahead of its reader.
 *
 * <p>In a large graph nearly every such look-up misses the cache. A loop that does nothing else has
 * many misses under way at once, and one that also branches on the value, or stores by it, has few.
 */
public final class NeighbourValues {
  private static final int VERTICES_AHEAD = 128;

  private final int[] offsets;
  private final IntArray targets;
  private final int[] table;
  private final IntUnaryOperator order;
  private final int end;
  private final int[] firstEdges = new int[VERTICES_AHEAD];
  private final int[] starts = new int[VERTICES_AHEAD + 1];
  private int[] values = {};
  private int loadedFrom;
  private int loadedTo;

  /**
   * @param table a value for each vertex
   * @param order the vertex at each position below {@code end}
   */
  public NeighbourValues(
      int[] offsets, IntArray targets, int[] table, IntUnaryOperator order, int end) {
    this.offsets = offsets;
    this.targets = targets;
    this.table = table;
    this.order = order;
    this.end = end;
  }

  /** Moves on to the vertex at this position, and says where its {@link #values} start. */
  public int start(int position) {
    if (position >= loadedTo) {
      load(position);
    }
    return starts[position - loadedFrom];
  }

  /** In the order of the edges. Valid until the next {@link #start}. */
  public int[] values() {
    return values;
  }

  private void load(int position) {
    int count = Math.min(VERTICES_AHEAD, end - position);
    loadedFrom = position;
    loadedTo = position + count;
    for (int i = 0; i < count; i++) {
      int vertex = order.applyAsInt(position + i);
      firstEdges[i] = offsets[vertex];
      starts[i + 1] = starts[i] + offsets[vertex + 1] - offsets[vertex];
    }
    int total = starts[count];
    values = IntArrays.grow(values, total, 0);
    int[] found = values;
    for (int i = 0; i < count; i++) {
      targets.read(firstEdges[i], found, starts[i], starts[i + 1] - starts[i]);
    }
    for (int i = 0; i < total; i++) {
      found[i] = table[found[i]];
    }
  }
}
