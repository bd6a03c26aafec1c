package io.pivotstream.clustering.bound;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.graph.NeighbourValues;
import io.pivotstream.clustering.graph.ParallelRanges;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Packs stars inside <em>blocks</em>: clusters, cut to a size whose bit matrix stays in the cache.
 * What a cluster pays for is its missing edges, so each gets a star of its own with two leaves.
 */
final class BlockPacking {
  private static final int LARGEST = 2048;

  /** A block with fewer edges than one to this many known pairs is taken apart. */
  private static final int SPARSEST = 3;

  private static final int NONE = -1;

  private final SparseGraph graph;

  // The vertices by cluster, where each is in that order, and where each block starts.
  private final Members members;
  private final int[] positions;
  private final IntArrayList starts = new IntArrayList();

  // For each vertex, as EdgesBetweenBlocks takes them.
  private final int[] blocks;
  private final int[] mates;

  BlockPacking(SparseGraph graph, int[] clusters) {
    this.graph = graph;
    members = Members.of(clusters);
    positions = new int[clusters.length];
    for (int position = 0; position < positions.length; position++) {
      positions[members.vertex(position)] = position;
    }
    for (int cluster = 0; cluster < clusters.length; cluster++) {
      for (int start = members.first(cluster); start < members.end(cluster); start += LARGEST) {
        starts.add(start);
      }
    }
    starts.add(clusters.length);
    blocks = IntStream.range(0, clusters.length).toArray();
    mates = new int[clusters.length];
    Arrays.fill(mates, NONE);
  }

  /** Returns the number of stars, each of which is worth 1. */
  long pack() {
    return ParallelRanges.map(positions.length, this::pack).stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  /** Packs the blocks that start in a range of positions. */
  private long pack(int from, int to) {
    NeighbourValues around = graph.neighbourValues(positions, members::vertex, positions.length);
    int found = Arrays.binarySearch(starts.elements(), 0, starts.size(), from);
    long stars = 0;
    for (int block = found < 0 ? ~found : found; starts.getInt(block) < to; block++) {
      if (starts.getInt(block + 1) - starts.getInt(block) > 1) {
        stars += new Block(starts.getInt(block), starts.getInt(block + 1)).pack(around);
      }
    }
    return stars;
  }

  /** What {@link #pack} has left for other stars. */
  EdgesBetweenBlocks remainder(Storage storage) {
    return new EdgesBetweenBlocks(graph, blocks, mates, storage);
  }

  /** One block, with its members numbered from 0. */
  private final class Block {
    private final int start;
    private final int size;
    private final int words;

    /** A row for each member. */
    private final long[] edges;

    private final boolean[] leadsOut;
    private final boolean[] fullyKnown;

    Block(int start, int end) {
      this.start = start;
      size = end - start;
      words = (size + Long.SIZE - 1) / Long.SIZE;
      edges = new long[size * words];
      leadsOut = new boolean[size];
      fullyKnown = new boolean[size];
    }

    long pack(NeighbourValues around) {
      if (!load(around)) {
        return 0;
      }
      long[] free = edges.clone();
      long stars = 0;
      for (int a = 0; a < size; a++) {
        for (int word = 0; word * Long.SIZE < a; word++) {
          for (long gaps = ~edges[a * words + word]; gaps != 0; gaps &= gaps - 1) {
            int b = word * Long.SIZE + Long.numberOfTrailingZeros(gaps);
            if (b >= a) {
              break;
            }
            int centre = fullyKnown[a] || fullyKnown[b] ? commonNeighbour(free, a, b) : NONE;
            if (centre != NONE) {
              take(free, a, centre);
              take(free, b, centre);
              stars++;
            }
          }
        }
      }
      for (int member = 0; member < size; member++) {
        int vertex = members.vertex(start + member);
        blocks[vertex] = members.vertex(start);
        int mate = leadsOut[member] ? commonNeighbour(free, member, member) : NONE;
        if (mate != NONE) {
          take(free, member, mate);
          mates[vertex] = members.vertex(start + mate);
        }
      }
      return stars;
    }

    /** Fills the matrix, and says whether the block is dense enough. */
    private boolean load(NeighbourValues around) {
      long halfEdges = 0;
      long partlyKnown = 0;
      for (int member = 0; member < size; member++) {
        int vertex = members.vertex(start + member);
        fullyKnown[member] = !EdgesBetweenBlocks.partlyKnown(graph, vertex);
        partlyKnown += fullyKnown[member] ? 0 : 1;
        int inside = 0;
        int first = around.start(start + member);
        for (int i = first; i < first + graph.knownDegree(vertex); i++) {
          int other = around.values()[i] - start;
          // Without a branch. An edge that leads out sets no bit.
          int isInside = (~other & (other - size)) >>> 31;
          edges[member * words + isInside * (other >> 6)] |= (long) isInside << other;
          inside += isInside;
        }
        leadsOut[member] = inside < graph.knownDegree(vertex);
        halfEdges += inside;
      }
      return SPARSEST * halfEdges >= size * (size - 1L) - partlyKnown * (partlyKnown - 1);
    }

    /** Starts at a hashed place, so that no member's edges run out long before the others'. */
    private int commonNeighbour(long[] free, int a, int b) {
      int from = (int) (((HashCommon.mix(a * LARGEST + b) & 0xFFFF_FFFFL) * size) >>> 32);
      int word = from / Long.SIZE;
      for (int tried = 0; tried < words; tried++) {
        long common = free[a * words + word] & free[b * words + word];
        if (common != 0) {
          int bit = from + Long.numberOfTrailingZeros(Long.rotateRight(common, from));
          return word * Long.SIZE + bit % Long.SIZE;
        }
        word = word + 1 == words ? 0 : word + 1;
      }
      return NONE;
    }

    private void take(long[] free, int one, int other) {
      free[one * words + other / Long.SIZE] &= ~(1L << other);
      free[other * words + one / Long.SIZE] &= ~(1L << one);
    }
  }
}
