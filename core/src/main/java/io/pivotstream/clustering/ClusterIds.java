package io.pivotstream.clustering;

import static io.pivotstream.clustering.PreviousLabels.NONE;

import io.pivotstream.clustering.graph.Members;
import io.pivotstream.clustering.storage.LongArray;
import io.pivotstream.clustering.storage.Storage;
import io.pivotstream.schemas.ClusterEvent;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;

/**
 * Hands the earlier clusters' ids on to this run's clusters, and accounts for each id that comes
 * into use or is retired.
 *
 * <p>A cluster claims the id of the earlier cluster that it overlaps most. Of several claims to an
 * id the largest overlap wins, and a cluster left without gets an id that was never used. Ties go
 * to the cluster with the first vertex, and to the oldest id.
 */
public final class ClusterIds {
  /** Keeps a merged event under 250 KB, however many clusters merge. */
  static final int MOST_RETIRED_IN_AN_EVENT = 10_000;

  /**
   * The clusters before.
   *
   * @param clusters each vertex's, as a place in {@code ids}, or -1 if it is new
   * @param nextCluster above every id that was ever used
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Earlier(int[] clusters, long[] ids, long nextCluster) {
    long id(int cluster) {
      return ids[cluster];
    }
  }

  private final Earlier before;
  private final IntUnaryOperator weights;

  /** For each vertex. Clusters are numbered in the order of their first vertices. */
  private final int[] clusters;

  // For each cluster.
  private final int[] sizes;
  private final int[] parents;
  private final long[] ids;

  // For each earlier cluster: its vertices that remain, and where the most of them are.
  private final int[] survivors;
  private final int[] heirs;
  private final int[] heirShares;
  private final BitSet kept = new BitSet();

  private long nextCluster;

