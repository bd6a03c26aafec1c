package io.pivotstream.clustering.bound;

import io.pivotstream.clustering.storage.ByteArray;
import java.util.Arrays;

/**
 * Stars that share no pair of vertices, and the one that is being built.
 *
 * <p>No set of used pairs is kept, which would grow with the square of a star. Vertices of two
 * blocks can be leaves together unless they have an edge or already are leaves of one star, and
 * their own edges show both.
 */
final class Stars {
  /** A centre's stars are numbered from 1 to this. */
  static final int MOST_AT_A_CENTRE = Byte.MAX_VALUE;

  static final int FREE = 0;

  private static final int STAR_BITS = 16;
  private static final int STAMP_STEP = 1 << STAR_BITS;

  /** By role, as an unsigned byte. Stars that share a bit only block each other needlessly. */
  private static final int[] BIT_OF_ROLE = new int[256];

  static {
    for (int star = 1; star <= MOST_AT_A_CENTRE; star++) {
      BIT_OF_ROLE[star] = 1 << (star % STAR_BITS);
    }
  }

  private final EdgesBetweenBlocks graph;
  private final ByteArray roles;

  /**
   * For each vertex: at least {@link #stamp} if it is next to a leaf of the star being built, and
   * then with a bit for each of its own stars that has such a leaf.
   */
  private final int[] marks;

  /** For each block: {@link #stamp} if it has a leaf of the star being built. */
  private final int[] blockMarks;

  private int stamp;
  private int centre;
  private boolean hasPartlyKnownLeaf;
  private long steps;

  @SuppressWarnings("unused") // Keeps the compiler from dropping the reads.
  private int prefetched;

  Stars(EdgesBetweenBlocks graph) {
    this.graph = graph;
    roles = graph.storage().bytes(2L * graph.edgeCount());
    marks = new int[graph.vertexCount()];
    blockMarks = new int[graph.vertexCount()];
  }

  /** −s at the centre's end of an edge in its star s, s at the leaf's end, or {@link #FREE}. */
  int role(int edge) {
    return roles.get(edge);
  }

  /** The edges looked at so far. */
  long steps() {
    return steps;
  }

  /** Starts a star with no leaf. The centre's other stars do not stand in its way. */
  void begin(int newCentre) {
    centre = newCentre;
    hasPartlyKnownLeaf = false;
    stamp += STAMP_STEP;
    if (stamp < 0) {
      Arrays.fill(marks, 0);
      Arrays.fill(blockMarks, 0);
      stamp = STAMP_STEP;
    }
  }

  /**
   * Reads what {@link #fits} will read first for this leaf. Done for all of a centre's leaves in a
   * row, the cache misses overlap, where in {@code fits} each would wait for the one before.
   */
  void prefetch(int leaf) {
    int first = graph.firstEdge(leaf);
    prefetched +=
        marks[leaf] + blockMarks[graph.block(leaf)] + graph.target(first) + roles.get(first);
  }

  /** Whether the vertex's pair with each leaf so far is known to have no edge, and is unused. */
  boolean fits(int leaf) {
    steps++;
    if (marks[leaf] >= stamp
        || blockMarks[graph.block(leaf)] == stamp
        || (hasPartlyKnownLeaf && graph.partlyKnown(leaf))) {
      return false;
    }
    int first = graph.firstEdge(leaf);
    int end = graph.endEdge(leaf);
    int edge = first;
    while (edge < end && (current(marks[graph.target(edge)]) & bit(edge)) == 0) {
      edge++;
    }
    steps += edge - first;
    return edge == end;
  }

  /** Makes later leaves fit with this one. */
  void admit(int leaf) {
    int end = graph.endEdge(leaf);
    for (int edge = graph.firstEdge(leaf); edge < end; edge++) {
      int neighbour = graph.target(edge);
      marks[neighbour] = current(marks[neighbour]) | stamp | bit(edge);
    }
    marks[centre] = 0;
    blockMarks[graph.block(leaf)] = stamp;
    hasPartlyKnownLeaf |= graph.partlyKnown(leaf);
    steps += graph.degree(leaf);
  }

  /** Puts an edge of the centre into one of its stars, or makes it {@link #FREE}. */
  void assign(int edge, int star) {
    if (roles.get(edge) == -star) {
      return;
    }
    int leaf = graph.target(edge);
    int back = graph.firstEdge(leaf);
    for (int length = graph.degree(leaf); length > 1; length -= length / 2) {
      int middle = back + length / 2;
      back = graph.target(middle) <= centre ? middle : back;
    }
    roles.set(edge, (byte) -star);
    roles.set(back, (byte) star);
  }

  /** The leaves, less one for each star. */
  long value() {
    int[] lastCentres = new int[MOST_AT_A_CENTRE + 1];
    Arrays.fill(lastCentres, -1);
    long value = 0;
    for (int vertex = 0; vertex < marks.length; vertex++) {
      for (int edge = graph.firstEdge(vertex); edge < graph.endEdge(vertex); edge++) {
        int star = -roles.get(edge);
        if (star > 0) {
          value += lastCentres[star] == vertex ? 1 : 0;
          lastCentres[star] = vertex;
        }
      }
    }
    return value;
  }

  private int bit(int edge) {
    return BIT_OF_ROLE[roles.get(edge) & 0xFF];
  }

  /** The mark, or 0 if an earlier star left it. A branch here could not be predicted. */
  private int current(int mark) {
    return mark & ((stamp - 1 - mark) >> 31);
  }
}
