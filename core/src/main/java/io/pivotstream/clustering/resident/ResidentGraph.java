package io.pivotstream.clustering.resident;

import io.pivotstream.clustering.Bounds;
import io.pivotstream.clustering.Labelling;
import io.pivotstream.clustering.Options;
import io.pivotstream.clustering.OptionsHash;
import io.pivotstream.clustering.graph.EdgeCounts;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.graph.VertexTable;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.Effort;
import io.pivotstream.schemas.Method;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A recovered graph with its published labels, in a form that an {@link UpdateSolver} can change in
 * place. Queries read it, and the next run starts from it. Readers may share it while nothing
 * changes it.
 *
 * <p>An edge is known if one of its ends is <em>whole</em>: interesting in the gather, new since,
 * or fetched since. A vertex stays whole when its degree grows past its capacity, since forgetting
 * its edges would only mean fetching them again. The next gather forgets them.
 */
public final class ResidentGraph {
  /** No vertex, or no cluster. */
  public static final int NONE = -1;

  final ResidentVertices vertices;
  final ResidentEdges edges;
  final EdgeCounts counts;

  /** The vertices that are not whole. */
  final IntSet partial = new IntOpenHashSet();

  long nextCluster;
  @Nullable Bounds bounds;

  private final Ranking ranking;
  private final boolean weighted;
  private final ResidentClusters clusters;
  private Method method = Options.DEFAULT.method();
  private Effort effort = Options.DEFAULT.effort();
  private long version;

