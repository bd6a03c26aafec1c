package io.pivotstream.files.roles;

import io.pivotstream.files.GraphFile;
import io.pivotstream.files.table.ColumnSample;
import io.pivotstream.tuning.Pairwise;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.Map;

/**
 * How well a column, taken as clusters, agrees with the graph among a table's first rows.
 *
 * @param edges those between the rows' vertices, but for any that repel
 * @param kept the edges whose ends have the same value
 * @param pairs all pairs of the vertices that have the same value
 */
record GraphFit(long edges, long kept, long pairs) {
  static GraphFit of(GraphFile graph, ColumnSample vertices, ColumnSample clusters) {
    Int2ObjectMap<String> clusterOf = new Int2ObjectOpenHashMap<>();
    Map<String, Integer> sizes = new HashMap<>();
    long pairs = 0;
    for (int row = 0; row < Math.min(vertices.size(), clusters.size()); row++) {
      int vertex = graph.vertex(vertices.cells().get(row));
      String cluster = clusters.cells().get(row);
      if (vertex >= 0 && clusterOf.putIfAbsent(vertex, cluster) == null) {
        pairs += sizes.merge(cluster, 1, Integer::sum) - 1;
      }
    }
    long edges = 0;
    long kept = 0;
    for (int i = 0; i < graph.size(); i++) {
      String one = clusterOf.get(graph.u(i));
      String other = one == null ? null : clusterOf.get(graph.v(i));
      if (other != null && graph.weight(i) > 0.5) {
        edges++;
        kept += other.equals(one) ? 1 : 0;
      }
    }
    return new GraphFit(edges, kept, pairs);
  }

  /** Whether these are clusters of the graph, and the other's fit it at most half as well. */
  boolean isFarBetterThan(GraphFit other) {
    return 2 * kept > edges && f1() >= 2 * other.f1();
  }

  private double f1() {
    return Pairwise.of(kept, pairs, edges).f1();
  }
}
