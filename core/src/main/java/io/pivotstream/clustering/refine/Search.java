package io.pivotstream.clustering.refine;

import io.pivotstream.schemas.Effort;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One refinement: anneal, move clusters and groups, and keep whatever beats the start. The cores
 * share a small search as replicas and a large one as regions. Every task is dealt its seed
 * beforehand.
 */
final class Search {
  /** With more vertices than this a search outgrows a core's cache, and is cut into regions. */
  private static final int LARGE = 1 << 17;

  /** Cutting regions takes a few sweeps' time, so each cut serves this many. */
  private static final int SWEEPS_PER_CUT = 16;

  /** About what a replica holds while it moves groups, or is combined with another. */
  private static final int REPLICA_BYTES_PER_VERTEX = 50;

  /** The most rounds of {@link ClusterMoves} at a time. */
  private static final int CLUSTER_ROUNDS = 2;

  /**
   * One changed edge can tip a merge or a split, which is much more to read than its two ends. So a
   * small change gets this many times its volume for group moves, up to {@link #SMALL_CHANGE_WORK}.
   */
  private static final long SMALL_CHANGE_SWEEPS = 500;

  private static final long SMALL_CHANGE_WORK = 2_000_000;

  private final SearchGraph graph;
  private final int[] start;

  /** Whether the start is published labels, which may move only for a gain. */
  private final boolean keepStill;

  // The vertices that the search starts from.
  private final BitSet focusSet;
  private final int[] focus;

  private final SearchPlan plan;
  private final Workers workers;

  Search(SearchGraph graph, int[] start, @Nullable BitSet around, Effort effort, Workers workers) {
    this.graph = graph;
    this.start = start;
    this.workers = workers;
    keepStill = around != null;
    focusSet = new BitSet();
    focusSet.set(0, graph.vertexCount());
    if (around != null) {
      focusSet.and(around);
    }
    focus = focusSet.stream().toArray();
    SearchPlan full = SearchPlan.of(effort, focus.length, graph.volume(focus));
    plan = keepStill ? full.cutTo(cohesion()) : full;
  }

  /** A large search shows {@code draft} its clusters once, when most of them have formed. */
  int[] run(long seed, Consumer<int[]> draft) {
    if (focus.length == 0) {
      return start.clone();
    }
    SplittableRandom random = new SplittableRandom(seed);
    // A cut reads the whole graph, which a search of a small part of it should not.
    boolean large = focus.length > LARGE && graph.volume(focus) > graph.volume() / 4;
    int[] found = large ? inRegions(random, draft) : inReplicas(random);
    // Regions have moved the parts of their own clusters, which leaves merges across borders.
    found =
        large && !graph.prices.counting()
            ? ClusterMoves.merge(graph, found, random)
            : moveClusters(graph, found, focus, random);
    long worthAChange = graph.prices.worthAChange();
    if (keepStill) {
      // Takes back the moves that ride along with a better piece and gain nothing themselves.
      found = ClusterCrossover.graft(graph, found, start, 1 - worthAChange);
    }
    found = PieceCrossover.better(graph, start, found, keepStill ? worthAChange : 1);
    // Where a missing pair costs little or nothing, so does a cluster that has fallen apart.
    return graph.prices.counting() ? found : graph.connectedParts(found);
  }

  /**
   * The share of the focus's half-edges that stay within it. Scattered vertices among fixed
   * neighbours have little to search, and a whole new part of the graph has as much as ever.
   */
  private double cohesion() {
    long within = 0;
    long all = 0;
    for (int vertex : focus) {
      for (int edge = graph.first[vertex]; edge < graph.first[vertex + 1]; edge++) {
        within += focusSet.get(graph.target.get(edge)) ? 1 : 0;
      }
      all += graph.degree(vertex);
    }
    return within / (double) Math.max(1, all);
  }

  private int[] inReplicas(SplittableRandom random) {
    double[] schedule = Annealing.schedule(plan.sweeps());
    long[] seeds = random.longs(plan.replicas()).toArray();
    List<int[]> replicas =
        workers.map(
            seeds.length,
            REPLICA_BYTES_PER_VERTEX,
            replica -> {
              SplittableRandom own = new SplittableRandom(seeds[replica]);
              int[] annealed = Annealing.run(graph, start, focus, schedule, own);
              return regroup(graph, annealed, focus, own);
            });
    while (replicas.size() > 1) {
      List<int[]> round = replicas;
      replicas =
          workers.map(
              round.size() / 2,
              REPLICA_BYTES_PER_VERTEX,
              pair -> combine(round.get(2 * pair), round.get(2 * pair + 1)));
    }
    return replicas.get(0);
  }

  private int[] combine(int[] one, int[] another) {
    int[] ontoOne = ClusterCrossover.graft(graph, one, another, 1);
    int[] ontoAnother = ClusterCrossover.graft(graph, another, one, 1);
    return better(better(one, another), better(ontoOne, ontoAnother));
  }

  private int[] better(int[] one, int[] another) {
    return PieceCrossover.better(graph, one, another, 1);
  }

  /** One cooling runs through many cuts, so that no border stays in the way for long. */
  private int[] inRegions(SplittableRandom random, Consumer<int[]> draft) {
    double[] schedule = Annealing.schedule(plan.sweeps());
    int[] current = start;
    int cool = schedule.length * 3 / 4;
    for (int from = 0; from < schedule.length; from += SWEEPS_PER_CUT) {
      double[] part =
          Arrays.copyOfRange(schedule, from, Math.min(schedule.length, from + SWEEPS_PER_CUT));
      Regions.Step anneal =
          (region, clusters, movable, own) -> Annealing.run(region, clusters, movable, part, own);
      current = Regions.improve(graph, current, focusSet, anneal, random, workers);
      if (from < cool && cool <= from + SWEEPS_PER_CUT) {
        draft.accept(current);
      }
    }
    return Regions.improve(graph, current, focusSet, this::regroup, random, workers);
  }

  private int[] regroup(SearchGraph part, int[] clusters, int[] around, SplittableRandom random) {
    long leastGain = keepStill ? part.prices.worthAChange() : 0;
    int[] moved = moveClusters(part, clusters, around, random);
    GroupMoves moves = new GroupMoves(part, moved, leastGain, random);
    if (keepStill && part == graph && graph.vertexCount() > LARGE) {
      // A changed edge alters the choices of its ends alone. A smaller graph has time to read their
      // whole clusters as well, which now and then finds what earlier searches left.
      boolean[] changed = PieceCrossover.missingFrom(start, moved);
      moves.settleAround(around, vertex -> changed[moved[vertex]]);
    } else {
      moves.settleAround(around, vertex -> true);
    }
    long volume = part.volume(around);
    long least = keepStill ? Math.min(SMALL_CHANGE_WORK, SMALL_CHANGE_SWEEPS * volume) : 0;
    moves.search(around, Math.max(least, plan.groupMoveWork(volume)));
    return moves.clusters();
  }

  /** When disagreements are counted, clusters are dense, and group moves find their merges. */
  private static int[] moveClusters(
      SearchGraph part, int[] clusters, int[] around, SplittableRandom random) {
    return part.prices.counting()
        ? clusters
        : ClusterMoves.improve(part, clusters, around, CLUSTER_ROUNDS, random);
  }
}