  /** Copies a graph, which has no labels until it is {@link #labelled}. */
  public ResidentGraph(SparseGraph graph, Storage storage) {
    ranking = graph.ranking();
    weighted = graph.weighted();
    vertices = new ResidentVertices(storage, graph.vertices());
    edges = new ResidentEdges(graph, storage);
    clusters = new ResidentClusters(storage, graph.vertexCount());
    counts = new EdgeCounts(storage);
    counts.addAll(graph.miscountedEdges().counts());
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      vertices.sums.set(vertex, graph.vertices().sum(vertex));
      vertices.scoreHashes.set(vertex, graph.hash(vertex) - graph.vertices().sum(vertex));
      vertices.degrees.set(vertex, graph.degree(vertex));
      vertices.unknownDegrees.set(vertex, graph.unknownDegree(vertex));
      if (!graph.interesting(vertex)) {
        partial.add(vertex);
      }
    }
    VertexTable edgeless = graph.miscountedEdges().vertices();
    for (int index = 0; index < edgeless.size(); index++) {
      int vertex = findOrAdd(edgeless.fingerprint(index), edgeless.idBytes(index));
      vertices.sums.set(vertex, edgeless.sum(index));
    }
  }

  /**
   * Gives a new copy its labels, and returns it. After a takeover the graph is the newer, and
   * either may have vertices that the other lacks.
   *
   * @param packed the bounds of this graph, if they are known
   */
  public ResidentGraph labelled(Labelling labelling, @Nullable Bounds packed) {
    bounds = packed;
    nextCluster = labelling.nextCluster();
    method = labelling.method();
    effort = labelling.effort();
    for (int index = labelling.size() - 1; index >= 0; index--) {
      long fingerprint = labelling.fingerprint(index);
      int vertex = find(fingerprint, index);
      vertex = vertex == NONE ? findOrAdd(fingerprint, labelling.idBytes(index)) : vertex;
      vertices.searchedHashes.set(vertex, labelling.hash(index));
      clusters.join(vertex, labelling.cluster(index), !complete(vertex));
    }
    return this;
  }

  public Ranking ranking() {
    return ranking;
  }

  public boolean weighted() {
    return weighted;
  }

  public ResidentClusters clusters() {
    return clusters;
  }

  /** Counts the updates, so that an index of this graph can tell that it is out of date. */
  public long version() {
    return version;
  }

  /** Above every vertex's number. Not all numbers below it are in use. */
  public int vertexLimit() {
    return vertices.end();
  }

  /** The vertex with this id, if it has an edge or a label, or else {@link #NONE}. */
  public int find(String id) {
    int vertex = vertices.find(ranking.fingerprint(id));
    boolean exists = vertex != NONE && (hasEdges(vertex) || isLabelled(vertex));
    return exists && id(vertex).equals(id) ? vertex : NONE;
  }

  public boolean isLabelled(int vertex) {
    return clusters.of(vertex) != NONE;
  }

  public long fingerprint(int vertex) {
    return vertices.fingerprints.get(vertex);
  }

  public String id(int vertex) {
    return new String(vertices.id(vertex), StandardCharsets.UTF_8);
  }

  /** As {@link SparseGraph#degree}. */
  public int degree(int vertex) {
    return Math.max(vertices.degrees.get(vertex), knownDegree(vertex));
  }

  public int knownDegree(int vertex) {
    return edges.degree(vertex);
  }

  /** The far end of one of a vertex's known edges, which are numbered from 0. */
  public int neighbour(int vertex, int place) {
    return edges.neighbour(vertex, place);
  }

  /** In thousandths. */
  public int score(int vertex, int place) {
    return edges.score(vertex, place);
  }

  /** The score of the known edge between two vertices, or {@code Scores.NONE}. */
  public int scoreBetween(int u, int v) {
    return edges.scoreBetween(u, v);
  }

  /** Whether all of the vertex's edges are known. */
  public boolean complete(int vertex) {
    return unknownDegree(vertex) == 0;
  }

  /** Whether a gather would recover the vertex's neighbours, and this graph has them. */
  public boolean interesting(int vertex) {
    return isWhole(vertex) && ranking.interesting(fingerprint(vertex), degree(vertex));
  }

  /** Whether the vertex's label was searched for with the edges that it has now. */
  public boolean isSettled(int vertex) {
    return isLabelled(vertex)
        && OptionsHash.sameNeighbours(vertices.searchedHashes.get(vertex), hash(vertex));
  }

  /** What the next run starts from. */
  public Labelling labelling(Storage storage) {
    Labelling.Builder labelling = Labelling.builder(storage);
    for (int vertex : vertices.inOrder(this::isLabelled)) {
      labelling.add(
          fingerprint(vertex),
          vertices.id(vertex),
          vertices.searchedHashes.get(vertex),
          clusters.id(clusters.of(vertex)));
    }
    return labelling.build(nextCluster, method, effort);
  }

  /** A copy for the algorithms that read a whole graph. It cannot estimate a cost. */
  public SparseGraph toSparseGraph(Storage storage) {
    return Subgraph.whole(this, storage);
  }

  Method method() {
    return method;
  }

  Effort effort() {
    return effort;
  }

  void countUpdate() {
    version++;
  }

  /**
   * The vertex of a new copy with this fingerprint, or {@link #NONE}. It mostly has the number that
   * it had in the run, which spares a search.
   */
  int find(long fingerprint, int numberInRun) {
    boolean same = numberInRun < vertexLimit() && fingerprint(numberInRun) == fingerprint;
    return same ? numberInRun : vertices.find(fingerprint);
  }

  int findOrAdd(long fingerprint, byte[] id) {
    int vertex = vertices.find(fingerprint);
    if (vertex == NONE) {
      vertex = vertices.add(fingerprint, id);
      edges.ensure(vertices.end());
      clusters.ensure(vertices.end());
    }
    return vertex;
  }

  boolean isWhole(int vertex) {
    return !partial.contains(vertex);
  }

  boolean hasEdges(int vertex) {
    return knownDegree(vertex) > 0 || (!isWhole(vertex) && degree(vertex) > 0);
  }

  int unknownDegree(int vertex) {
    return vertices.unknownDegrees.get(vertex);
  }

  void setUnknownDegree(int vertex, int degree) {
    if (isLabelled(vertex)) {
      clusters.countPartlyKnown(
          clusters.of(vertex), (degree > 0 ? 1 : 0) - (complete(vertex) ? 0 : 1));
    }
    vertices.unknownDegrees.set(vertex, Math.max(0, degree));
  }

  /** As {@link SparseGraph#hash}. */
  long hash(int vertex) {
    long scores = weighted && interesting(vertex) ? vertices.scoreHashes.get(vertex) : 0;
    return vertices.sums.get(vertex) + scores;
  }
}
