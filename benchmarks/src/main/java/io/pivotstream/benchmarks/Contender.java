package io.pivotstream.benchmarks;

import io.pivotstream.clustering.InProcessGraph;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.Solver;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Budget;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The ways to cluster a graph that {@link QualityBenchmark} compares. */
enum Contender {
  COMPONENTS,
  PIVOT,
  LEIDEN,
  LOW,
  NORMAL,
  HIGH,
  /** High effort with an unlimited budget. */
  UNLIMITED;

  /**
   * Loads the graph, and returns the work that is worth timing. That gives each vertex's cluster.
   *
   * @param ids each vertex's id, in UTF-8
   * @param budget for the contenders that sketch and have none of their own
   */
  Supplier<int[]> load(EdgeList edges, IntFunction<byte[]> ids, long seed, Budget budget) {
    Ranking ranking = new Ranking(seed, this == UNLIMITED ? Budget.UNLIMITED : budget, 1);
    return switch (this) {
      case COMPONENTS -> new Leiden(edges)::components;
      case PIVOT -> solver(edges, ids, ranking, Options.PIVOT);
      case LEIDEN -> {
        Leiden leiden = new Leiden(edges);
        yield () -> leiden.cluster(seed);
      }
      case LOW -> solver(edges, ids, ranking, refined(Effort.LOW));
      case NORMAL -> solver(edges, ids, ranking, refined(Effort.NORMAL));
      case HIGH, UNLIMITED -> solver(edges, ids, ranking, refined(Effort.HIGH));
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static Options refined(Effort effort) {
    return new Options(Method.REFINED, effort, /* fresh= */ false);
  }

  private static Supplier<int[]> solver(
      EdgeList edges, IntFunction<byte[]> ids, Ranking ranking, Options options) {
    InProcessGraph sketches = new InProcessGraph(ranking);
    for (int edge = 0; edge < edges.size(); edge++) {
      sketches.apply(/* remove= */ false, ids.apply(edges.u(edge)), ids.apply(edges.v(edge)));
    }
    SparseGraph graph = sketches.gather();
    int[] indexes = new int[edges.vertexCount()];
    for (int vertex = 0; vertex < indexes.length; vertex++) {
      byte[] id = ids.apply(vertex);
      indexes[vertex] = graph.indexOf(ranking.fingerprint(id, 0, id.length));
    }
    return () -> clusters(Solver.solve(graph, Labelling.empty(), options).labelling(), indexes);
  }

  /** Numbers each cluster by its first vertex. A vertex with no edge has no label, and is alone. */
  private static int[] clusters(Labelling labelling, int[] indexes) {
    Long2IntMap firstVertex = new Long2IntOpenHashMap();
    int[] clusters = new int[indexes.length];
    for (int vertex = 0; vertex < indexes.length; vertex++) {
      clusters[vertex] = vertex;
      if (indexes[vertex] >= 0) {
        long label = labelling.cluster(indexes[vertex]);
        firstVertex.putIfAbsent(label, vertex);
        clusters[vertex] = firstVertex.get(label);
      }
    }
    return clusters;
  }
}
