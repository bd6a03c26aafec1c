package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.storage.IntArray;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.LongIntTable;
import io.pivotstream.clustering.storage.Storage;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.stream.IntStream;

/**
 * The labels of a {@link ResidentGraph}, and each cluster's members. A cluster has a small number
 * for as long as it has members, beside the id under which it is published.
 */
public final class ResidentClusters {
  // For each vertex. Numbers are stored plus one, so that a new vertex has NONE.
  private final IntArray clusters;
  private final IntArray nextMembers;
  private final IntArray previousMembers;

  // For each cluster.
  private final LongArray ids;
  private final IntArray firstMembers;
  private final IntArray sizes;
  private final IntArray partlyKnown;

  /** The changes at its members since an update last let them all move. */
  final IntArray changesWaiting;

  private final LongIntTable numbers;
  private final IntArrayList unused = new IntArrayList();
  private int end;

  ResidentClusters(Storage storage, int vertices) {
    clusters = storage.ints(vertices);
    nextMembers = storage.ints(vertices);
    previousMembers = storage.ints(vertices);
    ids = storage.longs(0);
    firstMembers = storage.ints(0);
    sizes = storage.ints(0);
    partlyKnown = storage.ints(0);
    changesWaiting = storage.ints(0);
    numbers = new LongIntTable(storage, vertices / 4);
  }

  public int count() {
    return numbers.size();
  }

  /** The numbers in use. */
  public IntStream all() {
    return IntStream.range(0, end).filter(cluster -> size(cluster) > 0);
  }

  /** The cluster with this id, or {@link ResidentGraph#NONE}. */
  public int find(long id) {
    return Math.max(NONE, numbers.get(id));
  }

  public long id(int cluster) {
    return ids.get(cluster);
  }

  /** {@link ResidentGraph#NONE} for a vertex that has no label. */
  public int of(int vertex) {
    return clusters.get(vertex) - 1;
  }

  public int size(int cluster) {
    return sizes.get(cluster);
  }

  /** The members that have unknown edges. Only a pair of two such vertices is in doubt. */
  public int partlyKnown(int cluster) {
    return partlyKnown.get(cluster);
  }

  /** Those that updates have brought come first, and then the others in order of fingerprint. */
  public IntStream members(int cluster) {
    return IntStream.iterate(firstMember(cluster), member -> member != NONE, this::nextMember);
  }

  int firstMember(int cluster) {
    return firstMembers.get(cluster) - 1;
  }

  int nextMember(int vertex) {
    return nextMembers.get(vertex) - 1;
  }

  /** Makes room for the vertices below this number. */
  void ensure(int vertices) {
    clusters.ensure(vertices);
    nextMembers.ensure(vertices);
    previousMembers.ensure(vertices);
  }

  void countPartlyKnown(int cluster, int amount) {
    partlyKnown.add(cluster, amount);
  }

  /** Labels a vertex that has no label. */
  void join(int vertex, long id, boolean hasUnknownEdges) {
    int cluster = find(id);
    if (cluster == NONE) {
      cluster = create(id);
    }
    int next = firstMember(cluster);
    if (next != NONE) {
      previousMembers.set(next, vertex + 1);
    }
    nextMembers.set(vertex, next + 1);
    previousMembers.set(vertex, 0);
    firstMembers.set(cluster, vertex + 1);
    clusters.set(vertex, cluster + 1);
    sizes.add(cluster, 1);
    partlyKnown.add(cluster, hasUnknownEdges ? 1 : 0);
  }

  void leave(int vertex, boolean hasUnknownEdges) {
    int cluster = of(vertex);
    int next = nextMember(vertex);
    int previous = previousMembers.get(vertex) - 1;
    if (previous == NONE) {
      firstMembers.set(cluster, next + 1);
    } else {
      nextMembers.set(previous, next + 1);
    }
    if (next != NONE) {
      previousMembers.set(next, previous + 1);
    }
    clusters.set(vertex, 0);
    partlyKnown.add(cluster, hasUnknownEdges ? -1 : 0);
    if (sizes.add(cluster, -1) == 0) {
      numbers.remove(id(cluster));
      unused.add(cluster);
    }
  }

  private int create(long id) {
    int cluster = unused.isEmpty() ? end++ : unused.popInt();
    ids.ensure(end);
    firstMembers.ensure(end);
    sizes.ensure(end);
    partlyKnown.ensure(end);
    changesWaiting.ensure(end);
    ids.set(cluster, id);
    changesWaiting.set(cluster, 0);
    numbers.put(id, cluster);
    return cluster;
  }
}
