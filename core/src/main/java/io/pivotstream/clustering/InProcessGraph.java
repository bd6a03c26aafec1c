package io.pivotstream.clustering;

import io.pivotstream.clustering.graph.Anomalies;
import io.pivotstream.clustering.graph.SparseGraph;
import io.pivotstream.sketch.CostSketch;
import io.pivotstream.sketch.Neighbourhood;
import io.pivotstream.sketch.Ranking;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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
  private final CostSketch costSketch;

  // Vertices are numbered as they are first seen.
  private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
  private final LongArrayList fingerprints = new LongArrayList();
  private final List<byte[]> ids = new ArrayList<>();
  private final List<Neighbourhood> neighbourhoods = new ArrayList<>();

  private final IntArrayList pendingEnds = new IntArrayList();
  private final BitSet pendingRemovals = new BitSet();
  private final Map<Long, String> collisions = new TreeMap<>();
  private long selfLoops;

  /** The pairs that are edges, by the numbers of their ends. Null if changes are counted. */
  private final @Nullable LongOpenHashSet pairs;

  /** A graph that has an edge while it has been added more often than removed. */
  public InProcessGraph(Ranking ranking) {
    this(ranking, null);
  }

  /** A graph in which a pair's last change wins. It keeps every pair beside the sketches. */
  public static InProcessGraph ofSet(Ranking ranking) {
    return new InProcessGraph(ranking, new LongOpenHashSet());
  }

  private InProcessGraph(Ranking ranking, @Nullable LongOpenHashSet pairs) {
    this.ranking = ranking;
    this.pairs = pairs;
    this.costSketch = new CostSketch(ranking.seed());
    numbers.defaultReturnValue(ABSENT);
  }

  /** Adds or removes the edge between two ids in UTF-8. The arrays stay the caller's. */
  public void apply(boolean remove, byte[] u, byte[] v) {
    apply(remove, u, 0, u.length, v, 0, v.length);
  }

  /** As {@link #apply(boolean, byte[], byte[])}, for ids that are parts of arrays. */
  public void apply(
      boolean remove, byte[] u, int uOffset, int uLength, byte[] v, int vOffset, int vLength) {
    if (Arrays.equals(u, uOffset, uOffset + uLength, v, vOffset, vOffset + vLength)) {
      selfLoops++;
      return;
    }
    int from = vertex(u, uOffset, uLength);
    int to = vertex(v, vOffset, vLength);
    long pair = (long) Math.min(from, to) << Integer.SIZE | Math.max(from, to);
    if (pairs != null && !(remove ? pairs.remove(pair) : pairs.add(pair))) {
      return;
    }
    pendingEnds.add(from);
    pendingEnds.add(to);
    pendingRemovals.set(pendingEnds.size() / 2 - 1, remove);
    costSketch.add(fingerprints.getLong(from), fingerprints.getLong(to), remove ? -1 : 1);
    if (pendingEnds.size() / 2 >= Math.max(SMALLEST_BATCH, (long) BATCH_PER_VERTEX * ids.size())) {
      fold();
    }
  }

  /** The graph as a run would see it now. Changes may go on afterwards. */
  public SparseGraph gather() {
    fold();
    long[] ascending = fingerprints.toLongArray();
    Arrays.sort(ascending);
    SparseGraph.Builder graph = SparseGraph.builder(ranking).addCostSketch(costSketch);
    for (long fingerprint : ascending) {
      int vertex = numbers.get(fingerprint);
      Neighbourhood neighbourhood = neighbourhoods.get(vertex);
      if (!neighbourhood.isEmpty()) {
        graph.add(fingerprint, ids.get(vertex), neighbourhood.recover(ranking, fingerprint));
      }
    }
    return graph.build();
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

  private int vertex(byte[] bytes, int offset, int length) {
    long fingerprint = ranking.fingerprint(bytes, offset, length);
    int vertex = numbers.putIfAbsent(fingerprint, ids.size());
    if (vertex == ABSENT) {
      fingerprints.add(fingerprint);
      ids.add(Arrays.copyOfRange(bytes, offset, offset + length));
      neighbourhoods.add(Neighbourhood.empty(ranking.capacity(fingerprint)));
      return ids.size() - 1;
    }
    byte[] id = ids.get(vertex);
    if (!Arrays.equals(id, 0, id.length, bytes, offset, offset + length)) {
      byte[] otherId = Arrays.copyOfRange(bytes, offset, offset + length);
      collisions.putIfAbsent(fingerprint, Anomalies.collision(id, otherId));
    }
    return vertex;
  }

  /** Sorts the pending half-edges by vertex, additions first, and gives each vertex its share. */
  private void fold() {
    int[] ends = new int[2 * ids.size() + 1];
    for (int half = 0; half < pendingEnds.size(); half++) {
      ends[group(half) + 1]++;
    }
    for (int group = 1; group < ends.length; group++) {
      ends[group] += ends[group - 1];
    }
    long[] neighbours = new long[pendingEnds.size()];
    for (int half = 0; half < neighbours.length; half++) {
      neighbours[ends[group(half)]++] = fingerprints.getLong(pendingEnds.getInt(half ^ 1));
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
  }

  private int group(int half) {
    return 2 * pendingEnds.getInt(half) + (pendingRemovals.get(half / 2) ? 1 : 0);
  }
}
