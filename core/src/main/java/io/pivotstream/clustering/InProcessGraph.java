package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Anomalies;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Neighbourhood;
import io.pivotstream.sketch.Ranking;
import io.pivotstream.sketch.Recovery;
import io.pivotstream.sketch.Scores;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.shorts.ShortArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The lists and sketches that the topology keeps, on the heap and with no Kafka. Not thread-safe.
 */
public final class InProcessGraph {
  private static final int ABSENT = -1;

  /** Changes wait until there are this many, and a few for each vertex, to be applied together. */
  private static final int SMALLEST_BATCH = 1 << 20;

  private static final int BATCH_PER_VERTEX = 4;

  private final Ranking ranking;
  private final boolean weighted;
  private final CostSketch costSketch;

  // Vertices are numbered as they are first seen.
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final LongArrayList fingerprints = new LongArrayList();
  private final List<byte[]> ids = new ArrayList<>();
  private final List<Neighbourhood> neighbourhoods = new ArrayList<>();

  private final IntArrayList pendingEnds = new IntArrayList();
  private final BitSet pendingRemovals = new BitSet();
  private final ShortArrayList pendingScores = new ShortArrayList();
  private final Map<Long, String> collisions = new TreeMap<>();
  private long selfLoops;

  /** Each edge's score, by the numbers of its ends. Null if changes are counted. */
  private final @Nullable Long2IntOpenHashMap pairs;

  /** A {@link #counted} graph without scores. */
  public InProcessGraph(Ranking ranking) {
    this(ranking, false, null);
  }

  private InProcessGraph(Ranking ranking, boolean weighted, @Nullable Long2IntOpenHashMap pairs) {
    this.ranking = ranking;
    this.weighted = weighted;
    this.pairs = pairs;
    this.costSketch = new CostSketch(ranking.seed());
    numbers.defaultReturnValue(ABSENT);
  }

  /** A graph that has an edge while it has been added more often than removed with its score. */
  public static InProcessGraph counted(Ranking ranking, boolean weighted) {
    return new InProcessGraph(ranking, weighted, null);
  }

  /** A graph in which a pair's last change wins. It keeps every pair beside the sketches. */
  public static InProcessGraph ofSet(Ranking ranking, boolean weighted) {
    Long2IntOpenHashMap pairs = new Long2IntOpenHashMap();
    pairs.defaultReturnValue(ABSENT);
    return new InProcessGraph(ranking, weighted, pairs);
  }

  /** Adds or removes an edge with a score of 1. */
  public void apply(boolean remove, byte[] u, byte[] v) {
    apply(remove, u, v, Scores.MAX);
  }

  /**
   * Adds or removes the edge between two ids in UTF-8. The arrays stay the caller's.
   *
   * @param score in thousandths; ignored unless the graph is weighted
   */
  public void apply(boolean remove, byte[] u, byte[] v, int score) {
    if (Arrays.equals(u, v)) {
      selfLoops++;
      return;
    }
    int from = vertex(u);
    int to = vertex(v);
    int kept = weighted ? score : Scores.MAX;
    if (pairs == null) {
      count(remove, from, to, kept);
      return;
    }
    long pair = (long) Math.min(from, to) << Integer.SIZE | Math.max(from, to);
    int old = remove ? pairs.remove(pair) : pairs.put(pair, kept);
    if (old != ABSENT && (remove || old != kept)) {
      count(true, from, to, old);
    }
    if (!remove && old != kept) {
      count(false, from, to, kept);
    }
  }

  private void count(boolean remove, int from, int to, int score) {
    costSketch.addEdge(
        fingerprints.getLong(from), fingerprints.getLong(to), score, weighted, remove ? -1 : 1);
    pendingEnds.add(from);
    pendingEnds.add(to);
    pendingRemovals.set(pendingEnds.size() / 2 - 1, remove);
    if (weighted) {
      pendingScores.add((short) score);
    }
    if (pendingEnds.size() / 2 >= Math.max(SMALLEST_BATCH, (long) BATCH_PER_VERTEX * ids.size())) {
      fold();
    }
  }

