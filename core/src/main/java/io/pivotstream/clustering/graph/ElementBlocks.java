package io.pivotstream.clustering.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The reported neighbours, in blocks, so that growing never needs room for two copies of them. */
final class ElementBlocks {
  private static final int BLOCK = 1 << 12;

  private final List<long[]> blocks = new ArrayList<>();
  private int size;

  int size() {
    return size;
  }

  long get(int index) {
    return blocks.get(index / BLOCK)[index % BLOCK];
  }

  void append(long[] elements) {
    SparseGraph.requireRoom((long) size + elements.length);
    for (int done = 0; done < elements.length; ) {
      int position = size % BLOCK;
      if (position == 0) {
        blocks.add(new long[BLOCK]);
      }
      int count = Math.min(elements.length - done, BLOCK - position);
      System.arraycopy(elements, done, blocks.get(size / BLOCK), position, count);
      done += count;
      size += count;
    }
  }

  /** The vertex whose fingerprint each element is, or -1. */
  int[] indexAll(VertexTable vertices) {
    int[] targets = new int[size];
    IntStream.range(0, blocks.size())
        .parallel()
        .forEach(
            block -> {
              int start = block * BLOCK;
              vertices.indexAll(blocks.get(block), Math.min(BLOCK, size - start), targets, start);
            });
    return targets;
  }

  void clear() {
    blocks.clear();
    size = 0;
  }
}
