package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.graph.EdgeCounts.AS_THE_EDGES_SAY;

import io.pivotstream.clustering.Bounds;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Applies edge changes to a {@link ResidentGraph} as its vertices' lists and sketches apply them: a
 * pair has an edge while its count at some score is positive, with the highest such score.
 */
final class GraphEditor {
  private final ResidentGraph graph;
  private final ResidentVertices vertices;
  private final CostLedger ledger;
  private final boolean repeatsExpected;
  private Bounds bounds;
  private long repeatedEdges;
  private long negativeEdges;

  GraphEditor(ResidentGraph graph, CostLedger ledger, Bounds bounds, SparseGraph solved) {
    repeatsExpected = solved.miscountedEdges().repeatsExpected();
    this.graph = graph;
    this.vertices = graph.vertices;
    this.ledger = ledger;
    this.bounds = bounds;
    repeatedEdges = solved.anomalies().repeatedEdges();
    negativeEdges = solved.anomalies().negativeEdges();
  }

  Bounds bounds() {
    return bounds;
  }

  long repeatedEdges() {
    return repeatsExpected ? 0 : Math.max(0, repeatedEdges);
  }

  long negativeEdges() {
    return Math.max(0, negativeEdges);
  }

  /** {@code change} is 1 for an add, and -1 for a removal. */
  void apply(int u, int v, int score, int change) {
    boolean known = graph.isWhole(u) || graph.isWhole(v);
    int before = 0;
    int after = change;
    if (known) {
      int shown = graph.scoreBetween(u, v);
      before = count(u, v, score, shown);
      after = before + change;
      int now = setCount(u, v, score, shown, after);
      ledger.rescore(u, v, shown, now);
      bounds = bounds.afterChange(shown, now);
    } else {
      ledger.countUnknown(u, v, score, change);
      // Bounds that were packed when all edges were known may rest on this pair's having none.
      bounds = bounds.afterAnyChanges(Math.max(0, change));
      graph.setUnknownDegree(u, graph.unknownDegree(u) + change);
      graph.setUnknownDegree(v, graph.unknownDegree(v) + change);
    }
    for (int end : new int[] {u, v}) {
      long element = Scores.element(graph.fingerprint(end == u ? v : u), score);
      vertices.sums.set(end, Recovery.hashAfter(vertices.sums.get(end), element, change < 0));
      vertices.degrees.add(end, known ? Math.max(0, after) - Math.max(0, before) : change);
      if (graph.weighted() && (before > 0) != (after > 0)) {
        vertices.scoreHashes.set(
            end, vertices.scoreHashes.get(end) + change * SparseGraph.scoreHash(element));
      }
    }
  }

  /**
   * Makes a vertex whole, from what its owner has at the offsets that this graph has reached.
   *
   * @param others the fingerprints of the vertices that are not whole, ascending
   * @param changed hears of each vertex that gains a known edge
   */
  void reveal(int vertex, Recovery recovery, long[] others, IntConsumer changed) {
    Long2LongMap counts = new Long2LongOpenHashMap();
    Arrays.stream(recovery.neighbours()).forEach(element -> counts.put(element, 1));
    recovery.miscounts().forEach(miscount -> counts.put(miscount.neighbour(), miscount.count()));
    for (Long2LongMap.Entry entry : counts.long2LongEntrySet()) {
      int place = Arrays.binarySearch(others, entry.getLongKey());
      long fingerprint = others[place >= 0 ? place : Math.floorMod(~place - 1, others.length)];
      int score = Scores.of(entry.getLongKey(), fingerprint);
      int other = vertices.find(fingerprint);
      boolean possible = graph.weighted() ? score != Scores.NONE : score == Scores.MAX;
      if (possible && other != vertex && !graph.isWhole(other)) {
        revealPair(vertex, other, score, (int) entry.getLongValue());
        changed.accept(other);
      }
    }
    graph.setUnknownDegree(vertex, 0);
    graph.partial.remove(vertex);
    vertices.scoreHashes.set(
        vertex, Arrays.stream(recovery.neighbours()).map(SparseGraph::scoreHash).sum());
  }

  private void revealPair(int u, int v, int score, int count) {
    int shown = graph.scoreBetween(u, v);
    int now = setCount(u, v, score, shown, count);
    if (shown == Scores.NONE && now != Scores.NONE) {
      ledger.reveal(u, v, now);
      graph.setUnknownDegree(v, graph.unknownDegree(v) - 1);
    } else {
      ledger.rescore(u, v, shown, now);
    }
  }

  /** {@code shown} is the score of the pair's edge, or {@link Scores#NONE}, as is the result. */
  private int setCount(int u, int v, int score, int shown, int count) {
    int before = count(u, v, score, shown);
    int now = shown;
    if (count > 0 && score > shown) {
      now = score;
    } else if (count <= 0 && score == shown) {
      now = graph.weighted() && !graph.counts.isEmpty() ? score - 1 : Scores.NONE;
      while (now != Scores.NONE && count(u, v, now, shown) <= 0) {
        now--;
      }
    }
    // Counts that the edges imply are not stored. So the count of the displaced score is read
    // against the old edge, and stored against the new one.
    int displaced = now == score ? shown : now;
    if (now != shown && displaced != Scores.NONE) {
      store(u, v, displaced, count(u, v, displaced, shown), now);
    }
    store(u, v, score, count, now);
    if (now != shown) {
      graph.edges.set(u, v, now);
    }
    // A second score of one pair counts as a repeat.
    repeatedEdges += step(before > 1, count > 1) + step(before > 0, count > 0);
    repeatedEdges -= step(shown != Scores.NONE, now != Scores.NONE);
    negativeEdges += step(before < 0, count < 0);
    return now;
  }

  private static int step(boolean before, boolean after) {
    return (after ? 1 : 0) - (before ? 1 : 0);
  }

  private int count(int u, int v, int score, int shown) {
    int count = graph.counts.get(graph.fingerprint(u), graph.fingerprint(v), score);
    return count != AS_THE_EDGES_SAY ? count : score == shown ? 1 : 0;
  }

  private void store(int u, int v, int score, int count, int shown) {
    if (count == (score == shown ? 1 : 0)) {
      graph.counts.clear(graph.fingerprint(u), graph.fingerprint(v), score);
    } else {
      graph.counts.set(graph.fingerprint(u), graph.fingerprint(v), score, count);
    }
  }
}