  /** {@code weights} says how many vertices each one stands for. */
  public ClusterIds(Earlier before, int[] clustering, IntUnaryOperator weights) {
    this.weights = weights;
    this.before = before;
    clusters = clustering.clone();
    sizes = new int[Members.compact(clusters, clusters.length)];
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      sizes[clusters[vertex]] += weights.applyAsInt(vertex);
    }
    parents = new int[sizes.length];
    ids = new long[sizes.length];
    survivors = new int[before.ids().length];
    heirs = new int[survivors.length];
    heirShares = new int[survivors.length];
    nextCluster = before.nextCluster();
    grant(claims());
  }

  int clusterCount() {
    return sizes.length;
  }

  public long nextCluster() {
    return nextCluster;
  }

  /** The id of a vertex's cluster. */
  public long label(int vertex) {
    return ids[clusters[vertex]];
  }

  /** Each vertex's cluster id. */
  LongArray labels(Storage storage) {
    LongArray labels = storage.longs(clusters.length);
    for (int vertex = 0; vertex < clusters.length; vertex++) {
      labels.set(vertex, label(vertex));
    }
    return labels;
  }

  public void forEachEvent(String run, Consumer<ClusterEvent> sink) {
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      if (parents[cluster] == NONE) {
        sink.accept(event(run, ClusterEvent.Type.CREATED, cluster, LongStream.empty()));
      } else if (isNew(cluster)) {
        sink.accept(
            event(
                run, ClusterEvent.Type.SPLIT, cluster, LongStream.of(before.id(parents[cluster]))));
      }
    }
    LongArrayList mergers = new LongArrayList();
    for (int earlier = 0; earlier < survivors.length; earlier++) {
      if (kept.get(earlier)) {
        continue;
      }
      if (heirShares[earlier] > survivors[earlier] / 2 && !isNew(heirs[earlier])) {
        mergers.add(pair(heirs[earlier], earlier));
      } else {
        String id = Labelling.clusterId(before.id(earlier));
        sink.accept(new ClusterEvent(run, ClusterEvent.Type.DISSOLVED, id, List.of(id), 0));
      }
    }
    forEachMerger(run, mergers.longStream().sorted().toArray(), sink);
  }

  /** Takes sorted pairs of a cluster and an earlier cluster that it has absorbed. */
  private void forEachMerger(String run, long[] mergers, Consumer<ClusterEvent> sink) {
    int next = 0;
    while (next < mergers.length) {
      int heir = first(mergers[next]);
      LongStream.Builder from = LongStream.builder().add(ids[heir]);
      int end = Math.min(mergers.length, next + MOST_RETIRED_IN_AN_EVENT);
      for (; next < end && first(mergers[next]) == heir; next++) {
        from.add(before.id(second(mergers[next])));
      }
      sink.accept(event(run, ClusterEvent.Type.MERGED, heir, from.build().sorted()));
    }
  }

  private ClusterEvent event(String run, ClusterEvent.Type type, int cluster, LongStream from) {
    return new ClusterEvent(
        run,
        type,
        Labelling.clusterId(ids[cluster]),
        from.mapToObj(Labelling::clusterId).toList(),
        sizes[cluster]);
  }

  private boolean isNew(int cluster) {
    return ids[cluster] >= before.nextCluster();
  }

  /** Measures every overlap, which also finds the parents and the heirs. */
  private Claims claims() {
    Claims claims = new Claims();
    Members members = Members.of(clusters);
    int[] overlaps = new int[survivors.length];
    IntArrayList met = new IntArrayList();
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      int largest = 0;
      met.clear();
      for (int member = members.first(cluster); member < members.end(cluster); member++) {
        int earlier = before.clusters()[members.vertex(member)];
        if (earlier != NONE) {
          if (overlaps[earlier] == 0) {
            met.add(earlier);
          }
          overlaps[earlier] += weights.applyAsInt(members.vertex(member));
          largest = Math.max(largest, overlaps[earlier]);
        }
      }
      met.unstableSort((left, right) -> Long.compare(before.id(left), before.id(right)));
      parents[cluster] = NONE;
      for (int i = 0; i < met.size(); i++) {
        int earlier = met.getInt(i);
        if (overlaps[earlier] == largest) {
          claims.add(cluster, earlier, largest);
          parents[cluster] = parents[cluster] == NONE ? earlier : parents[cluster];
        }
        if (overlaps[earlier] > heirShares[earlier]) {
          heirShares[earlier] = overlaps[earlier];
          heirs[earlier] = cluster;
        }
        survivors[earlier] += overlaps[earlier];
        overlaps[earlier] = 0;
      }
    }
    return claims;
  }

  private void grant(Claims claims) {
    BitSet named = new BitSet(sizes.length);
    for (long claim : claims.strongestFirst()) {
      int cluster = first(claim);
      int earlier = second(claim);
      if (!named.get(cluster) && !kept.get(earlier)) {
        named.set(cluster);
        kept.set(earlier);
        ids[cluster] = before.id(earlier);
      }
    }
    for (int cluster = 0; cluster < sizes.length; cluster++) {
      if (!named.get(cluster)) {
        ids[cluster] = nextCluster++;
      }
    }
  }

  /** Two numbers in one, which sorts by the first. */
  private static long pair(int first, int second) {
    return (long) first << Integer.SIZE | second;
  }

  private static int first(long pair) {
    return (int) (pair >> Integer.SIZE);
  }

  private static int second(long pair) {
    return (int) pair;
  }

  /** Pairs of a cluster and an earlier cluster whose id it would take. */
  private static final class Claims {
    private final LongArrayList claims = new LongArrayList();
    private final LongArrayList order = new LongArrayList();

    void add(int cluster, int earlier, int overlap) {
      order.add(pair(-overlap, claims.size()));
      claims.add(pair(cluster, earlier));
    }

    /** Equal overlaps stay in the order in which they were added. */
    long[] strongestFirst() {
      return order.longStream().sorted().map(key -> claims.getLong(second(key))).toArray();
    }
  }
}
