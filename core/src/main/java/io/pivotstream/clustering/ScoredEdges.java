package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A whole graph as a list of distinct pairs, each with its score as the matcher gave it. */
public final class ScoredEdges {
  private final List<byte[]> ends = new ArrayList<>();
  private final DoubleArrayList scores = new DoubleArrayList();

  /** Takes ids in UTF-8, and keeps the arrays. */
  public void add(byte[] u, byte[] v, double score) {
    ends.add(u);
    ends.add(v);
    scores.add(score);
  }

  public int size() {
    return scores.size();
  }

  public byte[] u(int edge) {
    return ends.get(2 * edge);
  }

  public byte[] v(int edge) {
    return ends.get(2 * edge + 1);
  }

  public double score(int edge) {
    return scores.getDouble(edge);
  }

  /**
   * What a run would see of the weighted graph of the edges that score at least {@code minScore}.
   *
   * @param toUnit maps a score onto 0 to 1
   */
  public SparseGraph gather(Ranking ranking, double minScore, DoubleUnaryOperator toUnit) {
    InProcessGraph graph = InProcessGraph.counted(ranking, true);
    for (int edge = 0; edge < size(); edge++) {
      if (score(edge) >= minScore) {
        graph.apply(false, u(edge), v(edge), Scores.thousandths(toUnit.applyAsDouble(score(edge))));
      }
    }
    return graph.gather();
  }
}
