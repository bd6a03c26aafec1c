package io.pivotstream.clustering.refine;

import io.pivotstream.clustering.rules.TokenHolders;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** A clustering that knows its members, what its moves have gained, and how to take them back. */
final class UndoableClustering {
  /** Ends a list of members. */
  static final int NONE = -1;

  private static final int UNCOUNTED = Integer.MIN_VALUE;

  private final SearchGraph graph;
  private final int[] cluster;
  private final int[] size;

  /** The weight of each vertex's edges into its own cluster, added up when first asked for. */
  private final int[] inside;

  /**
   * Doubly linked members. There is one more cluster number than vertices, so one is always unused.
   */
  private final int[] head;

  private final int[] next;
  private final int[] previous;

  /** Every empty cluster is here, among some that have been filled since. */
  private final IntArrayList emptied = new IntArrayList();

  private final boolean[] listedAsEmptied;

  /** Pairs of a vertex and the cluster that it left, since the last {@link #commit}. */
  private final IntArrayList journal = new IntArrayList();

  private final TokenHolders tokenHolders;
  private long gain;

  UndoableClustering(SearchGraph graph, int[] start) {
    int count = graph.vertexCount();
    this.graph = graph;
    cluster = start.clone();
    tokenHolders = TokenHolders.of(graph.tokens, cluster);
    size = new int[count + 1];
    inside = new int[count];
    head = new int[count + 1];
    next = new int[count];
    previous = new int[count];
    listedAsEmptied = new boolean[count + 1];
    Arrays.fill(head, NONE);
    Arrays.fill(inside, UNCOUNTED);
    for (int vertex = 0; vertex < count; vertex++) {
      link(vertex, cluster[vertex]);
    }
    for (int number = 0; number <= count; number++) {
      listIfEmpty(number);
    }
  }

  int cluster(int vertex) {
    return cluster[vertex];
  }

  int size(int number) {
    return size[number];
  }

  int firstMember(int number) {
    return head[number];
  }

  int nextMember(int vertex) {
    return next[vertex];
  }

  /** The worth that would be lost if the vertex left to be alone. */
  long hold(int vertex) {
    if (inside[vertex] == UNCOUNTED) {
      inside[vertex] = graph.weightInside(vertex, cluster);
    }
    return graph.worth(vertex, inside[vertex], size[cluster[vertex]] - graph.size(vertex));
  }

  /** A member of the cluster that the vertex may not be with, or {@link TokenHolders#FREE}. */
  int rival(int vertex, int number) {
    return tokenHolders.rival(vertex, number);
  }

  boolean admits(int vertex, int number) {
    return tokenHolders.admits(vertex, number);
  }

  int emptyCluster() {
    while (size[emptied.topInt()] > 0) {
      listedAsEmptied[emptied.popInt()] = false;
    }
    return emptied.topInt();
  }

  /** The worth gained since the last {@link #commit}. */
  long gain() {
    return gain;
  }

  /** The number of moves since the last {@link #commit}. */
  int moves() {
    return journal.size() / 2;
  }

  /** The vertex of one of those moves. */
  int moved(int move) {
    return journal.getInt(2 * move);
  }

  /** The cluster that it left. */
  int left(int move) {
    return journal.getInt(2 * move + 1);
  }

  /** Moves the vertex to a cluster other than its own, which {@link #admits} it. */
  void move(int vertex, int to) {
    journal.add(vertex);
    journal.add(cluster[vertex]);
    relocate(vertex, to);
  }

  /** Takes back all but the first {@code kept} moves. */
  void undo(int kept) {
    while (moves() > kept) {
      int from = journal.popInt();
      relocate(journal.popInt(), from);
    }
  }

  void commit() {
    journal.clear();
    gain = 0;
  }

  /** Each vertex's cluster, numbered by one of its members. */
  int[] clusters() {
    int[] numbers = new int[cluster.length];
    Arrays.setAll(numbers, vertex -> head[cluster[vertex]]);
    return numbers;
  }

  private void relocate(int vertex, int to) {
    int from = cluster[vertex];
    gain -= hold(vertex);
    int joined = 0;
    for (int edge = graph.first[vertex], end = graph.first[vertex + 1]; edge < end; edge++) {
      int neighbour = graph.target.get(edge);
      if (cluster[neighbour] == from) {
        adjust(neighbour, -graph.weight.get(edge));
      } else if (cluster[neighbour] == to) {
        adjust(neighbour, graph.weight.get(edge));
        joined += graph.weight.get(edge);
      }
    }
    inside[vertex] = joined;
    tokenHolders.move(vertex, from, to);
    unlink(vertex, from);
    link(vertex, to);
    gain += hold(vertex);
  }

  private void adjust(int vertex, int weight) {
    if (inside[vertex] != UNCOUNTED) {
      inside[vertex] += weight;
    }
  }

  private void link(int vertex, int number) {
    cluster[vertex] = number;
    size[number] += graph.size(vertex);
    previous[vertex] = NONE;
    next[vertex] = head[number];
    if (head[number] != NONE) {
      previous[head[number]] = vertex;
    }
    head[number] = vertex;
  }

  private void unlink(int vertex, int number) {
    if (previous[vertex] == NONE) {
      head[number] = next[vertex];
    } else {
      next[previous[vertex]] = next[vertex];
    }
    if (next[vertex] != NONE) {
      previous[next[vertex]] = previous[vertex];
    }
    size[number] -= graph.size(vertex);
    listIfEmpty(number);
  }

  private void listIfEmpty(int number) {
    if (size[number] == 0 && !listedAsEmptied[number]) {
      listedAsEmptied[number] = true;
      emptied.add(number);
    }
  }
}
