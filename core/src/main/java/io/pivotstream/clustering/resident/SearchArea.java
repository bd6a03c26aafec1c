package io.pivotstream.clustering.resident;

import static io.pivotstream.clustering.resident.ResidentGraph.NONE;

import io.pivotstream.clustering.graph.Prices;
import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses what one update may move: the vertices that changed, their clusters, and the clusters
 * that they might join. A cluster is <em>opened</em> if its members are <em>free</em> to move. The
 * members of a chosen cluster that are not free can only stay together.
 *
 * <p>Work is measured as volume: a vertex's edges, and a little for the vertex. A hub or a huge
 * cluster that one update cannot afford is freed once enough changes have waited at it, so that the
 * work for each change is bounded on average.
 */
final class SearchArea {
  private static final int VERTEX_VOLUME = 8;

  /** Guessing at an unknown edge takes about as long as searching this many known ones. */
  private static final int GUESS_VOLUME = 64;

  /** A vertex with more edges is a hub, unless its cluster is a fair share of them. */
  private static final int HUB_DEGREE = 1024;

  private static final int HUB_EDGES_PER_MEMBER = 8;

  // The volume that each waiting change pays for.
  private static final long HUB_VOLUME_PER_CHANGE = 64;
  private static final long CLUSTER_VOLUME_PER_CHANGE = 2048;

  /**
   * An update with more changed vertices is behind its stream, and spends less on each, down to
   * {@link #LEAST_SHARE}. The clusters that it leaves closed keep their waiting changes.
   */
  private static final int CHANGED_VERTICES_AT_FULL_SHARE = 128;

  private static final double LEAST_SHARE = 1.0 / 8;

  /** For larger clusters and hubs than their changes pay for, when an update has few changes. */
  private static final long SPARE_VOLUME = 400_000;

  private static final int CHANGED_VERTICES_WITH_FULL_SPARE = 8;

  /** No update opens a larger cluster. The next full run searches around its changes. */
  private static final long LARGEST_VOLUME = 4_000_000;

  // For the clusters around the changed ones.
  private static final long SURROUNDINGS_FOR_FEW = 15_000;
  private static final long SURROUNDINGS_PER_VERTEX = 150;

  /** The most other clusters that one vertex brings in. */
  private static final int RIVALS = 6;

  private final ResidentGraph graph;
  private final ResidentClusters clusters;
  private final Prices prices;
  private final LocalRules rules;
  private final IntSet ruled;

  /** In the order in which they were freed. */
  private final IntArrayList free = new IntArrayList();

  private final IntSet isFree = new IntOpenHashSet();

  /** Each chosen cluster, with the number of its members that are free. */
  private final Int2IntLinkedOpenHashMap chosen =
      new Int2IntLinkedOpenHashMap(Hash.DEFAULT_INITIAL_SIZE, Hash.VERY_FAST_LOAD_FACTOR);

  private final IntSet opened = new IntOpenHashSet();

  /**
   * The volume that is left: at first for the changed clusters, and then for their surroundings.
   */
  private long spare;

  /**
   * @param changed the vertices whose edges or rules have changed
   * @param ruled those whose rules have, which must be free whatever it takes
   */
  SearchArea(ResidentGraph graph, Prices prices, LocalRules rules, int[] changed, IntSet ruled) {
    this.graph = graph;
    this.clusters = graph.clusters();
    this.prices = prices;
    this.rules = rules;
    this.ruled = ruled;
    spare = SPARE_VOLUME / (1 + changed.length / CHANGED_VERTICES_WITH_FULL_SPARE);
    for (int vertex : changed) {
      if (!graph.isLabelled(vertex) || ruled.contains(vertex) || affordAlone(vertex)) {
        free(vertex);
      }
    }
    int[] starts = free.toIntArray();
    double share =
        Math.max(
            LEAST_SHARE, Math.min(1, (double) CHANGED_VERTICES_AT_FULL_SHARE / changed.length));
    openOwnClusters(changed, (long) (share * CLUSTER_VOLUME_PER_CHANGE));
    spare =
        Math.min(SURROUNDINGS_FOR_FEW, 10 * SURROUNDINGS_PER_VERTEX * changed.length)
            + (long) (share * SURROUNDINGS_PER_VERTEX * changed.length);
    openBySize(Arrays.stream(starts).flatMap(this::chooseRivals));
    for (int next = starts.length; next < free.size() && spare > 0; next++) {
      spare -= graph.knownDegree(free.getInt(next));
      openBySize(chooseRivals(free.getInt(next)));
    }
  }

  int[] freeVertices() {
    return free.toIntArray();
  }

  boolean isFree(int vertex) {
    return isFree.contains(vertex);
  }

  /** Whether the vertex is new or in an opened cluster, so that nothing near it was held still. */
  boolean isSearchedFully(int vertex) {
    return !graph.isLabelled(vertex) || opened.contains(clusters.of(vertex));
  }

  boolean isChosen(int cluster) {
    return chosen.containsKey(cluster);
  }

  int[] chosenClusters() {
    return chosen.keySet().toIntArray();
  }

