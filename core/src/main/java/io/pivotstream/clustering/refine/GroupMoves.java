package io.pivotstream.clustering.refine;

import static io.pivotstream.clustering.refine.SearchGraph.VISIT;
import static io.pivotstream.clustering.refine.UndoableClustering.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Moves of whole groups, which cross the barriers that single vertices cannot. An attempt forces a
 * change near one vertex, lets the clusters that it touched settle, and is undone unless it pays.
 */
final class GroupMoves {
  /** The share of attempts that tear clusters down. */
  private static final double REBUILDS = 0.3;

  /** The chance that a leader which has drawn its own cluster starts a new one. */
  private static final double SPLITS = 0.3;

  /** A chain of followers outlasts this many losses that are no smaller than the one before. */
  private static final int MOST_SETBACKS = 2;

  private final SearchGraph graph;
  private final UndoableClustering clustering;
  private final long leastGain;
  private final SplittableRandom random;

  /** From one vertex to each cluster. */
  private final SparseSums byCluster;

  /** From each vertex to one cluster. */
  private final SparseSums byVertex;

  private final IntArrayFIFOQueue unsettled = new IntArrayFIFOQueue();
  private final boolean[] queued;
  private final int[] around;
  private final IntArrayList group = new IntArrayList();

  /** Half-edges read so far: a clock that is the same on every machine. */
  private long work;

  /**
   * @param leastGain the least worth that a change must gain to be kept; 0 lets the search drift
   *     across ties
   */
  GroupMoves(SearchGraph graph, int[] start, long leastGain, SplittableRandom random) {
    this.graph = graph;
    this.clustering = new UndoableClustering(graph, start);
    this.leastGain = leastGain;
    this.random = random;
    byCluster = new SparseSums(graph.vertexCount() + 1);
    byVertex = new SparseSums(graph.vertexCount());
    queued = new boolean[graph.vertexCount() + 1];
    around = new int[graph.maxDegree()];
  }

  int[] clusters() {
    return clustering.clusters();
  }

  /**
   * Makes greedy single-vertex moves, spreading from these vertices, and from the whole cluster of
   * each that passes the test.
   */
  void settleAround(int[] vertices, IntPredicate inUnsettledCluster) {
    for (int vertex : vertices) {
      if (inUnsettledCluster.test(vertex)) {
        unsettle(clustering.cluster(vertex));
      } else {
        improve(vertex);
      }
    }
    settle(NONE);
    clustering.commit();
  }

  /** Makes attempts at random ones of these vertices until it has read this many half-edges. */
  void search(int[] vertices, long allowance) {
    long limit = work + allowance;
    while (work < limit) {
      Workers.stopIfInterrupted();
      int vertex = vertices[random.nextInt(vertices.length)];
      work += VISIT;
      if (graph.degree(vertex) > 0) {
        attempt(vertex);
      }
    }
  }

  private void attempt(int vertex) {
    int own = clustering.cluster(vertex);
    int neighbour = graph.target.get(graph.first[vertex] + random.nextInt(graph.degree(vertex)));
    int other = clustering.cluster(neighbour);
    int pinned = vertex;
    if (random.nextDouble() < REBUILDS) {
      rebuild(own, other);
      pinned = NONE;
    } else {
      if (other == own && random.nextDouble() > SPLITS) {
        other = outsideCluster(vertex);
      }
      lead(vertex, other == own ? clustering.emptyCluster() : other);
    }
    for (int move = 0; move < clustering.moves(); move++) {
      unsettle(clustering.left(move));
      unsettle(clustering.cluster(clustering.moved(move)));
    }
    settle(pinned);
    if (clustering.gain() < leastGain) {
      clustering.undo(0);
    } else if (pinned != NONE) {
      improve(pinned);
      settle(NONE);
    }
    clustering.commit();
  }

  /** The cluster of a random neighbour outside the vertex's own, or its own if there is none. */
  private int outsideCluster(int vertex) {
    int own = clustering.cluster(vertex);
    int degree = graph.degree(vertex);
    int offset = random.nextInt(degree);
    for (int i = 0; i < degree; i++) {
      int number =
          clustering.cluster(graph.target.get(graph.first[vertex] + (offset + i) % degree));
      if (number != own) {
        return number;
      }
    }
    return own;
  }

  /**
   * Moves the leader, then its neighbours after it, keenest first, even at a loss while the losses
   * shrink. Keeps the best beginning of that chain. Into an empty cluster this is a split, and into
   * another a transfer or a merge. The leader turns out those that it may not be with.
   */
  private void lead(int leader, int to) {
    while (!clustering.admits(leader, to)) {
      move(clustering.rival(leader, to), clustering.emptyCluster());
    }
    for (int member = clustering.firstMember(to);
        member != NONE;
        member = clustering.nextMember(member)) {
      tallyNeighbours(member);
    }
    long bestGain = Long.MIN_VALUE;
    int bestLength = 0;
    long lastStep = Long.MIN_VALUE;
    int setbacks = 0;
    for (int follower = leader; follower != NONE; follower = keenest(leader, to)) {
      long step = appeal(follower, to);
      if (step < 0 && step <= lastStep && ++setbacks > MOST_SETBACKS) {
        break;
      }
      lastStep = step;
      move(follower, to);
      tallyNeighbours(follower);
      if (clustering.gain() >= bestGain) {
        bestGain = clustering.gain();
        bestLength = clustering.moves();
      }
    }
    byVertex.clear();
    clustering.undo(bestLength);
  }

