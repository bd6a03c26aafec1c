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
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Lays a newer gather beside a {@link ResidentGraph}. Not thread-safe. */
public final class Comparison {
  /** Past this share of changed vertices, packing the bounds again is the better use of time. */
  private static final int FEWEST_VERTICES_PER_CHANGED = 20;

  private final ResidentGraph copy;
  private final SparseGraph gathered;

  /** By fingerprint, what the changes between the two add to each vertex's sum. */
  private final Long2LongOpenHashMap due = new Long2LongOpenHashMap();

  public Comparison(ResidentGraph copy, SparseGraph gathered) {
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
    for (int vertex : changed) {
      bounds = lower(bounds, vertex);
    }
    return Optional.of(bounds);
  }

  private boolean hasChanged(int vertex) {
    int now = gathered.indexOf(copy.fingerprint(vertex));
    return now < 0 || gathered.hash(now) != copy.hash(vertex);
  }

  /**
   * For the pairs of this vertex and the copy's vertices with a higher fingerprint. The bounds rest
   * on no pair with a vertex that the copy lacks.
   */
  private Bounds lower(Bounds before, int vertex) {
    long fingerprint = copy.fingerprint(vertex);
    Bounds bounds = before;
    int now = gathered.indexOf(fingerprint);
    int kept = 0;
    int first = now < 0 ? 0 : gathered.firstEdge(now);
    for (int edge = first; now >= 0 && edge < gathered.endEdge(now); edge++) {
      long other = gathered.fingerprint(gathered.target(edge));
      int neighbour = copy.vertices.find(other);
      int score = neighbour == NONE ? Scores.NONE : copy.scoreBetween(vertex, neighbour);
      kept += score == Scores.NONE ? 0 : 1;
      if (neighbour != NONE && other > fingerprint) {
        bounds = bounds.afterChange(score, gathered.score(edge));
      }
    }
    for (int place = 0;
        kept < copy.knownDegree(vertex) && place < copy.knownDegree(vertex);
        place++) {
      long other = copy.fingerprint(copy.neighbour(vertex, place));
      int neighbour = other > fingerprint ? gathered.indexOf(other) : NONE;
      if (other > fingerprint
          && (now < 0 || neighbour < 0 || gathered.edgeBetween(now, neighbour) < 0)) {
        bounds = bounds.afterChange(copy.score(vertex, place), Scores.NONE);
      }
    }
    // Each of its edges that has become unknown may be new, or have any other score.
    return now >= 0 && copy.isWhole(vertex)
        ? bounds.afterAnyChanges(gathered.unknownDegree(now))
        : bounds;
  }

  private IntStream goneVertices() {
    return IntStream.range(0, copy.vertexLimit())
        .filter(
            vertex ->
                copy.vertices.holds(vertex) && gathered.indexOf(copy.fingerprint(vertex)) < 0);
  }

  private long gatheredSum(long fingerprint) {
    for (VertexTable table : List.of(gathered.vertices(), gathered.leftovers().vertices())) {
      int vertex = table.indexOf(fingerprint);
      if (vertex >= 0) {
        return table.sum(vertex);
      }
    }
    return 0;
  }
}