  /** How many of a chosen cluster's members are not free. */
  int heldMembers(int cluster) {
    return clusters.size(cluster) - chosen.get(cluster);
  }

  /** Whether its cluster may have unknown edges inside, which a search must then guess at. */
  boolean needsGuesses(int vertex) {
    return !graph.complete(vertex)
        && graph.isLabelled(vertex)
        && clusters.partlyKnown(clusters.of(vertex)) > 1;
  }

  /** Without its cluster, a vertex that needs guesses would seem to have no reason to stay. */
  private boolean affordAlone(int vertex) {
    int[] group = rules.group(vertex);
    long volume = Arrays.stream(group).mapToLong(this::volume).sum();
    long paid = HUB_VOLUME_PER_CHANGE * graph.vertices.changesWaiting.get(vertex);
    return Arrays.stream(group).noneMatch(this::needsGuesses)
        && (volume <= Math.max(HUB_DEGREE + VERTEX_VOLUME, paid) || spend(volume));
  }

  private void openOwnClusters(int[] changed, long volumePerChange) {
    IntSet forced = IntOpenHashSet.toSet(ruled.intStream().map(clusters::of));
    for (int cluster : bySize(Arrays.stream(changed).map(clusters::of))) {
      long paid =
          forced.contains(cluster)
              ? LARGEST_VOLUME
              : Math.min(LARGEST_VOLUME, volumePerChange * clusters.changesWaiting.get(cluster));
      long volume = volume(cluster, Math.max(paid, spare));
      if (volume <= paid || spend(volume)) {
        open(cluster);
      }
    }
  }

  private void openBySize(IntStream candidates) {
    for (int cluster : bySize(candidates)) {
      if (!opened.contains(cluster) && spend(volume(cluster, spare / 2), spare / 2)) {
        open(cluster);
      }
    }
  }

  private int[] bySize(IntStream candidates) {
    return candidates
        .filter(cluster -> cluster != NONE)
        .mapToLong(cluster -> (long) clusters.size(cluster) << Integer.SIZE | cluster)
        .sorted()
        .distinct()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  /** Chooses the other clusters that the vertex would gain most by joining, or lose least. */
  private IntStream chooseRivals(int vertex) {
    Int2DoubleOpenHashMap pulls = new Int2DoubleOpenHashMap();
    for (int place = 0; place < graph.knownDegree(vertex); place++) {
      int cluster = clusters.of(graph.neighbour(vertex, place));
      if (cluster != NONE && cluster != clusters.of(vertex)) {
        pulls.addTo(cluster, prices.attraction(graph.score(vertex, place)) + prices.missing());
      }
    }
    int[] rivals = pulls.keySet().intStream().filter(cluster -> pulls.get(cluster) >= 0).toArray();
    double[] losses =
        Arrays.stream(rivals)
            .mapToDouble(cluster -> prices.missing() * clusters.size(cluster) - pulls.get(cluster))
            .toArray();
    int[] places = IntStream.range(0, rivals.length).toArray();
    DoubleArrays.radixSortIndirect(places, losses, true);
    // A vertex can join every cluster that it gains by, since those may then merge.
    int[] best =
        IntStream.range(0, places.length)
            .filter(rank -> rank < RIVALS || losses[places[rank]] < 0)
            .map(rank -> rivals[places[rank]])
            .toArray();
    for (int cluster : best) {
      chosen.addTo(cluster, 0);
    }
    return Arrays.stream(best);
  }

  private void open(int cluster) {
    chosen.addTo(cluster, 0);
    opened.add(cluster);
    clusters.changesWaiting.set(cluster, 0);
    clusters.members(cluster).filter(member -> !isHub(member)).forEach(this::free);
  }

  private void free(int vertex) {
    if (isFree(vertex)) {
      return;
    }
    for (int member : rules.group(vertex)) {
      isFree.add(member);
      free.add(member);
      graph.vertices.changesWaiting.set(member, 0);
      if (graph.isLabelled(member)) {
        chosen.addTo(clusters.of(member), 1);
      }
    }
  }

  private boolean spend(long volume) {
    return spend(volume, spare);
  }

  private boolean spend(long volume, long limit) {
    spare -= volume <= limit ? volume : 0;
    return volume <= limit;
  }

  /** What opening a cluster takes, or some number above the limit. */
  private long volume(int cluster, long limit) {
    long volume = (long) VERTEX_VOLUME * clusters.size(cluster);
    for (int member = clusters.firstMember(cluster);
        member != NONE && volume <= limit;
        member = clusters.nextMember(member)) {
      volume += isHub(member) ? 0 : volume(member) - VERTEX_VOLUME;
    }
    return volume;
  }

  private long volume(int vertex) {
    long guesses = needsGuesses(vertex) ? graph.unknownDegree(vertex) : 0;
    return VERTEX_VOLUME + graph.knownDegree(vertex) + GUESS_VOLUME * guesses;
  }

  private boolean isHub(int member) {
    int degree = graph.knownDegree(member);
    return degree > HUB_DEGREE
        && degree / HUB_EDGES_PER_MEMBER > clusters.size(clusters.of(member))
        && !needsGuesses(member);
  }
}
