package io.pivotstream.clustering.graph;

import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Recovery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;

/** The edges that some vertex's list shows with a count other than 1. */
final class Miscounts {
  private final IntArrayList reporters = new IntArrayList();
  private final LongArrayList neighbours = new LongArrayList();
  private final LongArrayList counts = new LongArrayList();
  private long edges;
  private double repeats;
  private double weightedRepeats;

  /**
   * What the miscounts that show suggest about those that do not.
   *
   * @param share the share of edges that are miscounted
   * @param repeatedCount the count of the edge that a typical repeat belongs to, at least 2
   */
  record Pattern(double share, double repeatedCount) {}

  void add(int vertex, Recovery.Miscount miscount) {
    reporters.add(vertex);
    neighbours.add(miscount.neighbour());
    counts.add(miscount.count());
  }

  /**
   * Logs each edge once, and corrects the cost sketch to a count of 1 or 0 for it.
   *
   * @return for each vertex, by how much these edges make its degree overstate its neighbours
   */
  long[] settle(VertexTable vertices, BitSet sketched, CostSketch costSketch, AnomalyLog log) {
    long[] surplus = new long[vertices.size()];
    for (int i = 0; i < reporters.size(); i++) {
      int vertex = reporters.getInt(i);
      int neighbour = vertices.indexOf(neighbours.getLong(i));
      long count = counts.getLong(i);
      long excess = count > 0 ? count - 1 : count;
      // A list's degree leaves negative counts out, and a sketch's takes them in.
      surplus[vertex] += sketched.get(vertex) ? excess : Math.max(0, excess);
      boolean bothReport = neighbour >= 0 && !sketched.get(neighbour);
      if (bothReport && neighbour < vertex) {
        continue;
      }
      if (!bothReport && neighbour >= 0) {
        surplus[neighbour] += excess;
      }
      log.miscount(vertex, neighbour, count);
      costSketch.add(vertices.fingerprint(vertex), neighbours.getLong(i), (int) -excess);
      edges++;
      if (count > 0) {
        repeats += (double) excess;
        weightedRepeats += (double) excess * (double) count;
      }
    }
    return surplus;
  }

  /** The pattern of the settled miscounts, which were seen among about this many edges. */
  Pattern pattern(int knownEdges) {
    return new Pattern(
        Math.min(1, (double) edges / Math.max(1, knownEdges)),
        repeats == 0 ? 2 : weightedRepeats / repeats);
  }
}
