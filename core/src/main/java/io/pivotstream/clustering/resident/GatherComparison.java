package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.Bounds;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.graph.VertexTable;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Lays a newer gather beside a {@link ResidentGraph}. Not thread-safe. */
public final class GatherComparison {
  /** Past this share of changed vertices, packing the bounds again is the better use of time. */
  private static final int FEWEST_VERTICES_PER_CHANGED = 20;

  private final ResidentGraph copy;
  private final SparseGraph gathered;

  /** By fingerprint, what the changes between the two add to each vertex's sum. */
  private final Long2LongOpenHashMap due = new Long2LongOpenHashMap();

  public GatherComparison(ResidentGraph copy, SparseGraph gathered) {
    this.copy = copy;
    this.gathered = gathered;
  }

  /** Notes a change that the gather has seen and the copy has not. */
  public void expect(boolean remove, byte[] u, byte[] v, int score) {
    long from = copy.ranking().fingerprint(u, 0, u.length);
    long to = copy.ranking().fingerprint(v, 0, v.length);
    due.put(from, Recovery.hashAfter(due.get(from), Scores.element(to, score), remove));
    due.put(to, Recovery.hashAfter(due.get(to), Scores.element(from, score), remove));
  }

  /** The vertices whose neighbours differ otherwise than by the changes that were expected. */
  public long drifted() {
    LongSet drifted = new LongOpenHashSet();
    LongConsumer check =
        fingerprint -> {
          int vertex = copy.vertices.find(fingerprint);
          long sum = vertex == NONE ? 0 : copy.vertices.sums.get(vertex);
          if (Recovery.hashAfter(sum, due.get(fingerprint), false) != gatheredSum(fingerprint)) {
            drifted.add(fingerprint);
          }
        };
    IntStream.range(0, gathered.vertexCount()).mapToLong(gathered::fingerprint).forEach(check);
    goneVertices().mapToLong(copy::fingerprint).forEach(check);
    due.keySet().longStream().forEach(check);
    return drifted.size();
  }

  /** The copy's bounds, lowered so that they hold for the gather, unless much has changed. */
  public Optional<Bounds> bounds() {
    Bounds bounds = copy.bounds;
    if (bounds == null) {
      return Optional.empty();
    }
    int[] changed =
        IntStream.range(0, copy.vertexLimit())
            .parallel()
            .filter(vertex -> copy.vertices.holds(vertex) && hasChanged(vertex))
            .toArray();
    if (changed.length > gathered.vertexCount() / FEWEST_VERTICES_PER_CHANGED) {
      return Optional.empty();
    }
    BitSet isChanged = new BitSet();
    Arrays.stream(changed)
        .map(vertex -> gathered.indexOf(copy.fingerprint(vertex)))
        .filter(now -> now >= 0)
        .forEach(isChanged::set);
    BitSet wasChanged = new BitSet();
    Arrays.stream(changed).forEach(wasChanged::set);
    for (int vertex : changed) {
      bounds = lower(bounds, vertex, wasChanged, isChanged);
    }
    return Optional.of(bounds);
  }

  private boolean hasChanged(int vertex) {
    int now = gathered.indexOf(copy.fingerprint(vertex));
    if (now < 0 || gathered.hash(now) != copy.hash(vertex)) {
      return true;
    }
    // The bounds may rest on no edge that has turned unknown, since its removal is not charged.
    // And such a vertex's hash can hide scores that have risen and fallen alike.
    return !gathered.interesting(now) && (copy.isWhole(vertex) || gathered.weighted());
  }

  /**
   * For the pairs of this vertex and those with a higher fingerprint. A pair can differ only if
   * both of its ends have changed, and the bounds rest on no pair with a vertex that the copy
   * lacks.
   */
  private Bounds lower(Bounds before, int vertex, BitSet changedInCopy, BitSet changedInGather) {
    long fingerprint = copy.fingerprint(vertex);
    int now = gathered.indexOf(fingerprint);
    Bounds bounds = before;
    for (int edge = now < 0 ? 0 : gathered.firstEdge(now);
        now >= 0 && edge < gathered.endEdge(now);
        edge++) {
      int other = gathered.target(edge);
      if (other > now && changedInGather.get(other)) {
        int neighbour = copy.vertices.find(gathered.fingerprint(other));
        bounds = bounds.afterChange(copy.scoreBetween(vertex, neighbour), gathered.score(edge));
      }
    }
    for (int place = 0; place < copy.knownDegree(vertex); place++) {
      int neighbour = copy.neighbour(vertex, place);
      if (changedInCopy.get(neighbour) && copy.fingerprint(neighbour) > fingerprint) {
        int other = gathered.indexOf(copy.fingerprint(neighbour));
        if (now < 0 || other < 0 || gathered.edgeBetween(now, other) < 0) {
          bounds = bounds.afterChange(copy.score(vertex, place), Scores.NONE);
        }
      }
    }
    // Each of its unknown edges may be new, or have any other score.
    return now < 0 ? bounds : bounds.afterAnyChanges(gathered.unknownDegree(now));
  }

  private IntStream goneVertices() {
    return IntStream.range(0, copy.vertexLimit())
        .filter(
            vertex ->
                copy.vertices.holds(vertex) && gathered.indexOf(copy.fingerprint(vertex)) < 0);
  }

  private long gatheredSum(long fingerprint) {
    for (VertexTable table : List.of(gathered.vertices(), gathered.miscountedEdges().vertices())) {
      int vertex = table.indexOf(fingerprint);
      if (vertex >= 0) {
        return table.sum(vertex);
      }
    }
    return 0;
  }
}