  /** The graph as a run would see it now. Changes may go on afterwards. */
  public SparseGraph gather() {
    return gather(Storage.HEAP);
  }

  public SparseGraph gather(Storage storage) {
    fold();
    long[] ascending = fingerprints.toLongArray();
    Arrays.sort(ascending);
    SparseGraph.Builder graph =
        SparseGraph.builder(ranking, weighted, storage).addCostSketch(costSketch);
    for (long fingerprint : ascending) {
      int vertex = numbers.get(fingerprint);
      Neighbourhood neighbourhood = neighbourhoods.get(vertex);
      if (!neighbourhood.isEmpty()) {
        graph.add(fingerprint, ids.get(vertex), neighbourhood.recover(ranking, fingerprint));
      }
    }
    return graph.build();
  }

  /** What a gather would learn now of the vertices with these fingerprints, which it has met. */
  public Map<Long, Recovery> recover(long[] wanted) {
    Map<Long, Recovery> found = new HashMap<>();
    for (long fingerprint : wanted) {
      fold();
      found.put(
          fingerprint, neighbourhoods.get(numbers.get(fingerprint)).recover(ranking, fingerprint));
    }
    return found;
  }

  /** The bytes that each vertex's fingerprint, id and list or sketch would take in a store. */
  public long stateBytes() {
    fold();
    long bytes = 0;
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      Neighbourhood neighbourhood = neighbourhoods.get(vertex);
      if (!neighbourhood.isEmpty()) {
        bytes += (long) Long.BYTES + ids.get(vertex).length + neighbourhood.byteSize();
      }
    }
    return bytes;
  }

  /** The changes that were ignored because both ends were one vertex. */
  public long selfLoops() {
    return selfLoops;
  }

  /** A sentence for each fingerprint that two ids share. They count as the one that came first. */
  public List<String> collisions() {
    return List.copyOf(collisions.values());
  }

  private int vertex(byte[] bytes) {
    long fingerprint = ranking.fingerprint(bytes, 0, bytes.length);
    int vertex = numbers.putIfAbsent(fingerprint, ids.size());
    if (vertex == ABSENT) {
      fingerprints.add(fingerprint);
      ids.add(bytes.clone());
      neighbourhoods.add(Neighbourhood.empty(ranking.capacity(fingerprint)));
      return ids.size() - 1;
    }
    byte[] id = ids.get(vertex);
    if (!Arrays.equals(id, bytes)) {
      collisions.putIfAbsent(fingerprint, Anomalies.collision(id, bytes));
    }
    return vertex;
  }

  /** Sorts the pending half-edges by vertex, additions first, and gives each vertex its share. */
  private void fold() {
    if (pendingEnds.isEmpty()) {
      return;
    }
    int[] ends = new int[2 * ids.size() + 1];
    for (int half = 0; half < pendingEnds.size(); half++) {
      ends[group(half) + 1]++;
    }
    for (int group = 1; group < ends.length; group++) {
      ends[group] += ends[group - 1];
    }
    long[] neighbours = new long[pendingEnds.size()];
    for (int half = 0; half < neighbours.length; half++) {
      long neighbour = fingerprints.getLong(pendingEnds.getInt(half ^ 1));
      neighbours[ends[group(half)]++] =
          weighted ? Scores.element(neighbour, pendingScores.getShort(half / 2)) : neighbour;
    }
    int start = 0;
    for (int vertex = 0; start < neighbours.length; vertex++) {
      int end = ends[2 * vertex + 1];
      if (end > start) {
        long[] added = Arrays.copyOfRange(neighbours, start, ends[2 * vertex]);
        long[] removed = Arrays.copyOfRange(neighbours, ends[2 * vertex], end);
        neighbourhoods.get(vertex).apply(added, added.length, removed, removed.length);
      }
      start = end;
    }
    pendingEnds.clear();
    pendingRemovals.clear();
    pendingScores.clear();
  }

  private int group(int half) {
    return 2 * pendingEnds.getInt(half) + (pendingRemovals.get(half / 2) ? 1 : 0);
  }
}