  /** The leader's neighbour that gains most by following it, ties going to a random one. */
  private int keenest(int leader, int to) {
    int best = NONE;
    long bestAppeal = Long.MIN_VALUE;
    int salt = random.nextInt() | 1;
    for (int edge = graph.first[leader], end = graph.first[leader + 1]; edge < end; edge++) {
      int neighbour = graph.target.get(edge);
      if (clustering.cluster(neighbour) != to) {
        long appeal = (appeal(neighbour, to) << 8) + ((neighbour * salt) >>> 24);
        if (appeal > bestAppeal && clustering.admits(neighbour, to)) {
          bestAppeal = appeal;
          best = neighbour;
        }
      }
    }
    work += 2L * graph.degree(leader);
    return best;
  }

  /** What an outsider gains by joining the cluster whose edges are in {@link #byVertex}. */
  private long appeal(int vertex, int number) {
    return graph.worth(vertex, byVertex.sum(vertex), clustering.size(number))
        - clustering.hold(vertex);
  }

  /** Tears down one or two clusters, and places their members afresh in a random order. */
  private void rebuild(int one, int another) {
    group.clear();
    addMembers(one);
    if (another != one) {
      addMembers(another);
    }
    for (int i = 0; i < group.size(); i++) {
      move(group.getInt(i), clustering.emptyCluster());
      IntArrays.swap(group.elements(), i, random.nextInt(i + 1));
    }
    for (int i = 0; i < group.size(); i++) {
      improve(group.getInt(i));
    }
  }

  private void addMembers(int number) {
    for (int member = clustering.firstMember(number);
        member != NONE;
        member = clustering.nextMember(member)) {
      group.add(member);
    }
  }

  private void unsettle(int number) {
    if (!queued[number]) {
      queued[number] = true;
      unsettled.enqueue(number);
    }
  }

  /** Improves the members of each changed cluster, and the outsiders that would gain by joining. */
  private void settle(int pinned) {
    while (!unsettled.isEmpty()) {
      Workers.stopIfInterrupted();
      int number = unsettled.dequeueInt();
      queued[number] = false;
      group.clear();
      addMembers(number);
      for (int i = 0; i < group.size(); i++) {
        tallyNeighbours(group.getInt(i));
      }
      for (int i = 0; i < byVertex.count(); i++) {
        int vertex = byVertex.key(i);
        boolean welcome = graph.worth(vertex, byVertex.sum(vertex), clustering.size(number)) > 0;
        if (welcome && clustering.cluster(vertex) != number && appeal(vertex, number) > 0) {
          group.add(vertex);
        }
      }
      work += byVertex.count();
      byVertex.clear();
      for (int i = 0; i < group.size(); i++) {
        if (group.getInt(i) != pinned) {
          improve(group.getInt(i));
        }
      }
    }
  }

  /** Moves the vertex to its best cluster, if that gains anything. */
  private void improve(int vertex) {
    int first = graph.first[vertex];
    int degree = graph.degree(vertex);
    for (int i = 0; i < degree; i++) {
      around[i] =
          clustering.cluster(graph.target.get(first + i)); // Apart, so that the look-ups overlap.
    }
    for (int i = 0; i < degree; i++) {
      byCluster.add(around[i], graph.weight.get(first + i));
    }
    int own = clustering.cluster(vertex);
    int best = NONE;
    long bestWorth = 0;
    for (int i = 0; i < byCluster.count(); i++) {
      int number = byCluster.key(i);
      long worth = graph.worth(vertex, byCluster.sum(number), clustering.size(number));
      if (worth > bestWorth && number != own && clustering.admits(vertex, number)) {
        bestWorth = worth;
        best = number;
      }
    }
    work += graph.volume(vertex) + byCluster.count();
    byCluster.clear();
    if (bestWorth - clustering.hold(vertex) >= Math.max(1, leastGain)) {
      move(vertex, best == NONE ? clustering.emptyCluster() : best);
      unsettle(own);
      unsettle(clustering.cluster(vertex));
    }
  }

  private void move(int vertex, int to) {
    work += VISIT + 2L * graph.degree(vertex); // Most moves are taken back.
    clustering.move(vertex, to);
  }

  private void tallyNeighbours(int vertex) {
    for (int edge = graph.first[vertex], end = graph.first[vertex + 1]; edge < end; edge++) {
      byVertex.add(graph.target.get(edge), graph.weight.get(edge));
    }
    work += graph.degree(vertex);
  }
}
